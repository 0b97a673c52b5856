#pragma once

#include <vector>

#include "discretization/mesh/topology.hpp"

namespace volute {

/// What the scalar potential needs to know of the air's shape.
struct AirTopology {
  std::vector<bool> has_node, has_edge;  ///< Those of air cells, and so of the conductors' surface
  std::vector<int> pinned_nodes;         ///< One in each connected part
  /// The cut: circulations along the mesh's edges, curl-free in the air, that send 1 A in through the inlet.
  std::vector<int> cut;
};

/// Throws MeshError unless the air has exactly one loop around a conductor, and that conductor holds the inlet.
AirTopology analyse_air(const Topology& topology);

}  // namespace volute
