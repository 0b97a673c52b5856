#include "physics/instruments/point_samples.hpp"

#include <algorithm>
#include <numeric>

#include "discretization/elements/cube_map.hpp"
#include "physics/instruments/field_probe.hpp"

namespace volute {
namespace {

Array<Modes> currents_of(const Conductors& conductors, const MagneticField& h) {
  const Array<Modes> result("point_samples::currents", conductors.cells.conductor_count);
  const Currents currents = conductors.currents;
  Kokkos::parallel_for(
      "point_samples::currents", Range(0, result.extent_int(0)),
      KOKKOS_LAMBDA(int c) { result(c) = currents.of_cell(c, h); });
  return result;
}

Array<AtNodes> rises_of(const Cells& cells, const Vector& rise) {
  const Array<AtNodes> result("point_samples::rises", cells.conductor_count);
  Kokkos::parallel_for(
      "point_samples::rises", Range(0, result.extent_int(0)),
      KOKKOS_LAMBDA(int c) { result(c) = cells.nodal_rise(c, rise); });
  return result;
}

}  // namespace

PointSamples::PointSamples(const Conductors& conductors, const MagnetLaws& laws, const Solution& solution,
                           const Collectives& ranks)
    : laws_(laws),
      ranks_(ranks),
      background_(solution.background),
      coil_currents_(to_host(solution.h.port_currents)),
      currents_(to_host(currents_of(conductors, solution.h))),
      rises_(to_host(rises_of(conductors.cells, solution.rise))) {
  const auto records = host_mirror(conductors.cells.records);
  cells_.assign(records.data(), records.data() + currents_.size());
  coil_currents_.erase(coil_currents_.begin(), coil_currents_.end() - conductors.coils.count);
}

void PointSamples::sum(std::vector<Vec3>& vectors) const {
  static_assert(sizeof(Vec3) == 3 * sizeof(double));
  ranks_.sum(reinterpret_cast<double*>(vectors.data()), 3 * static_cast<int>(vectors.size()));
}

std::vector<Vec3> PointSamples::flux_densities(const std::vector<Vec3>& points) const {
  std::vector<Vec3> fields = biot_savart(cells_, currents_, points);
  sum(fields);
  for (std::size_t k = 0; k < points.size(); ++k) {
    fields[k].z += background_;
    for (std::size_t coil = 0; coil < coil_currents_.size(); ++coil)
      fields[k] += coil_currents_[coil] * coil_field(laws_.coils[coil], points[k]);
  }
  return fields;
}

std::vector<PointSamples::Place> PointSamples::locate(const std::vector<Vec3>& points,
                                                      bool (*is_wanted)(Region)) const {
  const int count = static_cast<int>(points.size());
  std::vector<Place> places(count);
  std::vector<double> nearness(count, -HUGE_VAL);
  std::vector<int> upward(count);
  std::iota(upward.begin(), upward.end(), 0);
  std::sort(upward.begin(), upward.end(), [&](int a, int b) { return points[a].z < points[b].z; });
  for (int c = 0; c < static_cast<int>(cells_.size()); ++c) {
    const CellRecord& cell = cells_[c];
    if (!is_wanted(cell.region)) continue;
    Vec3 nodal[max_nodes], low = cell.straightened(0), high = low;
    for (int a = 0; a < node_count(cell.type); ++a) {
      const Vec3 at = nodal[a] = cell.straightened(a);
      low = {std::min(low.x, at.x), std::min(low.y, at.y), std::min(low.z, at.z)};
      high = {std::max(high.x, at.x), std::max(high.y, at.y), std::max(high.z, at.z)};
    }
    const double slack = 1e-5 * norm(high - low);  // So that a point on a surface is inside
    const auto is_below = [&](int k) { return points[k].z < low.z - slack; };
    for (auto k = std::partition_point(upward.begin(), upward.end(), is_below);
         k != upward.end() && points[*k].z <= high.z + slack; ++k) {
      const Vec3 target = cell.straightened(points[*k]);
      if (std::max({low.x - target.x, target.x - high.x, low.y - target.y, target.y - high.y}) > slack) continue;
      const Vec3 place = place_of(cell.type, nodal, target);
      const double distance = norm(value_at(cell.type, nodal, place) - target);
      if (distance <= slack && -distance > nearness[*k]) nearness[*k] = -distance, places[*k] = {c, place};
    }
  }
  std::vector<double> nearest = nearness, takers(count);
  ranks_.max(nearest.data(), count);
  for (int k = 0; k < count; ++k) takers[k] = nearness[k] == nearest[k] ? ranks_.rank() : -1;
  ranks_.max(takers.data(), count);
  for (int k = 0; k < count; ++k) {
    if (takers[k] != ranks_.rank()) places[k] = {};
  }
  return places;
}

std::vector<Vec3> PointSamples::current_densities(const std::vector<Vec3>& points) const {
  std::vector<Vec3> densities;
  for (const auto& [cell, in_cube] : locate(points, [](Region region) { return conducts(region); })) {
    Vec3& density = densities.emplace_back();
    if (cell < 0) continue;
    const Vec3 low = (1 - 1e-9) * in_cube;  // A tiny box, since some cells collapse the cube's faces
    const ReferenceCell there = reference_cell(cells_[cell].type, low, low + Vec3{1e-9, 1e-9, 1e-9});
    density = current_density(there, 0, there.jacobian(0, cells_[cell]), currents_[cell]);
  }
  sum(densities);
  return densities;
}

std::vector<double> PointSamples::temperatures(const std::vector<Vec3>& points) const {
  std::vector<double> values;
  for (const auto& [cell, in_cube] : locate(points, [](Region region) { return is_thermal(region); })) {
    double& value = values.emplace_back(-HUGE_VAL);
    if (cell < 0) continue;
    const AtNodes weights = nodal_weights(cells_[cell].type, in_cube);
    value = std::inner_product(weights.at, weights.at + max_nodes, rises_[cell].at, laws_.initial_temperature);
  }
  ranks_.max(values.data(), static_cast<int>(values.size()));
  std::replace(values.begin(), values.end(), -HUGE_VAL, std::nan(""));
  return values;
}

}  // namespace volute
