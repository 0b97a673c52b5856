#include "src/adaptation/mesh_error.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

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

struct RelativeErrors {
  ByDirection rise{}, heat{};
  double air{}, flat{};  ///< In the heat: of the air's cells and size, and of a polygon
  double screening_field{}, stress{};

  /// The directions' errors have either sign, so they add as squares. `weight` is that of the air and the polygon.
  [[nodiscard]] double total(const ByDirection& parts, double weight) const {
    return std::hypot(std::hypot(parts[0], parts[1], parts[2]), weight * air, weight * flat);
  }
};

RelativeErrors mesh_error_of(const ErrorTally& tally, const Summary& summary, const deck::Deck& deck,
                             int flat_sectors) {
  RelativeErrors error;
  const double rise = std::max(tally.peak_rise, least_rise);
  const double joule = tally.judged_heat / std::max(tally.judged_heat + summary.heater_energy, 1e-300);
  // A quench that grows a little sooner has that much longer at full power, before the dump or the end cuts it short.
  const double by_timing = tally.quench.growth_time * std::max(tally.quench.supplied_loss, tally.quench.last_loss);
  for (int d = 0; d < 3; ++d) {
    const double of_quench =
        std::max(calibration::rise_in_heat * tally.heat_of_fronts[d], by_timing * tally.rise_share[d]);
    error.heat[d] = tally.judged_heat > 0 ? std::hypot(tally.heat[d], of_quench) / tally.judged_heat : 0;
    error.rise[d] = std::hypot(std::max(tally.rise[d], tally.rise_share[d] * tally.peak_rise),
                               calibration::heat_in_rise * tally.heat_at_peak[d] * joule * tally.peak_rise) /
                    rise;
    // Where a temperature ends the run, an error in the rise moves that end.
    if (summary.max_temperature >= deck.time.stop_at_temperature.value_or(HUGE_VAL))
      error.heat[d] = std::max(error.heat[d], error.rise[d]);
  }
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

}  // namespace

std::vector<double> dilutions_of(const deck::Deck& deck, const Model& model) {
  constexpr double diffusivity = 1e-4;  // Along a warm tape [m^2/s]
  std::vector<double> dilutions;
  if (deck.mesh.has_roles || deck.heaters.empty()) return dilutions;
  const std::optional<MagnetPlan> plan = model.plan || deck.mesh.file ? model.plan : plan_of(deck);
  const std::vector<double>& sizes = model.sectors;
  const double longest = sizes.empty() ? 0 : *std::max_element(sizes.begin(), sizes.end());
  for (const deck::Heater& heater : deck.heaters) {
    const double duration = std::min(heater.end.value_or(HUGE_VAL), deck.time.end) - heater.start;
    const double turn_length = deck.pancakes[heater.pancake - 1].length_to(1, deck.side_length);
    const double reach = heater.to - heater.from + 2 * std::sqrt(diffusivity * std::max(duration, 0.0)) / turn_length;
    const double sector = plan ? sector_at(*plan, heater.pancake, (heater.from + heater.to) / 2) : longest;
    dilutions.push_back(heater.power > 0 && reach < sector ? 1 - reach / sector : 0);
  }
  return dilutions;
}

// A quench stalls if it is warm and its loss is steady, while most of the current still follows the spiral.
void QuenchCourse::follow(const State& state, bool is_quenched, bool is_paced) {
  if ((is_quenched && !std::exchange(has_begun, true)) || is_paced) paced_until = state.time;
  last_loss = is_quenched ? state.losses.winding + state.losses.contact : 0;
  if (last_loss > peak_loss) peak_loss = last_loss, growth_time = state.time - paced_until;
  if (state.has_opened) return;
  supplied_loss = last_loss;
  const bool is_local = std::all_of(
      state.readings.pancakes.begin(), state.readings.pancakes.end(),
      [&](const WindingReading& each) { return std::abs(each.azimuthal_current) > 0.7 * std::abs(state.current); });
  if (!is_local || state.peak_rise < least_rise || is_paced || last_loss <= level_loss / 1.5 ||
      last_loss >= level_loss * 1.5)
    level_loss = last_loss, level_since = state.time;
  stall = level_since - paced_until < (state.time - paced_until) / 2 ? state.time - level_since : 0;
}

void ErrorTally::add(const std::vector<Indicator>& indicators, const State& state, const Expected& expected,
                     const Collectives& ranks) {
  const double interval = state.time - std::exchange(judged_until, state.time);
  const double gained = interval * (state.losses.winding + state.losses.contact);
  judged_heat += gained;
  // Once the hot spot cools, its errors no longer reach the peak.
  const bool at_peak = state.peak_rise >= peak_rise;
  enum { moment = 3, plain_stress = 3, full_stress };  // After the directions
  std::array<double, 4> sums{};
  std::array<double, 5> largest{};
  for (const Indicator& cell : indicators) {
    for (int d = 0; d < 3; ++d) {
      if (!cell.is_real(d)) continue;
      largest[d] = std::max(largest[d], cell.rise[d]);
      sums[d] += cell.loss[d];
    }
    sums[moment] += cell.screening;
    largest[plain_stress] = std::max(largest[plain_stress], cell.stress);
    largest[full_stress] = std::max(largest[full_stress], cell.saturated_stress);
  }
  ranks.sum(sums.data(), sums.size());
  ranks.max(largest.data(), largest.size());
  for (int d = 0; d < 3; ++d) heat[d] += interval * sums[d];
  if (!quench.has_begun) hysteresis += interval * sums[over_width];
  stress = std::max(stress, largest[plain_stress]);
  saturated_stress = std::max(saturated_stress, largest[full_stress]);
  // In a quench, the heat follows the speed of the fronts.
  const bool is_quenched = std::any_of(
      state.readings.pancakes.begin(), state.readings.pancakes.end(),
      [&](const WindingReading& each) { return each.critical_current.value < std::abs(each.azimuthal_current); });
  for (int d = 0; d < 3; ++d) {
    if (at_peak)
      rise[d] = std::max(rise[d], largest[d]), rise_share[d] = std::max(rise_share[d], largest[d] / expected.rise);
    if (is_quenched) heat_of_fronts[d] += gained * rise_share[d];
  }
  quench.follow(state, is_quenched, state.heater_power > 0 || expected.is_forced);
  if (!quench.has_begun) hysteresis += interval * state.losses.winding;
  screening = std::max(screening, std::abs(sums[moment]));
  screening_field = std::max(screening_field, std::abs(state.readings.screening_field));
  own_field = std::max(own_field, std::abs(state.readings.central_field - state.readings.applied_field));
  if (is_quenched && state.peak_rise > peak_rise && interval > 0)
    quench.heating_time =
        std::min(quench.heating_time, std::max(state.peak_rise, 100.0) * interval / (state.peak_rise - peak_rise));
  peak_rise = std::max(peak_rise, state.peak_rise);
  for (int d = 0; at_peak && judged_heat > 0 && d < 3; ++d) heat_at_peak[d] = heat[d] / judged_heat;
}

void report_mesh_error(const ErrorTally& tally, const deck::Deck& deck, int flat_sectors, Freedom free,
                       Summary& summary) {
  const RelativeErrors error = mesh_error_of(tally, summary, deck, flat_sectors);
  const double warmed = std::clamp((summary.max_temperature - summary.initial_temperature) / least_rise, 0.0, 1.0);
  const double rise = error.total(error.rise, warmed * calibration::heat_in_rise);
  const double heat = summary.winding_energy + summary.contact_energy > 0 ? error.total(error.heat, 1) : 0;
  summary.mesh_error = {
      {"temperature_rise", rise}, {"heat", heat}, {"screening_field", error.screening_field}, {"stress", error.stress}};
  constexpr std::array names{"turns", "azimuthal", "axial"};
  for (int d = 0; d < 3; ++d)
    summary.mesh_error_by_direction[names[d]] = {{"temperature_rise", error.rise[d]}, {"heat", error.heat[d]}};
  if (tally.quench.stall > 0) {
    summary.warnings.push_back(fmt::format(
        "a normal zone neither spread nor recovered for {:.2g} s. So near that threshold the mesh can decide the "
        "outcome, which mesh_error does not show. Check it with a lower mesh.tolerance, or `volute study --converge`",
        tally.quench.stall));
  }
  if (std::max(rise, heat) <= deck.mesh.tolerance) return;

  const ByDirection& parts = rise > heat ? error.rise : error.heat;
  const int worst = static_cast<int>(std::max_element(parts.begin(), parts.end()) - parts.begin());
  const std::array is_free{free.turns, free.sectors, free.width};
  std::string remedy = advice(deck, worst, is_free[worst], has_event(summary, "mesh_limited"));
  if (error.flat > parts[worst]) remedy = advice(deck, along_tape, false, false);
  if (error.air > std::max(error.flat, parts[worst])) remedy = "Lower mesh.air.growth, or raise mesh.air.size";
  summary.warnings.push_back(
      fmt::format("the mesh is too coarse for mesh.tolerance, {:g} %: its error is about {:.3g} % in the temperature "
                  "rise, and {:.3g} % in the heat. {}",
                  100 * deck.mesh.tolerance, std::round(1000 * rise) / 10, std::round(1000 * heat) / 10, remedy));
}

}  // namespace volute
