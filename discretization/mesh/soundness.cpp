#include "discretization/mesh/soundness.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace volute {
namespace {

/// A corner and its three neighbours, in right-handed order.
using Tripod = std::array<int, 4>;

std::vector<Tripod> tripods_of(CellType type) {
  const CellShape& shape = cell_shape(type);
  std::vector<Tripod> tripods;
  for (int corner = 0; corner < node_count(type); ++corner) {
    std::set<int> neighbours;
    for (const auto& [a, b] : shape.edges) {
      if (a == corner || b == corner) neighbours.insert(a + b - corner);
    }
    for (auto side = shape.sides.begin(); neighbours.size() == 3; ++side) {
      const std::size_t size = side->size(), k = std::find(side->begin(), side->end(), corner) - side->begin();
      if (k == size) continue;
      const int before = (*side)[(k + size - 1) % size], after = (*side)[(k + 1) % size];
      neighbours.erase(before);
      neighbours.erase(after);
      tripods.push_back({corner, before, after, *neighbours.begin()});
    }
  }
  return tripods;
}

/// The least and the greatest of a cell's corners.
std::array<double, 2> scaled_jacobians(CellType type, const CellGeometry& cell) {
  static const std::array<std::vector<Tripod>, 4> tripods{tripods_of(CellType::hexahedron), tripods_of(CellType::wedge),
                                                          tripods_of(CellType::pyramid),
                                                          tripods_of(CellType::tetrahedron)};
  const std::array<double, 4> regular{1, std::sqrt(0.75), std::sqrt(0.5), std::sqrt(0.5)};
  std::array<double, 2> range{1, -1};
  for (const Tripod& tripod : tripods[static_cast<int>(type)]) {
    const auto leg = [&](int k) { return cell.straightened(tripod[k]) - cell.straightened(tripod[0]); };
    const Mat3 legs{leg(1), leg(2), leg(3)};
    const double scale = norm(legs.a) * norm(legs.b) * norm(legs.c) * regular[static_cast<int>(type)];
    const double value = scale > 0 ? determinant(legs) / scale : 0;
    range = {std::min(range[0], value), std::max(range[1], value)};
  }
  return range;
}

/// Each corner's place in the mirror image, which keeps the first and turns the base over.
int mirrored(CellType type, int corner) {
  const int base = type == CellType::hexahedron || type == CellType::pyramid ? 4 : 3;
  return corner / base * base + (base - corner % base) % base;
}

int mirrored_side(CellType type, int side) {
  const auto& sides = cell_shape(type).sides;
  std::vector<int> corners = sides[side];
  for (int& corner : corners) corner = mirrored(type, corner);
  const auto same = [&](const std::vector<int>& other) {
    return std::is_permutation(other.begin(), other.end(), corners.begin(), corners.end());
  };
  return static_cast<int>(std::find_if(sides.begin(), sides.end(), same) - sides.begin());
}

[[noreturn]] void report_gap(const Topology& topology, Side at) {
  throw MeshError("there is a gap beside " + topology.describe(at.cell) + ", at " +
                  describe_place(topology.side_centre(at.cell, at.side)) +
                  ". Blocks must share their nodes and faces where they meet, and every hole needs a block of air. "
                  "Where two nodes lie at one place, mesh.merge_within joins them");
}

/// Two cells that lie on opposite sides of their common face go round it in opposite senses.
void check_overlaps(const Topology& topology) {
  for_sides(topology, [&](int c, const Topology::Cell& cell, int side) {
    const int across = cell.neighbours[side];
    if (across < c) return;
    std::map<int, int> sum;
    const auto add = [&](int edge, int sign) { sum[edge] += sign; };
    for_side_edges(topology, cell, side, add);
    for_side_edges(topology, topology.cells[across], topology.facing_side(c, side), add);
    if (std::all_of(sum.begin(), sum.end(), [](const auto& entry) { return entry.second == 0; })) return;
    throw MeshError(topology.describe(c) + " overlaps " + topology.describe(across) + ": one of them is inverted");
  });
}

}  // namespace

Vec3 outward_normal(const Topology& topology, Side at) {
  const Topology::Cell& cell = topology.cells[at.cell];
  const std::vector<int>& corners = cell_shape(cell.type).sides[at.side];
  const auto point = [&](std::size_t k) {
    return vec3_of(topology.mesh.points[cell.nodes[corners[k % corners.size()]]]);
  };
  const Vec3 normal = cross(point(2) - point(0), point(3) - point(1));
  return (1 / norm(normal)) * normal;
}

void turn_right_handed(Mesh& mesh, std::vector<std::string>& notes) {
  std::vector<const Block*> turned_in;  // By cell, or null
  for (Block& block : mesh.blocks) {
    const int size = node_count(block.type);
    std::vector<int> left;
    for (int c = 0; c < block.size(); ++c) {
      CellGeometry flat;
      for (int a = 0; a < size; ++a) flat.corners[a] = vec3_of(mesh.points[block.nodes[c * size + a]]);
      if (scaled_jacobians(block.type, flat)[1] < 0) left.push_back(c);
    }
    const std::size_t first = turned_in.size();
    turned_in.resize(first + block.size());
    if (left.empty() || 4 * static_cast<int>(left.size()) < block.size()) continue;
    for (const int c : left) {
      turned_in[first + c] = &block;
      for (int a = 0; a < size; ++a) {
        if (mirrored(block.type, a) > a)
          std::swap(block.nodes[c * size + a], block.nodes[c * size + mirrored(block.type, a)]);
      }
    }
    notes.push_back("block \"" + block.name + "\" has " + std::to_string(left.size()) +
                    " left-handed cells, which are listed the other way round.");
  }
  for (auto& set : mesh.side_sets) {
    for (Side& at : set.second) {
      if (turned_in[at.cell] != nullptr) at.side = mirrored_side(turned_in[at.cell]->type, at.side);
    }
  }
}

// The sides without a neighbour must make one closed surface, which does not fold back on itself.
void check_conforming(const Topology& topology) {
  check_overlaps(topology);
  std::vector<Side> bare;
  for_sides(topology, [&](int c, const Topology::Cell& cell, int side) {
    if (cell.neighbours[side] < 0) bare.push_back({c, side});
  });
  const int count = static_cast<int>(bare.size());
  const Groups<int> at_edge = group_by<int>(static_cast<int>(topology.edges.size()), [&](const auto& add) {
    for (int k = 0; k < count; ++k)
      for_side_edges(topology, topology.cells[bare[k].cell], bare[k].side, [&](int edge, int) { add(edge, k); });
  });
  DisjointSets surfaces(count);
  for (int edge = 0; edge < at_edge.size(); ++edge) {
    const auto sides = at_edge[edge];
    if (sides.size() == 0) continue;
    if (sides.size() != 2 ||
        dot(outward_normal(topology, bare[sides[0]]), outward_normal(topology, bare[sides[1]])) < -0.99999)
      report_gap(topology, bare[sides[0]]);
    surfaces.join(sides[0], sides[1]);
  }
  const auto lower = [&](Side a, Side b) {
    return topology.side_centre(a.cell, a.side) < topology.side_centre(b.cell, b.side);
  };
  const int outermost =
      surfaces.find(static_cast<int>(std::min_element(bare.begin(), bare.end(), lower) - bare.begin()));
  for (int k = 0; k < count; ++k) {
    if (surfaces.find(k) != outermost) report_gap(topology, bare[k]);
  }
}

CellQuality worst_cell(const Topology& topology) {
  CellQuality worst{0, 1};
  for (int c = 0; c < static_cast<int>(topology.cells.size()); ++c) {
    const double value = scaled_jacobians(topology.cells[c].type, topology.geometry(c))[0];
    if (value < worst.value) worst = {c, value};
  }
  return worst;
}

}  // namespace volute
