#include "physics/instruments/field_probe.hpp"

#include <algorithm>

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

/// Halves a box along its longest side until it is small beside its distance. What then still holds the point adds too
/// little to count.
void add_box(const CellRecord& cell, const Vec3& point, const Vec3& low, const Vec3& high, int halvings,
             ModeFields& fields) {
  constexpr int most_halvings = 36;
  const Vec3 middle = 0.5 * (low + high), half = 0.5 * (high - low), centre = position_at(cell.type, cell, middle);
  Vec3 longest;
  double reach = 0;
  for (const Vec3& step : {Vec3{half.x, 0, 0}, Vec3{0, half.y, 0}, Vec3{0, 0, half.z}}) {
    const double length = norm(position_at(cell.type, cell, middle + step) - centre);
    if (length > reach) reach = length, longest = step;
  }
  if (reach < 0.25 * norm(point - centre)) {
    add_field(halvings == 0 ? reference_cell(cell.type) : reference_cell(cell.type, low, high), cell, point, fields);
  } else if (halvings < most_halvings) {
    add_box(cell, point, low, high - longest, halvings + 1, fields);
    add_box(cell, point, low + longest, high, halvings + 1, fields);
  }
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
    add_box(cell, point, {0, 0, 0}, {1, 1, 1}, 0, fields);
  });
  return {LinearGauge(weights[0]), LinearGauge(weights[1]), LinearGauge(weights[2])};
}

LinearGauge central_gauge(const Subdomain& subdomain, const Currents& currents) {
  return LinearGauge(weights_of<1>(subdomain, currents, [](const CellRecord& cell, ModeFields& fields) {
    add_field(reference_cell(cell.type), cell, {}, fields);
  })[0]);
}

}  // namespace volute
