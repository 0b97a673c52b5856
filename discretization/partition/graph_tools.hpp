#pragma once

#include <array>
#include <vector>

#include "discretization/core/groups.hpp"

// METIS, for symmetric graphs given as each vertex's neighbours. A vertex may list itself.
// No other library may call METIS for us, since only here is a SIGTERM kept from it.
namespace volute {

/// Each vertex's part, with each of the two kinds of weight balanced by itself.
std::vector<int> partition_graph(const Groups<int>& graph, const std::vector<std::array<int, 2>>& weights, int parts);

/// Each vertex's place in an order of elimination that keeps a Cholesky factor sparse.
std::vector<int> nested_dissection(const Groups<int>& graph);

}  // namespace volute
