#pragma once

#include <array>
#include <functional>
#include <vector>

#include "discretization/fem/subdomain.hpp"
#include "discretization/mesh/cut.hpp"

namespace volute {

/// One field's unknowns in a mesh, or in a rank's part of one.
struct FieldNumbering {
  std::vector<RingSlot> slots;
  std::vector<char> single;  ///< Has a coarse unknown of its own
  int rings = 0;
  /// What each stands for: two nodes, one and -1, -1 and a cut, or a node and a cell. Between ranks it names them.
  std::vector<std::array<int, 2>> keys;
  std::vector<int> owners;  ///< See assign_owners

  [[nodiscard]] int size() const { return static_cast<int>(slots.size()); }
};

/// Circulations along edges inside conductors, the potential at the air's nodes, and the currents around holes.
struct MagneticNumbering : FieldNumbering {
  Groups<EdgeTerm> terms;  ///< By cell
  int air_parts = 0, ports = 0, free_cuts = 0;
  int port_amperes = 1;  ///< See AirTopology
};

/// A node has one temperature for each group of cells around it that no contact separates.
struct ThermalNumbering : FieldNumbering {
  std::vector<std::array<int, max_nodes>> of_cell;
};

/// Whether a cell's resistance is far from that of the rest of its ring.
using BreaksSymmetry = std::function<bool(int cell)>;

// Checkpoints of format 1 hold unknowns in the order that these two give with `as_one_port`, so that must stay.
MagneticNumbering number_magnetic(const Topology& topology, const AirTopology& air,
                                  const BreaksSymmetry& breaks_symmetry);
ThermalNumbering number_thermal(const Topology& topology, bool fixed_lead_ends);

/// Cells with the same number are images of each other under rotation. Numbers count up from 0.
std::vector<int> cell_rings(const Topology& topology);

}  // namespace volute
