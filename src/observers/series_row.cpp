#include "src/observers/series_row.hpp"

namespace volute {

SeriesRow series_row(const deck::Deck& deck, const State& state) {
  const Readings& readings = state.readings;
  SeriesRow row{state.time,
                state.current,
                state.voltage,
                readings.central_field,
                deck.cooling.temperature + state.peak_rise,
                state.losses.winding,
                state.losses.contact,
                state.losses.terminal,
                state.magnetic_energy};
  for (std::size_t i = 0; i < deck.probes.size(); ++i)
    row.further.emplace_back(deck.probes[i].column(), readings.probes[i]);
  if (deck.circuit && (deck.circuit->voltage_limit || deck.circuit->series_inductance > 0))
    row.further.emplace_back("supply_voltage_V", state.supply_voltage);
  if (const auto& cooler = deck.cooling.cryocooler) {
    const bool has_heat = deck.physics != deck::Physics::magnetic;
    row.further.emplace_back("cold_mass_K", readings.cold_mass);
    row.further.emplace_back("cooler_load_W", has_heat ? readings.cooler_load + cooler->static_load : 0);
  }
  Trough least;
  for (const WindingReading& pancake : readings.pancakes) least.lower(pancake.margin);
  if (!readings.pancakes.empty()) row.further.emplace_back("current_margin", margin_or_none(least));
  return row;
}

}  // namespace volute
