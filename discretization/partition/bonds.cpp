#include "discretization/partition/bonds.hpp"

#include <algorithm>

#include "discretization/elements/reference_cell.hpp"

namespace volute {
namespace {

/// Calls visit(bond, cell, corner) for each corner of each bonded side of a fitting.
template <class Visit>
void for_bonded_corners(const Topology& topology, const Visit& visit) {
  for_sides(topology, [&](int c, const Topology::Cell& cell, int side) {
    if (cell.sides[side].surface != Surface::bond || !topology.is_fitting(cell)) return;
    for (const int a : cell_shape(cell.type).sides[side]) visit(cell.sides[side].port, c, a);
  });
}

}  // namespace

std::map<int, std::vector<int>> bonded_nodes(const Topology& topology) {
  std::map<int, std::vector<int>> nodes;
  for_bonded_corners(topology, [&](int bond, int c, int a) { nodes[bond].push_back(topology.cells[c].nodes[a]); });
  return nodes;
}

Bonds::Bonds(const Topology& topology, const ThermalNumbering& thermal) : topology_(topology), thermal_(thermal) {
  if (thermal.of_cell.empty()) return;
  std::map<std::pair<int, int>, std::map<int, int>> unknowns;  // By bond and plane, and by node
  for_bonded_corners(topology, [&](int bond, int c, int a) {
    const int node = topology.cells[c].nodes[a];
    unknowns[{bond, topology.plane[node]}][node] = thermal.of_cell[c][a];
  });
  const auto point = [&](int node) { return vec3_of(topology.mesh.points[node]); };
  for (const auto& [key, by_node] : unknowns) {
    Line& line = lines_[key];
    line.direction = point(by_node.rbegin()->first) - point(by_node.begin()->first);
    std::map<double, int> in_order;
    for (const auto [node, unknown] : by_node) in_order[dot(point(node), line.direction)] = unknown;
    for (auto next = in_order.begin(); next != in_order.end(); ++next) {
      line.borders.push_back(next == in_order.begin() ? -HUGE_VAL : (std::prev(next)->first + next->first) / 2);
      line.unknowns.push_back(next->second);
    }
    line.borders.push_back(HUGE_VAL);
  }
}

void Bonds::add_links(const CellRecord& record, std::vector<ContactLink>& links) const {
  const Topology::Cell& cell = topology_.cells[record.id];
  const auto plane_of = [&](int a) { return topology_.plane[cell.nodes[a]]; };
  for (int side = 0; side < side_count(cell.type) && !topology_.is_fitting(cell); ++side) {
    const SideRole& role = cell.sides[side];
    if (role.surface != Surface::bond) continue;
    const std::vector<int>& corners = cell_shape(cell.type).sides[side];
    const double share = reference_cell(cell.type).side_area(side, record) / static_cast<double>(corners.size());
    for (const int a : corners) {
      const auto found = lines_.find({role.port, plane_of(a)});
      if (found == lines_.end())
        throw MeshError("side set \"" + side_set_name(Surface::bond, role.port) +
                        "\" has no side on a plate or an overband");
      const Line& line = found->second;
      const double own = dot(record.corners[a], line.direction);
      double middle = own;
      for (const int b : corners) {
        if (b != a && plane_of(b) == plane_of(a)) middle = (own + dot(record.corners[b], line.direction)) / 2;
      }
      const double low = std::min(own, middle), high = std::max(own, middle);
      for (auto k = std::upper_bound(line.borders.begin(), line.borders.end(), low) - line.borders.begin() - 1;
           line.borders[k] <= high; ++k) {
        const double part =
            high > low ? (std::min(high, line.borders[k + 1]) - std::max(low, line.borders[k])) / (high - low) : 1;
        links.push_back(
            {{thermal_.of_cell[record.id][a], line.unknowns[k]}, part * share, record.part, role, record.regular});
      }
    }
  }
}

}  // namespace volute
