#include "discretization/mesh/merge_nodes.hpp"

#include <cmath>

#include "discretization/core/vec3.hpp"
#include "discretization/elements/cell_shape.hpp"
#include "discretization/mesh/roles.hpp"

namespace volute {
namespace {

void check_edges(const Mesh& mesh, double distance) {
  for (const Block& block : mesh.blocks) {
    for (int c = 0; c < block.size(); ++c) {
      const auto corner = [&](int a) { return vec3_of(mesh.points[block.nodes[c * node_count(block.type) + a]]); };
      for (const auto& [a, b] : cell_shape(block.type).edges) {
        if (norm(corner(a) - corner(b)) > 2 * distance) continue;
        throw MeshError(block.describe(c) + " has an edge so short that mesh.merge_within would collapse it");
      }
    }
  }
}

/// The nodes that are kept, in boxes of the distance's size.
class Grid {
 public:
  explicit Grid(double distance) : distance_(distance) {}

  /// The number of a kept node nearby, or else of this one, which is then kept.
  int find_or_add(const Point& point) {
    const Point box{std::floor(point[0] / distance_), std::floor(point[1] / distance_),
                    std::floor(point[2] / distance_)};
    for (const double x : {-1, 0, 1}) {
      for (const double y : {-1, 0, 1}) {
        const auto end = boxes_.upper_bound({box[0] + x, box[1] + y, box[2] + 1});
        for (auto near = boxes_.lower_bound({box[0] + x, box[1] + y, box[2] - 1}); near != end; ++near) {
          if (norm(vec3_of(points[near->second]) - vec3_of(point)) <= distance_) return near->second;
        }
      }
    }
    points.push_back(point);
    return boxes_.emplace(box, static_cast<int>(points.size()) - 1)->second;
  }

  std::vector<Point> points;

 private:
  double distance_;
  std::multimap<Point, int> boxes_;
};

}  // namespace

int merge_nodes(Mesh& mesh, double distance) {
  check_edges(mesh, distance);
  Grid grid(distance);
  std::vector<int> renumbered;
  for (const Point& point : mesh.points) {
    const std::size_t kept = grid.points.size(), old = renumbered.size();
    renumbered.push_back(grid.find_or_add(point));
    if (grid.points.size() == kept) continue;
    for (auto& field : mesh.nodal_fields) field.second[kept] = field.second[old];
  }
  for (auto& field : mesh.nodal_fields) field.second.resize(grid.points.size());
  for (Block& block : mesh.blocks) {
    for (int& node : block.nodes) node = renumbered[node];
  }
  mesh.points = std::move(grid.points);
  return static_cast<int>(renumbered.size() - mesh.points.size());
}

}  // namespace volute
