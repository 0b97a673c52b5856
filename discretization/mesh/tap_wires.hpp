#pragma once

#include <map>
#include <vector>

#include "discretization/mesh/topology.hpp"

namespace volute {

/// The part of its current, 1 or -1, that leaves each (cell, side) on its way.
using Wire = std::map<std::pair<int, int>, int>;

/// For each tap, a thin wire from the outer boundary through the fewest cells of the air. It keeps to the seam, where a
/// swept mesh and its skeleton have the same cells. Throws MeshError if there is no way.
std::vector<Wire> tap_wires(const Topology& topology);

}  // namespace volute
