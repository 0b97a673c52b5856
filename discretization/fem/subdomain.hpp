#pragma once

#include <cstdint>
#include <vector>

#include "discretization/core/vec3.hpp"
#include "discretization/elements/cell_geometry.hpp"
#include "discretization/mesh/topology.hpp"

namespace volute {

/// In place of a thermal unknown, where the temperature is fixed.
constexpr int prescribed = -1;

/// In place of a magnetic unknown, a negative index stands for the current of a port.
KOKKOS_INLINE_FUNCTION constexpr int term_of_port(int port) { return -1 - port; }
KOKKOS_INLINE_FUNCTION constexpr bool is_port(int term) { return term < 0; }
KOKKOS_INLINE_FUNCTION constexpr int port_of(int term) { return -1 - term; }

/// An unknown's place in a swept mesh. A ring is the images of one unknown under rotation.
struct RingSlot {
  int ring = -1;
  short plane = 0;
  bool azimuthal = false;  ///< An edge from this plane to the next
};

/// Items that one rank holds: first those it owns, then its ghosts. Ranks own consecutive global indices.
struct LocalIndices {
  int total = 0, owned = 0;
  std::vector<int> global;

  [[nodiscard]] int size() const { return static_cast<int>(global.size()); }
};

/// One field's unknowns on one rank. A ring has one owner.
struct Unknowns {
  LocalIndices indices;
  std::vector<int> numbers;  ///< In the numbering of the rank's part of the mesh
  /// In the coarse space a ring's unknowns are one, but for those that break the symmetry.
  LocalIndices rings, coarse;
  std::vector<RingSlot> slots;  ///< Each unknown's ring among those
  std::vector<int> coarse_of;   ///< And its coarse unknown
};

struct CellRecord : CellGeometry {
  int id{};  ///< In the whole mesh
  CellType type{};
  Region region{};
  bool regular{};  ///< In a swept mesh, and away from its seam
  Fitting fitting{};
  int pancake{}, part{};
};

/// What a cell has if it conducts current, heat or both.
struct ConductorRecord : CellLayers {
  int temperature[max_nodes]{};  ///< Unknowns
  SideRole sides[max_sides]{};
};

/// An unknown adds a multiple of its value to the circulation along some of a cell's edges, and takes it from others.
struct EdgeTerm {
  int unknown{};
  std::uint16_t plus{}, minus{};  ///< One bit for each edge
  std::int16_t weight = 1;        ///< More only where a cut crosses an edge many times

  KOKKOS_INLINE_FUNCTION int sign_on(int edge) const { return ((plus >> edge) & 1) - ((minus >> edge) & 1); }
};

/// A node's share of a contact face, between the temperatures on its two sides.
struct ContactLink {
  int unknowns[2]{};
  double area{};
  int part{};
  SideRole role;
  bool regular{};
};

/// An edge of the mesh, as one of the cells around it has it. Each edge has one site, on one rank.
struct EdgeSite {
  int nodes[2]{};  ///< In the whole mesh, from the edge's tail to its head
  int cell{}, edge{};
};

/// Likewise a temperature, as a cell's corner.
struct CornerSite {
  int whole_cell{};  ///< In the whole mesh
  int cell{}, corner{};
};

/// All that one rank knows of the mesh. Conductor cells come first.
struct Subdomain {
  std::vector<double> sectors;  ///< Their sizes [turn]. None unless the mesh is swept
  int ports = 0;
  int port_amperes = 1;  ///< The current that a port's terms carry, for a value of 1
  std::vector<CellRecord> cells;
  std::vector<ConductorRecord> conductors;
  Groups<EdgeTerm> terms;  ///< By cell
  std::vector<ContactLink> links;
  Unknowns magnetic, thermal;
  std::vector<Vec3> port_centres;  ///< Of all inlets, and of all outlets
  std::vector<EdgeSite> edge_sites;
  std::vector<CornerSite> corner_sites;
};

}  // namespace volute
