#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "discretization/mesher/magnet_plan.hpp"
#include "tests/support/geometry.hpp"
#include "tests/support/whole.hpp"

// Boxes of solid conductor, with no air around them. The tape lies across x and runs along y.
namespace volute::test {

/// Puts the sides whose nodes all lie at `x` in a side set, from the cells of the given blocks.
inline void tag_plane(Mesh& mesh, double x, SideKind tag, int first_block, int last_block) {
  int cell = 0;
  for (int b = 0; b <= last_block; ++b) {
    const Block& block = mesh.blocks[b];
    for (int c = 0; c < block.size(); ++c, ++cell) {
      for (int side = 0; b >= first_block && side < side_count(block.type); ++side) {
        const std::vector<int>& nodes = cell_shape(block.type).sides[side];
        const auto on_plane = [&](int a) { return mesh.points[block.nodes[c * node_count(block.type) + a]][0] == x; };
        if (std::all_of(nodes.begin(), nodes.end(), on_plane))
          mesh.side_sets[side_set_name(tag)].push_back({cell, side});
      }
    }
  }
}

/// Adds the cells that fill one brick, whose nodes are in a hexahedron's order.
inline void fill_brick(const std::array<int, 8>& n, std::vector<Point>& points, Block& block) {
  const auto add = [&](std::initializer_list<int> corners) {
    for (const int a : corners) block.nodes.push_back(n[a]);
  };
  if (block.type == CellType::hexahedron) {
    add({0, 1, 2, 3, 4, 5, 6, 7});
  } else if (block.type == CellType::wedge) {
    add({0, 1, 2, 4, 5, 6, 0, 2, 3, 4, 6, 7});
  } else if (block.type == CellType::tetrahedron) {
    add({0, 1, 2, 6, 0, 2, 3, 6, 0, 3, 7, 6, 0, 7, 4, 6, 0, 4, 5, 6, 0, 5, 1, 6});
  } else {
    const Vec3 centre = 0.5 * (vec3_of(points[n[0]]) + vec3_of(points[n[6]]));
    points.push_back({centre.x, centre.y, centre.z});
    for (const std::vector<int>& side : cell_shape(CellType::hexahedron).sides) {
      add({side[3], side[2], side[1], side[0]});
      block.nodes.push_back(static_cast<int>(points.size()) - 1);
    }
  }
}

/// One block between each two `lines` of x, and `count` bricks over each of the length and the width. Its side at the
/// first line is both a lead's end and a bore.
inline Mesh brick_mesh(CellType type, const std::vector<double>& lines, const std::vector<Region>& regions, int count,
                       double length, double width) {
  Mesh mesh;
  for (const double x : lines) {
    for (int j = 0; j <= count; ++j) {
      for (int k = 0; k <= count; ++k) mesh.points.push_back({x, length * j / count, width * k / count});
    }
  }
  const int dy = count + 1, dx = dy * dy;
  for (int i = 0; i < static_cast<int>(regions.size()); ++i) {
    Block& block = mesh.blocks.emplace_back(Block{block_name({regions[i], 1}, type), type, {}});
    for (int j = 0; j < count; ++j) {
      for (int k = 0; k < count; ++k) {
        const int n = i * dx + j * dy + k;
        fill_brick({n, n + dx, n + dx + dy, n + dy, n + 1, n + dx + 1, n + dx + dy + 1, n + dy + 1}, mesh.points,
                   block);
      }
    }
  }
  for (const SideKind tag : {SideKind::lead_end, SideKind::bore}) tag_plane(mesh, lines.front(), tag, 0, 0);
  return mesh;
}

/// Turn 0 starts at x = 0.
inline void add_tape_coordinates(Mesh& mesh, double thickness, double turn_length) {
  for (const Point& point : mesh.points) {
    mesh.nodal_fields[nodal_field::layer].push_back(point[0] / thickness);
    mesh.nodal_fields[nodal_field::angle].push_back(point[1] / turn_length);
  }
}

/// The unit cube. A `warp` moves its nodes smoothly, keeping its faces in their planes.
inline Mesh cube_mesh(CellType type, Region region, int count, double warp) {
  std::vector<double> lines(count + 1);
  for (int i = 0; i <= count; ++i) lines[i] = static_cast<double>(i) / count;
  Mesh mesh = brick_mesh(type, lines, std::vector<Region>(count, region), count, 1, 1);
  for (Point& p : mesh.points) {
    p = {p[0] + warp * p[0] * (1 - p[0]) * (p[1] - p[2]), p[1] + warp * p[1] * (1 - p[1]) * (p[2] + p[0] - 1),
         p[2] - warp * p[2] * (1 - p[2]) * p[0] * p[1]};
  }
  add_tape_coordinates(mesh, 1, 4);
  return mesh;
}

/// A straight quarter of a turn of a winding, between two terminals.
namespace slab {

constexpr double thickness = 2e-4, width = 4e-3, length = 6e-3, terminal = 1e-3, turn_length = 4 * length;
constexpr double area = width * length;

inline Mesh mesh(CellType type, const std::vector<EffectiveTurn>& layers) {
  std::vector<double> lines{-terminal, 0};
  std::vector<Region> regions{Region::terminal};
  for (const EffectiveTurn& layer : layers) {
    lines.push_back((layer.first + layer.turns) * thickness);
    regions.push_back(layer.resolved ? Region::resolved : Region::bundled);
  }
  lines.push_back(lines.back() + terminal);
  regions.push_back(Region::terminal);
  Mesh result = brick_mesh(type, lines, regions, 2, length, width);
  for (int i = 1; i < static_cast<int>(regions.size()); ++i) {
    const bool before = regions[i - 1] == Region::resolved, after = regions[i] == Region::resolved;
    if (regions[i - 1] == Region::terminal || regions[i] == Region::terminal) {
      tag_plane(result, lines[i], SideKind::terminal_contact, i, i);
    } else if (before || after) {
      const int block = after ? i : i - 1;
      tag_plane(result, lines[i], before && after ? SideKind::whole_contact : SideKind::half_contact, block, block);
    }
  }
  add_tape_coordinates(result, thickness, turn_length);
  return result;
}

}  // namespace slab

/// Every edge is a magnetic unknown, so the tangential electric field vanishes on the boundary.
struct Box {
  explicit Box(const Mesh& mesh, bool fixed_lead_ends = true) {
    const Topology topology(mesh);
    check_cells(topology);
    MagneticNumbering magnetic;
    magnetic.slots.resize(topology.edges.size());
    magnetic.single.assign(topology.edges.size(), true);
    for (const Topology::Cell& cell : topology.cells) {
      for (int e = 0; e < reference_cell(cell.type).edges; ++e) {
        EdgeTerm& term = magnetic.terms.items.emplace_back(EdgeTerm{cell.edges[e]});
        (topology.edge_sign(cell, e) > 0 ? term.plus : term.minus) = 1 << e;
      }
      magnetic.terms.close();
    }
    subdomain = whole_subdomain(topology, magnetic, number_thermal(topology, fixed_lead_ends));
    edges.resize(topology.edges.size());
    for (int c = 0; c < subdomain.terms.size(); ++c) {
      const CellRecord& cell = subdomain.cells[c];
      for (int e = 0; e < subdomain.terms[c].size(); ++e) {
        const auto [from, to] = cell_shape(cell.type).edges[e];
        const EdgeTerm term = subdomain.terms[c][e];
        edges[term.unknown] = {cell.corners[term.plus != 0 ? from : to], cell.corners[term.plus != 0 ? to : from]};
      }
    }
  }

  /// The magnetic unknowns of a field H.
  [[nodiscard]] std::vector<double> interpolate(const VectorField& field) const {
    std::vector<double> x;
    x.reserve(edges.size());
    for (const auto& [from, to] : edges) x.push_back(circulation(field, from, to));
    return x;
  }

  Subdomain subdomain;
  std::vector<std::pair<Vec3, Vec3>> edges;  ///< The ends of each unknown's
};

}  // namespace volute::test
