#pragma once

#include <cstdint>
#include <vector>

#include "discretization/core/vec3.hpp"
#include "discretization/mesh/topology.hpp"

namespace volute {

/// In place of an unknown's index: the source current in the magnetic field, a fixed temperature in the thermal one.
constexpr int prescribed = -1;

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
  std::vector<int> numbers;  ///< In the whole mesh, which are the same on any number of ranks
  std::vector<RingSlot> slots;
  /// The coarse space: a ring's unknowns share one index there, but for those that break the symmetry.
  std::vector<int> coarse_global;
  int coarse_total = 0;
  int first_ring = 0, owned_rings = 0, total_rings = 0;
};

struct CellRecord {
  int id{};  ///< In the whole mesh
  CellType type{};
  Region region{};
  bool regular{};  ///< In a swept mesh, and away from its seam
  std::uint8_t tags[max_sides]{};
  int pancake{}, part{};
  Vec3 corners[max_nodes]{};
};

/// What a cell has if it conducts current, heat or both.
struct ConductorRecord : CellLayers {
  int temperature[max_nodes]{};             ///< Unknowns
  std::uint16_t contact_laws[max_sides]{};  ///< See SideRole
};

/// An unknown adds a multiple of its value to the circulation along some of a cell's edges, and takes it from others.
struct EdgeTerm {
  int unknown{};
  std::uint16_t plus{}, minus{};  ///< One bit for each edge
  std::int16_t weight = 1;        ///< More only where a cut crosses an edge many times
};

/// A node's share of a contact face, between the temperatures on its two sides.
struct ContactLink {
  int unknowns[2]{};
  double area{};
  int part{};
  std::uint16_t law{};  ///< See SideRole
  std::uint8_t tag{};
  bool regular{};
};

/// All that one rank knows of the mesh. Conductor cells come first.
struct Subdomain {
  int sectors = 0;         ///< 0 unless the mesh is swept
  int source_amperes = 1;  ///< The current that the prescribed terms carry, for a value of 1
  std::vector<CellRecord> cells;
  std::vector<ConductorRecord> conductors;
  Groups<EdgeTerm> terms;  ///< By cell
  std::vector<ContactLink> links;
  Unknowns magnetic, thermal;
  std::vector<Vec3> port_centres;  ///< Of the whole inlet, and of the whole outlet

  /// Calls `visit` on every member that is a plain value, or a vector of them.
  template <class Visit>
  void for_members(const Visit& visit) {
    visit(sectors, source_amperes, cells, conductors, terms.start, terms.items, links, port_centres);
    for (Unknowns* u : {&magnetic, &thermal}) {
      visit(u->indices.total, u->indices.owned, u->indices.global, u->numbers, u->slots, u->coarse_global,
            u->coarse_total, u->first_ring, u->owned_rings, u->total_rings);
    }
  }
};

}  // namespace volute
