#include "physics/instruments/field_probe.hpp"

#include <algorithm>
#include <numeric>

#include "discretization/core/host_threads.hpp"
#include "discretization/elements/cube_map.hpp"

namespace volute {
namespace {

/// By axis, the field of each of a cell's modes.
using ModeFields = std::array<Modes, 3>;

void add_field(const ReferenceCell& rule, const CellRecord& cell, const Vec3& point, ModeFields& fields) {
  for (int q = 0; q < rule.points; ++q) {
    const MappedPoint source = rule.map(q, cell);
    const Mat3& jacobian = source.jacobian;
    const Vec3 away = point - source.position;
    const double distance = norm(away);
    if (distance == 0) continue;
    for (int m = 0; m < max_modes; ++m) {
      const Vec3 b = (mu0 / (4 * pi) * rule.weight[q] / (distance * distance * distance)) *
                     cross(jacobian * rule.current_mode[q][m], away);
      fields[0][m] += b.x;
      fields[1][m] += b.y;
      fields[2][m] += b.z;
    }
  }
}

/// Halves a box along its longest side until it is small beside its distance from a point, and then calls
/// visit(its Gauss rule, the indices of such points). What still holds a point in the end adds too little to count.
template <class Visit>
void for_boxes(const CellRecord& cell, const Vec3* points, std::vector<int> near, const Visit& visit,
               const Vec3& low = {}, const Vec3& high = {1, 1, 1}, int halvings = 0) {
  constexpr int most_halvings = 36;
  const Vec3 middle = 0.5 * (low + high), half = 0.5 * (high - low), centre = position_at(cell.type, cell, middle);
  Vec3 longest;
  double reach = 0;
  for (const Vec3& step : {Vec3{half.x, 0, 0}, Vec3{0, half.y, 0}, Vec3{0, 0, half.z}}) {
    const double length = norm(position_at(cell.type, cell, middle + step) - centre);
    if (length > reach) reach = length, longest = step;
  }
  const auto is_near = [&](int k) { return reach >= 0.25 * norm(points[k] - centre); };
  const std::vector<int> far(std::partition(near.begin(), near.end(), is_near), near.end());
  near.resize(near.size() - far.size());
  if (!far.empty()) visit(halvings == 0 ? reference_cell(cell.type) : reference_cell(cell.type, low, high), far);
  if (near.empty() || halvings == most_halvings) return;
  for_boxes(cell, points, near, visit, low, high - longest, halvings + 1);
  for_boxes(cell, points, std::move(near), visit, low + longest, high, halvings + 1);
}

/// Of each unknown, in the field along the last `Axes` axes. `add_cell`(cell, fields) adds the fields of a cell's
/// modes.
template <int Axes, class AddCell>
std::array<std::map<int, double>, Axes> weights_of(const Subdomain& subdomain, const Currents& currents,
                                                   const AddCell& add_cell) {
  const auto start = host_mirror(currents.path_start);
  const auto paths = host_mirror(currents.paths);
  std::array<std::map<int, double>, Axes> weights;
  for (int c = 0; c < static_cast<int>(subdomain.conductors.size()); ++c) {
    if (!conducts(subdomain.cells[c].region)) continue;
    ModeFields fields;
    add_cell(subdomain.cells[c], fields);
    for (int k = start(c); k < start(c + 1); ++k) {
      const CurrentPath& path = paths(k);
      for (int axis = 0; axis < Axes; ++axis)
        weights[axis][path.unknown] +=
            (is_port(path.unknown) ? currents.per_ampere : 1) * path.drop(fields[3 - Axes + axis]);
    }
  }
  return weights;
}

}  // namespace

std::array<LinearGauge, 3> field_gauges(const Subdomain& subdomain, const Currents& currents, const Vec3& point) {
  const auto weights = weights_of<3>(subdomain, currents, [&](const CellRecord& cell, ModeFields& fields) {
    for_boxes(cell, &point, {0},
              [&](const ReferenceCell& rule, const std::vector<int>&) { add_field(rule, cell, point, fields); });
  });
  return {LinearGauge(weights[0]), LinearGauge(weights[1]), LinearGauge(weights[2])};
}

std::vector<Vec3> biot_savart(const std::vector<CellRecord>& cells, const std::vector<Modes>& currents,
                              const std::vector<Vec3>& points) {
  std::vector<Vec3> fields(points.size());
  const std::size_t runs = std::min<std::size_t>(host_threads(), points.size());
  for_each_on_host(static_cast<int>(runs), [&](std::size_t run) {
    std::vector<int> own((run + 1) * points.size() / runs - run * points.size() / runs);
    std::iota(own.begin(), own.end(), run * points.size() / runs);
    for (std::size_t c = 0; c < currents.size(); ++c) {
      if (!conducts(cells[c].region)) continue;
      for_boxes(cells[c], points.data(), own, [&](const ReferenceCell& rule, const std::vector<int>& far) {
        for (int q = 0; q < rule.points; ++q) {
          const MappedPoint source = rule.map(q, cells[c]);
          const Vec3 element = (mu0 / (4 * pi) * rule.weight[q] * determinant(source.jacobian)) *
                               current_density(rule, q, source.jacobian, currents[c]);
          for (const int k : far) {
            const Vec3 away = points[k] - source.position;
            const double squared = dot(away, away);
            fields[k] += (1 / (squared * std::sqrt(squared))) * cross(element, away);
          }
        }
      });
    }
  });
  return fields;
}

LinearGauge central_gauge(const Subdomain& subdomain, const Currents& currents) {
  return LinearGauge(weights_of<1>(subdomain, currents, [](const CellRecord& cell, ModeFields& fields) {
    const Vec3 origin;
    const auto add = [&](const ReferenceCell& rule, const std::vector<int>&) { add_field(rule, cell, origin, fields); };
    // Only curved sectors may be long, and all parts of an arc about the z axis are alike from there.
    const auto is_about_z = [](const Polar& node) { return node.x == 0 && node.y == 0; };
    if (!cell.curved || std::all_of(cell.polar, cell.polar + max_nodes, is_about_z))
      return add(reference_cell(cell.type), {});
    for_boxes(cell, &origin, {0}, add);
  })[0]);
}

}  // namespace volute
