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

}  // namespace

std::array<LinearGauge, 3> field_gauges(const Subdomain& subdomain, const Currents& currents, const Vec3& point) {
  const auto start = host_mirror(currents.path_start);
  const auto paths = host_mirror(currents.paths);
  std::array<std::map<int, double>, 3> weights;
  for (int c = 0; c < static_cast<int>(subdomain.conductors.size()); ++c) {
    if (!conducts(subdomain.cells[c].region)) continue;
    ModeFields fields;
    add_box(subdomain.cells[c], point, {0, 0, 0}, {1, 1, 1}, 0, fields);
    for (int k = start(c); k < start(c + 1); ++k) {
      const CurrentPath& path = paths(k);
      for (int axis = 0; axis < 3; ++axis)
        weights[axis][path.unknown] += (is_port(path.unknown) ? currents.per_ampere : 1) * path.drop(fields[axis]);
    }
  }
  return {LinearGauge(weights[0]), LinearGauge(weights[1]), LinearGauge(weights[2])};
}

double central_field(const Conductors& conductors, const MagneticField& h) {
  double total = 0;
  Kokkos::parallel_reduce(
      "instruments::central_field", Range(0, conductors.cells.conductor_count),
      KOKKOS_LAMBDA(int c, double& sum) {
        const ReferenceCell& reference = conductors.cells.reference(c);
        const Modes modes = conductors.currents.of_cell(c, h);
        for (int q = 0; q < reference.points; ++q) {
          const MappedPoint point = reference.map(q, conductors.cells.records(c));
          const Mat3& jacobian = point.jacobian;
          const Vec3& at = point.position;
          const double distance = norm(at), volume = reference.weight[q] * determinant(jacobian);
          if (distance == 0) continue;
          sum +=
              volume * cross(at, current_density(reference, q, jacobian, modes)).z / (distance * distance * distance);
        }
      },
      total);
  return mu0 / (4 * pi) * total;
}

}  // namespace volute
