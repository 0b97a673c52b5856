#pragma once

#include <vector>

#include "discretization/mesh/groups.hpp"

// METIS, for symmetric graphs given as each vertex's neighbours. A vertex may list itself.
namespace volute {

/// Each vertex's part, with the weights balanced.
std::vector<int> partition_graph(const Groups<int>& graph, const std::vector<int>& weights, int parts);

/// Each vertex's place in an order of elimination that keeps a Cholesky factor sparse.
std::vector<int> nested_dissection(const Groups<int>& graph);

}  // namespace volute
