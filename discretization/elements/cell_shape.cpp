#include "discretization/elements/cell_shape.hpp"

#include <algorithm>

namespace volute {
namespace {

CellShape from_sides(const std::vector<std::vector<int>>& sides) {
  CellShape shape;
  shape.sides = sides;
  for (std::size_t side = 0; side < sides.size(); ++side) {
    const std::vector<int>& nodes = sides[side];
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      const int from = nodes[k], to = nodes[(k + 1) % nodes.size()];
      const std::array<int, 2> edge{std::min(from, to), std::max(from, to)};
      const auto index = std::find(shape.edges.begin(), shape.edges.end(), edge) - shape.edges.begin();
      if (index == static_cast<long>(shape.edges.size())) shape.edges.push_back(edge);
      shape.incidence[side][index] = from < to ? 1 : -1;
    }
  }
  return shape;
}

}  // namespace

const CellShape& cell_shape(CellType type) {
  static const std::array<CellShape, 4> shapes{
      from_sides({{0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {0, 4, 7, 3}, {0, 3, 2, 1}, {4, 5, 6, 7}}),
      from_sides({{0, 1, 4, 3}, {1, 2, 5, 4}, {0, 3, 5, 2}, {0, 2, 1}, {3, 4, 5}}),
      from_sides({{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {0, 4, 3}, {0, 3, 2, 1}}),
      from_sides({{0, 1, 3}, {1, 2, 3}, {0, 3, 2}, {0, 2, 1}})};
  return shapes[static_cast<int>(type)];
}

}  // namespace volute
