#include "src/adaptation/mesh_error.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "discretization/partition/cell_records.hpp"
#include "src/model/geometry.hpp"
#include "src/model/sectors.hpp"

namespace volute {
namespace {

/// Fitted to the heat of a ramp, which goes as the square of the inductance.
double error_of_air(const deck::Deck& deck) {
  if (deck.mesh.file || deck.physics == deck::Physics::thermal) return 0;
  const deck::Air& air = deck.mesh.air;
  return std::hypot(0.1 * std::pow(std::log(air.growth), 2), 0.33 / std::pow(air.size, 3));
}

/// The size of the sector that holds a turn coordinate [turn].
double sector_at(const MagnetPlan& plan, int pancake, double turn) {
  const std::vector<double>& planes = plan.planes;
  const double seam = 1 - planes.back();
  if (turn - std::floor(turn) >= planes.back()) return seam;
  const auto next = std::upper_bound(planes.begin() + 1, planes.end() - 1, place_on_path(plan, seam, pancake, turn));
  return *next - next[-1];
}

std::string advice(const deck::Deck& deck, int direction, bool is_free, bool was_limited) {
  if (deck.mesh.file && !is_free) {
    constexpr std::array ways{"across the turns", "along the tape", "over the width"};
    return fmt::format("Give mesh.file smaller cells {}", ways[direction]);
  }
  if (is_free)
    return was_limited
               ? "Raise mesh.max_unknowns, or use more memory"
               : "A lower mesh.tolerance refines it further, and `volute study --converge` measures what is left";
  const char* const or_auto = is_curved(deck) ? ", or set it to auto" : "";
  if (direction == along_tape)
    return fmt::format("{} mesh.azimuthal{}", deck.mesh.azimuthal.places.empty() ? "Raise" : "Add planes to", or_auto);
  if (direction == over_width) return fmt::format("Raise mesh.axial{}", or_auto);
  if (deck.model.effective_turns) return "Raise model.effective_turns, or leave it out";
  return fmt::format("Lower model.turns_per_bundle{}", deck.model.turns_per_bundle.is_auto() ? "" : or_auto);
}

}  // namespace

double rise_to_come(const deck::Deck& deck, const History& history, const ErrorTally& tally) {
  const State &now = history.front(), &before = history.back();
  const double slope = now.time > before.time ? (now.peak_rise - before.peak_rise) / (now.time - before.time) : 0;
  const double harmless =
      (critical_temperature - deck.cooling.temperature) / 4;  // Of the way to the critical temperature [K]
  return std::max({tally.peak_rise, now.peak_rise, least_rise,
                   std::min(now.peak_rise + slope * std::min(deck.time.end - now.time, now.time), harmless)});
}

std::vector<double> dilutions_of(const deck::Deck& deck, const WholeModel& model) {
  constexpr double diffusivity = 1e-4;  // Along a warm tape [m^2/s]
  std::vector<double> dilutions;
  if (deck.mesh.has_roles) return dilutions;
  const std::optional<MagnetPlan> plan = model.plan || deck.mesh.file ? model.plan : plan_of(deck);
  const std::vector<double> sizes = sector_sizes(*model.topology);
  const double longest = sizes.empty() ? 0 : *std::max_element(sizes.begin(), sizes.end());
  for (const deck::Heater& heater : deck.heaters) {
    const double duration = std::min(heater.end.value_or(HUGE_VAL), deck.time.end) - heater.start;
    const double turn_length = deck.pancakes[heater.pancake - 1].length_to(1, deck.magnet.straight_length);
    const double reach = heater.to - heater.from + 2 * std::sqrt(diffusivity * std::max(duration, 0.0)) / turn_length;
    const double sector = plan ? sector_at(*plan, heater.pancake, (heater.from + heater.to) / 2) : longest;
    dilutions.push_back(heater.power > 0 && reach < sector ? 1 - reach / sector : 0);
  }
  return dilutions;
}

// A quench stalls if it is warm and its loss is steady, while most of the current still follows the spiral.
void ErrorTally::follow_quench(const State& state, bool is_quenched) {
  if (is_quenched && !std::exchange(has_quenched, true)) quenched_at = state.time;
  if (state.heater_power > 0) quenched_at = state.time;  // Until it goes off, the heater sets the pace
  last_loss = is_quenched ? state.losses.winding + state.losses.contact : 0;
  if (last_loss > peak_loss) peak_loss = last_loss, growth_time = state.time - quenched_at;
  if (state.supply.voltage_limit == 0 || state.supply.breaking) return;
  supplied_loss = last_loss;
  const bool is_local = std::all_of(
      state.readings.pancakes.begin(), state.readings.pancakes.end(),
      [&](const WindingReading& each) { return std::abs(each.azimuthal_current) > 0.7 * std::abs(state.current); });
  if (!is_local || state.peak_rise < least_rise || state.heater_power > 0 || last_loss <= level_loss / 1.5 ||
      last_loss >= level_loss * 1.5)
    level_loss = last_loss, level_since = state.time;
  stall = level_since - quenched_at < (state.time - quenched_at) / 2 ? state.time - level_since : 0;
}

void ErrorTally::add(const std::vector<Indicator>& indicators, const State& state, double rise_scale) {
  const double interval = state.time - std::exchange(judged_until, state.time);
  const double gained = interval * (state.losses.winding + state.losses.contact);
  judged_heat += gained;
  // Once the hot spot cools, its errors no longer reach the peak.
  const bool at_peak = state.peak_rise >= peak_rise;
  double moment = 0;
  ByDirection largest{};
  for (const Indicator& cell : indicators) {
    for (int d = 0; d < 3; ++d) {
      if (!cell.is_real(d)) continue;
      largest[d] = std::max(largest[d], cell.rise[d]);
      heat[d] += interval * cell.loss[d];
    }
    moment += cell.screening;
    if (!has_quenched) hysteresis += interval * cell.loss[over_width];
    stress = std::max(stress, cell.stress);
    saturated_stress = std::max(saturated_stress, cell.saturated_stress);
  }
  // In a quench, the heat follows the speed of the fronts.
  const bool is_quenched = std::any_of(
      state.readings.pancakes.begin(), state.readings.pancakes.end(),
      [&](const WindingReading& each) { return each.critical_current.value < std::abs(each.azimuthal_current); });
  for (int d = 0; d < 3; ++d) {
    if (at_peak)
      rise[d] = std::max(rise[d], largest[d]), rise_share[d] = std::max(rise_share[d], largest[d] / rise_scale);
    if (is_quenched) heat_of_fronts[d] += gained * rise_share[d];
  }
  follow_quench(state, is_quenched);
  if (!has_quenched) hysteresis += interval * state.losses.winding;
  screening = std::max(screening, std::abs(moment));
  screening_field = std::max(screening_field, std::abs(state.readings.screening_field));
  own_field = std::max(own_field, std::abs(state.readings.central_field - state.background));
  if (is_quenched && state.peak_rise > peak_rise && interval > 0)
    heating_time = std::min(heating_time, std::max(state.peak_rise, 100.0) * interval / (state.peak_rise - peak_rise));
  peak_rise = std::max(peak_rise, state.peak_rise);
  for (int d = 0; at_peak && judged_heat > 0 && d < 3; ++d) heat_at_peak[d] = heat[d] / judged_heat;
}

// The directions' errors have either sign, so they add as squares.
double RelativeErrors::of(const ByDirection& parts) const {
  return std::hypot(std::hypot(parts[0], parts[1], parts[2]), air, flat);
}

RelativeErrors mesh_error_of(const ErrorTally& tally, const Summary& summary, const deck::Deck& deck,
                             int flat_sectors) {
  RelativeErrors error;
  const double rise = std::max(tally.peak_rise, least_rise);
  const double joule = tally.judged_heat / std::max(tally.judged_heat + summary.heater_energy, 1e-300);
  // A quench that grows a little sooner has that much longer at full power, before the dump or the end cuts it short.
  const double by_timing = tally.growth_time * std::max(tally.supplied_loss, tally.last_loss);
  for (int d = 0; d < 3; ++d) {
    const double of_quench = calibration::rise[d] * std::max(calibration::rise_in_heat * tally.heat_of_fronts[d],
                                                             by_timing * tally.rise_share[d]);
    error.heat[d] =
        tally.judged_heat > 0 ? std::hypot(calibration::heat[d] * tally.heat[d], of_quench) / tally.judged_heat : 0;
    error.rise[d] =
        std::hypot(calibration::rise[d] * std::max(tally.rise[d], tally.rise_share[d] * tally.peak_rise),
                   calibration::heat_in_rise * calibration::heat[d] * tally.heat_at_peak[d] * joule * tally.peak_rise) /
        rise;
  }
  error.stall = tally.stall;
  error.air = error_of_air(deck);
  if (flat_sectors > 0) error.flat = std::pow(2 * pi / flat_sectors, 2) / 6;
  const double field = std::max(tally.screening_field, 0.01 * tally.own_field);
  error.screening_field = field > 0 ? calibration::screening * tally.screening / field : 0;
  // One cell across the tape carries no screening current, and its mean field may hide that by symmetry.
  if (field > 0 && !deck.mesh.file && deck.mesh.axial.count == 1)
    error.screening_field = std::max(error.screening_field, 1.0);
  const double stress = std::max(tally.stress, summary.peak_hoop_stress.value);
  error.stress = tally.saturated_stress > stress ? 1 - stress / tally.saturated_stress : 0;
  return error;
}

void report_mesh_error(const RelativeErrors& error, const deck::Deck& deck, std::array<bool, 3> free, bool was_limited,
                       Summary& summary) {
  const double warmed = std::clamp((summary.max_temperature - summary.initial_temperature) / least_rise, 0.0, 1.0);
  RelativeErrors of_rise = error;
  of_rise.air *= warmed * calibration::heat_in_rise;
  of_rise.flat *= warmed * calibration::heat_in_rise;
  const double rise = of_rise.of(error.rise);
  const double heat = summary.winding_energy + summary.contact_energy > 0 ? error.of(error.heat) : 0;
  summary.mesh_error = {
      {"temperature_rise", rise}, {"heat", heat}, {"screening_field", error.screening_field}, {"stress", error.stress}};
  constexpr std::array names{"turns", "azimuthal", "axial"};
  for (int d = 0; d < 3; ++d)
    summary.mesh_error_by_direction[names[d]] = {{"temperature_rise", error.rise[d]}, {"heat", error.heat[d]}};
  if (error.stall > 0) {
    summary.warnings.push_back(fmt::format(
        "a normal zone neither spread nor recovered for {:.2g} s. So near that threshold the mesh can decide the "
        "outcome, which mesh_error does not show. Check it with a lower mesh.tolerance, or `volute study --converge`",
        error.stall));
  }
  if (std::max(rise, heat) <= deck.mesh.tolerance) return;

  const ByDirection& parts = rise > heat ? error.rise : error.heat;
  const int worst = static_cast<int>(std::max_element(parts.begin(), parts.end()) - parts.begin());
  std::string remedy = advice(deck, worst, free[worst], was_limited);
  if (error.flat > parts[worst]) remedy = advice(deck, along_tape, false, false);
  if (error.air > std::max(error.flat, parts[worst])) remedy = "Lower mesh.air.growth, or raise mesh.air.size";
  summary.warnings.push_back(
      fmt::format("the mesh is too coarse for mesh.tolerance, {:g} %: its error is about {:.3g} % in the temperature "
                  "rise, and {:.3g} % in the heat. {}",
                  100 * deck.mesh.tolerance, std::round(1000 * rise) / 10, std::round(1000 * heat) / 10, remedy));
}

}  // namespace volute
