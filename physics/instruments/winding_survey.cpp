#include "physics/instruments/winding_survey.hpp"

#include <algorithm>

#include "physics/thermal/peak_recovery.hpp"

namespace volute {
namespace {

struct Entry {
  int pancake{};  ///< 0 outside windings
  WindingReading reading;
};

/// With the peaks inside a bundle.
KOKKOS_INLINE_FUNCTION Peak hottest_in(const Cells& cells, int c, const Solution& solution, double first_turn,
                                       double last_turn) {
  const ReferenceCell& reference = cells.reference(c);
  const ConductorRecord& record = cells.conductors(c);
  const AtNodes rise = cells.nodal_rise(c, solution.rise), curvature = cells.nodal_rise(c, solution.curvature);
  const auto place = [&](double layer, double angle) {
    return greater(first_turn, lesser(::floor(layer), last_turn)) + angle;
  };
  int hottest = 0;
  for (int a = 1; a < reference.nodes; ++a) hottest = rise.at[a] > rise.at[hottest] ? a : hottest;
  Peak peak{rise.at[hottest], place(record.layer[hottest], record.angle[hottest])};
  for (int side = 0; side < reference.sides && last_turn > first_turn; ++side) {
    for (int k = 0, a = reference.side_nodes[side][reference.side_size[side] - 1], b = 0; k < reference.side_size[side];
         ++k, a = b) {
      b = reference.side_nodes[side][k];
      const double span = record.layer[b] - record.layer[a];
      if (span < 1.5 || ::fabs(record.angle[a] - record.angle[b]) > 1e-6) continue;
      const BundleProfile profile(rise.at[a], rise.at[b], span, curvature.at[a], curvature.at[b]);
      peak.raise({profile.peak(0, span), place(record.layer[a] + profile.hottest_layer(0, span), record.angle[a])});
    }
  }
  return peak;
}

KOKKOS_INLINE_FUNCTION WindingReading reading_of(const Conductors& conductors, int c, const CellLoads& loads,
                                                 const Solution& solution) {
  const Cells& cells = conductors.cells;
  const ReferenceCell& reference = cells.reference(c);
  const ConductorRecord& record = cells.conductors(c);
  const AtNodes rise = cells.nodal_rise(c, solution.rise);
  WindingReading reading{conductors.losses(c), loads.force, loads.screening_field, loads.azimuthal_current};
  double low = HUGE_VAL, high = -HUGE_VAL, angle = 0;
  for (int a = 0; a < reference.nodes; ++a) {
    low = lesser(low, record.layer[a]);
    high = greater(high, record.layer[a]);
    angle += record.angle[a];
    reading.least_rise = lesser(reading.least_rise, rise.at[a]);
  }
  angle /= reference.nodes;
  const double first = greater(0.0, ::floor(low + 1e-6)), last = greater(first, ::ceil(high - 1e-6) - 1);
  reading.rise = hottest_in(cells, c, solution, first, last);
  const double strained = loads.slope > 0 ? last : first;
  if (loads.bent_volume > 0) reading.hoop_stress = {loads.stress_in(strained), strained + angle};
  for (int q = 0; q < reference.points; ++q) {
    reading.least_field = lesser(reading.least_field, conductors.field(c)[q]);
    reading.most_field = greater(reading.most_field, conductors.field(c)[q]);
  }
  return reading;
}

}  // namespace

void WindingReading::add(const WindingReading& other) {
  losses = {losses.winding + other.losses.winding, losses.contact + other.losses.contact};
  force += other.force;
  screening_field += other.screening_field;
  azimuthal_current += other.azimuthal_current;
  rise.raise(other.rise);
  hoop_stress.raise(other.hoop_stress);
  turn_stress.raise(other.turn_stress);
  margin.lower(other.margin);
  critical_current.lower(other.critical_current);
  least_rise = std::min(least_rise, other.least_rise);
  least_field = std::min(least_field, other.least_field);
  most_field = std::max(most_field, other.most_field);
}

std::vector<WindingReading> survey_pancakes(const Conductors& conductors, const Array<CellLoads>& loads,
                                            const Solution& solution, std::size_t count) {
  std::vector<WindingReading> pancakes(count);
  if (pancakes.empty()) return pancakes;
  const Array<Entry> entries(Kokkos::view_alloc("survey::cells", Kokkos::WithoutInitializing),
                             conductors.cells.conductor_count);
  Kokkos::parallel_for(
      "survey::pancakes", UnevenRange(0, conductors.cells.conductor_count), KOKKOS_LAMBDA(int c) {
        const CellRecord& cell = conductors.cells.records(c);
        entries(c).pancake = is_winding(cell.region) ? cell.pancake : 0;
        if (is_winding(cell.region)) entries(c).reading = reading_of(conductors, c, loads(c), solution);
      });
  const auto found = host_mirror(entries);
  for (std::size_t c = 0; c < found.extent(0); ++c) {
    if (found(c).pancake > 0) pancakes[found(c).pancake - 1].add(found(c).reading);
  }
  return pancakes;
}

}  // namespace volute
