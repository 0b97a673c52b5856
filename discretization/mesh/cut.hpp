#pragma once

#include <vector>

#include "discretization/mesh/topology.hpp"

namespace volute {

/// A cut's circulation along an edge.
struct CutCrossing {
  int cut, times;
};

/// What the scalar potential needs to know of the air's shape. Here the air is every side whose current is known, so
/// it takes in the conductors' surface and their insulation.
struct AirTopology {
  std::vector<bool> has_node, has_edge;
  std::vector<int> pinned_nodes;  ///< One in each connected part
  /// By edge. A cut is a field that has no curl in the air, and is no gradient. Cut 0 sends `source_amperes` in through
  /// the inlet, and is empty without one. Each of the others sends 1 A, or a few, around holes, and nothing through the
  /// inlet.
  Groups<CutCrossing> crossings;
  int free_cuts = 0;
  int source_amperes = 1;  ///< More where a port shares it out, since crossings are whole numbers
};

/// Throws MeshError if there is an inlet, and no way from it to the outlet.
AirTopology analyse_air(const Topology& topology);

}  // namespace volute
