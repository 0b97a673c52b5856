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
  std::vector<int> pinned_nodes;  ///< One in each of its connected parts
  /// By edge. A cut is a field that has no curl in the air, and is no gradient. The first cuts are the ports': each
  /// sends `port_amperes` in through its own inlet, and nothing through another. The free cuts after them send 1 A, or
  /// a few, around holes, and nothing through any inlet.
  Groups<CutCrossing> crossings;
  int parts = 0, ports = 0, free_cuts = 0;
  int port_amperes = 1;  ///< More where a port shares its current out, since crossings are whole numbers
};

/// With `has_node` and `has_edge` alone, of a mesh whose ports lie on its boundary. It may be a rank's part of that.
AirTopology air_without_cuts(const Topology& topology);

/// Each inlet is a port. Checkpoints of format 1 were numbered with all of them as one.
enum class Inlets { apart, as_one_port };

/// Throws MeshError if there is an inlet, and no way from it to an outlet.
AirTopology analyse_air(const Topology& topology, Inlets inlets = Inlets::apart);

}  // namespace volute
