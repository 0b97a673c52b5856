#pragma once

#include <array>
#include <vector>

#include "discretization/mesh/mesh.hpp"

namespace volute {

constexpr int max_nodes = 8, max_edges = 12, max_sides = 6;

/// How a cell's nodes join up. A side's nodes run anticlockwise, seen from outside.
struct CellShape {
  std::vector<std::array<int, 2>> edges;
  std::vector<std::vector<int>> sides;
  /// [side][edge]: +1 where the edge runs with the side's boundary, -1 against it, 0 elsewhere.
  std::array<std::array<int, max_edges>, max_sides> incidence{};
};

const CellShape& cell_shape(CellType type);

}  // namespace volute
