#include "discretization/elements/reference_cell.hpp"

#include <algorithm>

namespace volute {
namespace {

/// A function's value and gradient at one point.
struct Jet {
  double value;
  Vec3 gradient;
};

Jet operator*(const Jet& f, const Jet& g) { return {f.value * g.value, f.value * g.gradient + g.value * f.gradient}; }
Jet operator-(const Jet& f, const Jet& g) { return {f.value - g.value, f.gradient - g.gradient}; }
Jet reciprocal(const Jet& f) { return {1 / f.value, (-1 / (f.value * f.value)) * f.gradient}; }

/// On the unit cube, or the part of it that holds the origin.
std::vector<Jet> nodal_functions(CellType type, const Vec3& at) {
  const Jet one{1, {}}, x{at.x, {1, 0, 0}}, y{at.y, {0, 1, 0}}, z{at.z, {0, 0, 1}};
  const auto square = [&](const Jet& u, const Jet& v) {
    return std::vector<Jet>{(one - u) * (one - v), u * (one - v), u * v, (one - u) * v};
  };
  if (type == CellType::tetrahedron) return {one - x - y - z, x, y, z};
  std::vector<Jet> result;
  if (type == CellType::pyramid) {
    for (const Jet& f : square(x * reciprocal(one - z), y * reciprocal(one - z))) result.push_back(f * (one - z));
    result.push_back(z);
    return result;
  }
  for (const Jet& level : {one - z, z}) {
    for (const Jet& f : type == CellType::wedge ? std::vector<Jet>{one - x - y, x, y} : square(x, y)) {
      result.push_back(f * level);
    }
  }
  return result;
}

struct GaussPoint {
  Vec3 at;
  double weight;
};

std::vector<GaussPoint> quadrature(CellType type) {
  if (type == CellType::tetrahedron) {
    const double a = (5 - std::sqrt(5.0)) / 20, b = 1 - 3 * a, w = 1.0 / 24;
    return {{{a, a, a}, w}, {{b, a, a}, w}, {{a, b, a}, w}, {{a, a, b}, w}};
  }
  const double offset = std::sqrt(3.0) / 6, low = 0.5 - offset, high = 0.5 + offset;
  std::vector<GaussPoint> rule;
  for (const double sign : {-1.0, 1.0}) {
    if (type == CellType::wedge) {
      const double z = 0.5 + sign * offset, a = 1.0 / 6, b = 2.0 / 3;
      for (const Vec3& at : {Vec3{a, a, z}, Vec3{b, a, z}, Vec3{a, b, z}}) rule.push_back({at, 1.0 / 12});
      continue;
    }
    // A pyramid is a collapsed cube, with Gauss-Jacobi points up its height.
    const bool cube = type == CellType::hexahedron;
    const double z = cube ? 0.5 + sign * offset : 1.0 / 3 + sign * std::sqrt(10.0) / 15;
    const double weight = cube ? 0.5 : 1.0 / 6 - sign * std::sqrt(10.0) / 48, width = cube ? 1 : 1 - z;
    for (const double y : {low, high}) {
      for (const double x : {low, high}) rule.push_back({{x * width, y * width, z}, weight / 4});
    }
  }
  return rule;
}

/// The nodes whose functions sum to the coordinate that rises along an edge towards `near`.
std::vector<int> facing_nodes(CellType type, int near, int far) {
  const int apex = type == CellType::pyramid ? 4 : -1;
  if (type == CellType::tetrahedron || near == apex || far == apex) return {near};
  if (type == CellType::wedge && near / 3 == far / 3) return {near % 3, near % 3 + 3};
  const auto& sides = cell_shape(type).sides;
  std::vector<int> nodes = *std::find_if(sides.begin(), sides.end(), [&](const std::vector<int>& side) {
    return std::count(side.begin(), side.end(), near) > std::count(side.begin(), side.end(), far);
  });
  nodes.erase(std::remove(nodes.begin(), nodes.end(), apex), nodes.end());
  return nodes;
}

/// An edge function's curl passes from one of its two sides to the other, so chains of them join each side to the last.
void chain_current_modes(const CellShape& shape, const std::vector<Vec3>& curls, Vec3* modes) {
  const int last = static_cast<int>(shape.sides.size()) - 1;
  std::array<Vec3, max_sides> mode{};
  std::vector<int> joined{last};
  for (std::size_t next = 0; next < joined.size(); ++next) {
    const int known = joined[next];
    for (int side = 0; side < last; ++side) {
      for (std::size_t e = 0; e < curls.size(); ++e) {
        if (shape.incidence[side][e] * shape.incidence[known][e] == 0) continue;
        if (std::count(joined.begin(), joined.end(), side) > 0) continue;
        modes[side] = mode[side] = mode[known] + shape.incidence[side][e] * curls[e];
        joined.push_back(side);
      }
    }
  }
}

ReferenceCell tabulate(CellType type, const std::vector<GaussPoint>& rule) {
  const CellShape& shape = cell_shape(type);
  ReferenceCell cell;
  cell.nodes = node_count(type);
  cell.edges = static_cast<int>(shape.edges.size());
  cell.sides = side_count(type);
  cell.points = static_cast<int>(rule.size());
  for (int side = 0; side < cell.sides; ++side) {
    cell.side_size[side] = static_cast<int>(shape.sides[side].size());
    std::copy(shape.sides[side].begin(), shape.sides[side].end(), cell.side_nodes[side]);
  }
  for (int q = 0; q < cell.points; ++q) {
    const std::vector<Jet> nodal = nodal_functions(type, rule[q].at);
    cell.weight[q] = rule[q].weight;
    for (int a = 0; a < cell.nodes; ++a) {
      cell.shape[q][a] = nodal[a].value;
      cell.gradient[q][a] = nodal[a].gradient;
    }
    const auto rising = [&](int near, int far) {
      Vec3 sum;
      for (const int node : facing_nodes(type, near, far)) sum += nodal[node].gradient;
      return sum;
    };
    std::vector<Vec3> curls;
    for (int e = 0; e < cell.edges; ++e) {
      const auto [a, b] = shape.edges[e];
      cell.edge_function[q][e] = nodal[a].value * rising(b, a) - nodal[b].value * rising(a, b);
      curls.push_back(cross(nodal[a].gradient, rising(b, a)) - cross(nodal[b].gradient, rising(a, b)));
    }
    chain_current_modes(shape, curls, cell.current_mode[q]);
  }
  return cell;
}

}  // namespace

const ReferenceCell& reference_cell(CellType type) {
  const auto whole = [](CellType each) { return tabulate(each, quadrature(each)); };
  static const std::array<ReferenceCell, 4> cells{whole(CellType::hexahedron), whole(CellType::wedge),
                                                  whole(CellType::pyramid), whole(CellType::tetrahedron)};
  return cells[static_cast<int>(type)];
}

ReferenceCell reference_cell(CellType type, const Vec3& low, const Vec3& high) {
  const bool has_apex = type == CellType::pyramid || type == CellType::tetrahedron;
  const bool triangular = type == CellType::wedge || type == CellType::tetrahedron;
  const Vec3 size = high - low;
  std::vector<GaussPoint> rule = quadrature(CellType::hexahedron);
  for (auto& [at, weight] : rule) {
    const Vec3 cube = low + Vec3{at.x * size.x, at.y * size.y, at.z * size.z};
    const double depth = has_apex ? 1 - cube.z : 1, width = depth * (triangular ? 1 - cube.y : 1);
    at = {cube.x * width, cube.y * depth, cube.z};
    weight *= size.x * size.y * size.z * width * depth;
  }
  return tabulate(type, rule);
}

// A curved side is integrated as a quadrilateral, two of whose corners may be one node.
double ReferenceCell::side_area(int side, const CellGeometry& cell) const {
  const int* const node = side_nodes[side];
  const int last = node[side_size[side] == 4 ? 3 : 0];
  if (!cell.curved)
    return norm(cross(cell.corners[node[2]] - cell.corners[node[0]], cell.corners[last] - cell.corners[node[1]])) / 2;
  const double offset = std::sqrt(3.0) / 6;
  double area = 0;
  for (const double u : {0.5 - offset, 0.5 + offset}) {
    for (const double v : {0.5 - offset, 0.5 + offset}) {
      double values[max_nodes]{};
      Vec3 gradients[max_nodes];
      const auto add = [&](int a, double value, const Vec3& slope) { values[a] += value, gradients[a] += slope; };
      add(node[0], (1 - u) * (1 - v), {v - 1, u - 1, 0});
      add(node[1], u * (1 - v), {1 - v, -u, 0});
      add(node[2], u * v, {v, u, 0});
      add(last, (1 - u) * v, {-v, 1 - u, 0});
      const Mat3 tangents = cell.map(nodes, values, gradients).jacobian;
      area += norm(cross(tangents.a, tangents.b)) / 4;
    }
  }
  return area;
}

Vec3 ReferenceCell::side_centre(int side, const CellGeometry& cell) const {
  double values[max_nodes]{};
  for (int k = 0; k < side_size[side]; ++k) values[side_nodes[side][k]] = 1.0 / side_size[side];
  return cell.map(nodes, values, gradient[0]).position;
}

PackedBases::PackedBases(const ReferenceCell& reference) : points(reference.points) {
  for (int point = 0; point < max_points; ++point) {
    const int q = point < points ? point : 0;
    weight[point] = reference.weight[point];
    for (int a = 0; a < max_nodes; ++a) {
      shape[a][point] = reference.shape[q][a];
      store(gradient[a], point, reference.gradient[q][a]);
    }
    for (int e = 0; e < max_edges; ++e) store(edge_function[e], point, reference.edge_function[q][e]);
    for (int m = 0; m < max_modes; ++m) store(current_mode[m], point, reference.current_mode[q][m]);
  }
}

}  // namespace volute
