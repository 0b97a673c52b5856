#include "physics/instruments/instruments.hpp"

#include <algorithm>

#include "discretization/core/vectors.hpp"
#include "physics/instruments/field_probe.hpp"
#include "src/model/laws.hpp"
#include "src/process/timers.hpp"

namespace volute {
namespace {

using Quantity = deck::Probe::Quantity;

/// The tape between two taps. The current passes each stack from the top down, and runs outward in its odd pancakes.
std::vector<TapeSpan> spans_between(const deck::Deck& deck, PlacedSite first, PlacedSite last) {
  if (first.pancake == last.pancake)
    return {{first.pancake, std::min(first.turn, last.turn), std::max(first.turn, last.turn)}};
  const auto order = [&](int pancake) { return std::pair(deck.pancakes[pancake - 1].stack, -pancake); };
  if (order(last.pancake) < order(first.pancake)) std::swap(first, last);
  std::vector<TapeSpan> spans;
  for (int p = 1, in_stack = 1; p <= static_cast<int>(deck.pancakes.size()); ++p, ++in_stack) {
    if (p > 1 && deck.pancakes[p - 1].stack != deck.pancakes[p - 2].stack) in_stack = 1;
    if (order(p) < order(first.pancake) || order(last.pancake) < order(p)) continue;
    TapeSpan& span = spans.emplace_back(TapeSpan{p, 0, deck.pancakes[p - 1].turns});
    const bool outward = in_stack % 2 == 1;
    if (p == first.pancake) (outward ? span.from : span.to) = first.turn;
    if (p == last.pancake) (outward ? span.to : span.from) = last.turn;
  }
  return spans;
}

LinearGauge rise_at(const Subdomain& subdomain, const PlacedSite& site) {
  std::map<int, double> weights;
  for (std::size_t c = 0; c < subdomain.conductors.size(); ++c) {
    for (int a = 0; subdomain.cells[c].id == site.cell && a < max_nodes; ++a)
      weights[subdomain.conductors[c].temperature[a]] += site.weights.at[a];
  }
  return LinearGauge(weights);
}

double component_of(const Vec3& vector, deck::Probe::Component component, const Vec3& at) {
  const double radius = std::hypot(at.x, at.y);
  const std::array values{norm(vector), vector.x, vector.y, vector.z,
                          radius > 0 ? (vector.x * at.x + vector.y * at.y) / radius : 0};
  return values[static_cast<int>(component)];
}

}  // namespace

Instruments::Instruments(const deck::Deck& deck, const Subdomain& subdomain, const MagnetLaws& laws,
                         const Placement& placement, const MagneticSystem& magnetic, const ThermalSystem* thermal)
    : frames(to_device("instruments::frames", placement.frames)),
      deck_(deck),
      magnetic_(magnetic),
      thermal_(thermal),
      margins_(subdomain, magnetic.conductors.cells, placement.frames, laws, defects_of(deck), world::AllRanks()),
      stresses_(subdomain, placement.frames),
      part_temperatures_(subdomain, laws.parts.size()) {
  for (const PancakeFrame& frame : placement.frames)
    pancake_voltages_.emplace_back(subdomain, frame,
                                   TapeSpan{static_cast<int>(pancake_voltages_.size()) + 1, 0, frame.turns});
  for (const deck::Probe& probe : deck.probes)
    sensors_.push_back(sensor_of(probe, subdomain, placement, &placement.sites[2 * sensors_.size()]));
}

Instruments::Sensor Instruments::sensor_of(const deck::Probe& probe, const Subdomain& subdomain,
                                           const Placement& placement, const PlacedSite* sites) const {
  Sensor sensor;
  sensor.position = sites[0].position;
  if (probe.quantity == Quantity::field) {
    const auto gauges = field_gauges(subdomain, magnetic_.conductors.currents, sensor.position);
    sensor.gauges.assign(gauges.begin(), gauges.end());
  } else if (probe.at) {
    sensor.gauges = {rise_at(subdomain, sites[0])};
  } else if (probe.quantity == Quantity::voltage) {
    const auto whole = [&](int pancake) { return TapeSpan{pancake, 0, placement.frames[pancake - 1].turns}; };
    for (const TapeSpan& span :
         probe.pancake ? std::vector{whole(*probe.pancake)} : spans_between(deck_, sites[0], sites[1])) {
      const bool is_whole = span.from == 0 && span.to == whole(span.pancake).to;
      sensor.spans.push_back(is_whole ? pancake_voltages_[span.pancake - 1]
                                      : TapeVoltage(subdomain, placement.frames[span.pancake - 1], span));
    }
  }
  return sensor;
}

/// `sums` are the sensor's three readings, over all ranks.
double Instruments::value_of(const deck::Probe& probe, const Sensor& sensor, const double* sums, const State& state,
                             const Readings& readings) const {
  const WindingReading whole = probe.pancake ? readings.pancakes[*probe.pancake - 1] : WindingReading{};
  switch (probe.quantity) {
    case Quantity::field:
      return component_of({sums[0], sums[1], sums[2] + state.drive.background}, probe.component, sensor.position);
    case Quantity::temperature:
      return deck_.cooling.temperature + (probe.pancake ? whole.rise.value : sums[0]);
    case Quantity::loss:
      return whole.losses.winding + whole.losses.contact;
    case Quantity::force:
      return component_of(whole.force, probe.component, {});
    case Quantity::screening_field:
      return screening_field(readings);
    case Quantity::voltage:
      break;
  }
  return sums[0];
}

std::vector<TurnStress> Instruments::turn_stresses(const State& state) const {
  return stresses_.of(winding_loads(magnetic_.conductors, frames, solution_of(state)), world::AllRanks());
}

std::vector<WindingReading> Instruments::read_pancakes(const State& state) const {
  const std::size_t count = pancake_voltages_.size();
  std::vector<WindingReading> pancakes(count);
  if (count == 0) return pancakes;
  const Solution solution = solution_of(state);
  const Array<CellLoads> loads = winding_loads(magnetic_.conductors, frames, solution);
  std::vector<WindingReading> shares = survey_pancakes(magnetic_.conductors, loads, solution, count);
  margins_.read(magnetic_.conductors, solution, world::AllRanks(), shares);
  shares = world::gather_everywhere(shares);
  for (std::size_t k = 0; k < shares.size(); ++k) pancakes[k % count].add(shares[k]);
  for (const TurnStress& turn : stresses_.of(loads, world::AllRanks())) {
    if (std::isfinite(turn.peak)) pancakes[turn.pancake - 1].turn_stress.raise({turn.mean, 1.0 * turn.turn});
  }
  return pancakes;
}

Readings Instruments::read(const State& state, const MagneticStep* step) const {
  const Phase phase("instruments");
  const Conductors& conductors = magnetic_.conductors;
  const std::size_t count = pancake_voltages_.size();
  Readings readings{read_pancakes(state), part_temperatures_.of(state.rise, world::AllRanks())};

  const Vector slope = magnetic_.halo.new_vector("instruments::slope");
  if (step != nullptr) combine(slope, step->rate, state.x, 1, step->history);
  const auto voltage = [&](const TapeVoltage& along, bool inductive) {
    if (step == nullptr) return 0.0;
    return along.resistive(conductors) +
           (inductive ? along.inductive(slope, step->source_slope, step->background_slope) : 0);
  };
  std::vector<double> sums;
  for (std::size_t i = 0; i < sensors_.size(); ++i) {
    const Sensor& sensor = sensors_[i];
    std::array<double, 3> own{};
    for (std::size_t k = 0; k < sensor.gauges.size(); ++k)
      own[k] =
          sensor.gauges.size() == 3 ? sensor.gauges[k](state.x, state.drive.current) : sensor.gauges[k](state.rise, 0);
    for (const TapeVoltage& span : sensor.spans) own[0] += voltage(span, deck_.probes[i].inductive);
    sums.insert(sums.end(), own.begin(), own.end());
  }
  for (const TapeVoltage& pancake : pancake_voltages_) sums.push_back(voltage(pancake, true));
  Sums<2> cooler =
      thermal_ != nullptr && deck_.cooling.cryocooler ? thermal_->heat.cooler_state(state.rise) : Sums<2>{};
  sums.insert(sums.end(), {cooler[0], cooler[1]});
  world::sum(sums.data(), static_cast<int>(sums.size()));

  readings.voltages.assign(sums.end() - 2 - static_cast<long>(count), sums.end() - 2);
  readings.cold_mass = deck_.cooling.temperature + sums.end()[-2];
  if (thermal_ != nullptr && deck_.cooling.cryocooler)
    readings.cooler_load = sums.back() + deck_.cooling.cryocooler->static_load;
  for (std::size_t i = 0; i < sensors_.size(); ++i)
    readings.probes.push_back(value_of(deck_.probes[i], sensors_[i], &sums[3 * i], state, readings));
  return readings;
}

}  // namespace volute
