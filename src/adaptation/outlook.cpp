#include "src/adaptation/outlook.hpp"

#include <algorithm>
#include <cmath>

#include "src/model/contact_resistances.hpp"
#include "src/model/full_currents.hpp"
#include "src/model/laws.hpp"
#include "src/model/lumped_magnet.hpp"
#include "src/model/operating_point.hpp"
#include "src/model/sources.hpp"

namespace volute {
namespace {

bool may_protect(const deck::Deck& deck) {
  return deck.circuit && (!deck.elements().empty() || deck.circuit->open_at.value_or(HUGE_VAL) < deck.time.end ||
                          !deck.circuit->detection.empty() || deck.circuit->voltage_limit);
}

/// Whether the current finds it far easier to cross each turn than to follow it when that is normal. Else a hot spot
/// may burn before the rest of the magnet quenches.
bool is_self_protecting(const deck::Deck& deck) {
  const std::vector<deck::Pancake> pancakes = with_contact_resistances(deck);
  return std::all_of(pancakes.begin(), pancakes.end(), [&](const deck::Pancake& pancake) {
    const double length = pancake.length_to(1, deck.side_length);
    const double along = tape_of(deck, pancake).properties(critical_temperature, 0).rho_along * length / pancake.pitch;
    const double across = pancake.contact.resistance + (pancake.tapes - 1) * pancake.tape_contact.resistance;
    return std::isfinite(radial_resistance_of(deck, pancake)) && across / length < 0.03 * along;
  });
}

}  // namespace

Outlook::Outlook(const deck::Deck& deck)
    : deck_(deck), of_netlist_(deck.elements().empty() ? 0 : full_magnet_current(deck)) {
  if (deck.physics != deck::Physics::coupled || deck.pancakes.empty() || may_protect(deck) || !is_self_protecting(deck))
    return;
  critical_current_ = operating_point(deck, laws_of(deck), shape_of(deck)).critical_current;
  constexpr double warm_tape = 2e6;  // [J/m^3/K]
  for (const deck::Pancake& pancake : deck.pancakes)
    heat_capacity_ += warm_tape * pancake.width * pancake.pitch * pancake.length_to(pancake.turns, deck.side_length);
}

// The margin is for what the load line leaves out, such as the screening currents. A program may steer the source.
bool Outlook::is_forced() const {
  return !deck_.source.alternating && std::abs(current_of(deck_.source)(deck_.time.end)) > 1.3 * critical_current_;
}

bool Outlook::may_quench(const State& state) const {
  const auto is_ahead = [&](double time) { return time > state.time && time < deck_.time.end; };
  bool may = state.has_opened || (deck_.circuit && is_ahead(deck_.circuit->open_at.value_or(0)));
  for (const deck::Element& each : deck_.elements()) {
    may = may || (each.opens && is_ahead(each.opens->at.value_or(0))) ||
          (each.resistance.size() > 1 && each.resistance[1][0] < deck_.time.end);
  }
  for (const deck::Heater& heater : deck_.heaters)
    may = may || is_ahead(heater.start) || is_ahead(heater.end.value_or(0));
  for (const deck::Defect& defect : deck_.magnet.defects) may = may || is_ahead(defect.start);
  const double full_current = std::max(of_netlist_, current_of(deck_.source).swing(deck_.time.end));
  for (const WindingReading& pancake : state.readings.pancakes)
    may = may || pancake.critical_current.value < full_current;
  return may;
}

// The first kelvins of a quench are not all of its rise. But it may recover or be dumped, so its rate is trusted only
// for a harmless part of the way, unless the supply forces it on. A heater is sure to go on to its end.
Expected Outlook::after(const History& history, double peak_rise) const {
  constexpr double least_released = 0.1;  // Of the stored energy
  constexpr double harmless = 0.25;       // Of the way to the critical temperature
  const State &now = history.front(), &before = history.back();
  const double slope = now.time > before.time ? (now.peak_rise - before.peak_rise) / (now.time - before.time) : 0;
  const double ahead = std::min(deck_.time.end - now.time, now.time), start = deck_.cooling.temperature;
  Expected expected;
  expected.is_forced = is_forced();
  const double most = expected.is_forced ? std::min(deck_.time.stop_at_temperature.value_or(HUGE_VAL), 400.0) - start
                                         : harmless * (critical_temperature - start);
  expected.rise = std::max({peak_rise, now.peak_rise, least_rise, std::min(now.peak_rise + slope * ahead, most)});
  for (const deck::Heater& heater : deck_.heaters) {
    const double left = std::min(heater.end.value_or(HUGE_VAL), deck_.time.end) - now.time;
    if (now.time > heater.start && left > 0)
      expected.rise = std::max(expected.rise, std::min(now.peak_rise + slope * left, harmless * critical_temperature));
  }
  if (may_quench(now)) expected.released = least_released * now.magnetic_energy;
  if (expected.is_forced) {
    expected.forced_heat =
        std::min(ahead * (now.losses.winding + now.losses.contact), heat_capacity_ * (expected.rise - now.peak_rise));
  }
  return expected;
}

}  // namespace volute
