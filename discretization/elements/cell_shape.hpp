#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace volute {

/// First-order cells. Nodes and sides are in Exodus order, counted from 0.
enum class CellType : std::uint8_t { hexahedron, wedge, pyramid, tetrahedron };

constexpr int node_count(CellType type) {
  return type == CellType::hexahedron ? 8 : type == CellType::wedge ? 6 : type == CellType::pyramid ? 5 : 4;
}

constexpr int side_count(CellType type) {
  return type == CellType::hexahedron ? 6 : type == CellType::tetrahedron ? 4 : 5;
}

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
