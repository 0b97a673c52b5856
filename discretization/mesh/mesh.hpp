#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "discretization/elements/cell_shape.hpp"

namespace volute {

using Point = std::array<double, 3>;

/// Cells of one type and one role.
struct Block {
  std::string name;
  CellType type{};
  std::vector<int> nodes;  ///< node_count(type) for each cell

  [[nodiscard]] int size() const { return static_cast<int>(nodes.size()) / node_count(type); }

  /// Such as `cell 12 of block "air_tet"`, counted from 1.
  [[nodiscard]] std::string describe(int cell) const {
    return "cell " + std::to_string(cell + 1) + " of block \"" + name + "\"";
  }
};

/// Cells are numbered through the blocks, in order.
struct Side {
  int cell{}, side{};
};

namespace nodal_field {
/// In curved meshes, and only there: the x of each node's centre of curvature, which is a length.
constexpr const char* centre = "centre_x";
}  // namespace nodal_field

/// All that the solver knows of a geometry, whether it was generated or read. Lengths are in metres.
struct Mesh {
  std::vector<Point> points;
  std::vector<Block> blocks;
  std::map<std::string, std::vector<Side>> side_sets;
  std::map<std::string, std::vector<double>> nodal_fields;

  [[nodiscard]] int cell_count() const {
    int count = 0;
    for (const Block& block : blocks) count += block.size();
    return count;
  }

  [[nodiscard]] bool is_curved() const { return nodal_fields.count(nodal_field::centre) > 0; }

  void scale(double factor) {
    for (Point& point : points) point = {factor * point[0], factor * point[1], factor * point[2]};
    if (!is_curved()) return;
    for (double& centre : nodal_fields.at(nodal_field::centre)) centre *= factor;
  }
};

}  // namespace volute
