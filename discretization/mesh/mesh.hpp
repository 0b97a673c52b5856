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
/// Along a path: its y. These two are for the sector that starts at the node, and the next two for that which ends
/// there.
constexpr const char *centre_y = "centre_y", *centre_x_behind = "centre_x_behind", *centre_y_behind = "centre_y_behind";

inline bool is_centre(const std::string& name) {
  return name == centre || name == centre_y || name == centre_x_behind || name == centre_y_behind;
}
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

  /// Of a node in a curved mesh, for the sector ahead of it or `behind`.
  [[nodiscard]] Point centre_of(std::size_t node, bool behind = false) const {
    const auto value = [&](const char* name, double otherwise) {
      const auto field = nodal_fields.find(name);
      return field != nodal_fields.end() ? field->second[node] : otherwise;
    };
    const double x = value(nodal_field::centre, 0), y = value(nodal_field::centre_y, 0);
    return behind ? Point{value(nodal_field::centre_x_behind, x), value(nodal_field::centre_y_behind, y), 0}
                  : Point{x, y, 0};
  }

  void scale(double factor) {
    for (Point& point : points) point = {factor * point[0], factor * point[1], factor * point[2]};
    for (auto& [name, values] : nodal_fields) {
      for (double& value : values) value *= nodal_field::is_centre(name) ? factor : 1;
    }
  }
};

}  // namespace volute
