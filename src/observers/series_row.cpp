#include "src/observers/series_row.hpp"

#include <algorithm>

#include "src/model/fittings.hpp"

namespace volute {
namespace {

/// Once it has opened: that of the breaker in its place, or 0 if resistors are.
double supply_voltage_of(const deck::Circuit& circuit, const BranchValues& branches) {
  const bool has_resistors = circuit.crowbar_resistance || circuit.dump_resistance;
  return 0 - branches.voltages[loop::supply] - (has_resistors ? 0 : branches.voltages[loop::breaker]);
}

}  // namespace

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
    row.further.emplace_back("supply_voltage_V", supply_voltage_of(*deck.circuit, state.branches));
  if (const auto& cooler = deck.cooling.cryocooler) {
    const bool has_heat = deck.physics != deck::Physics::magnetic;
    row.further.emplace_back("cold_mass_K", readings.cold_mass);
    row.further.emplace_back("cooler_load_W", has_heat ? readings.cooler_load + cooler->static_load : 0);
  }
  Trough least;
  for (const WindingReading& pancake : readings.pancakes) least.lower(pancake.margin);
  if (!readings.pancakes.empty()) row.further.emplace_back("current_margin", margin_or_none(least));
  if (!deck.plates.empty()) row.further.emplace_back("plate_loss_W", readings.plate_loss);
  if (overbands_in(deck, deck.pancakes.size()) > 0) row.further.emplace_back("overband_loss_W", readings.overband_loss);
  for (std::size_t b = 0; b < deck.elements().size(); ++b) {
    const deck::Element& element = deck.elements()[b];
    const double voltage = state.branches.voltages[b];
    row.further.emplace_back(element.name + "_A", state.branches.currents[b]);
    row.further.emplace_back(element.name + "_V", element.kind == ElementKind::supply ? 0 - voltage : voltage);
  }
  return row;
}

std::vector<std::string> series_columns(const deck::Deck& deck) {
  const auto is_winding = [](const auto& block) { return block.second.kind == deck::BlockKind::winding; };
  State blank;
  blank.readings.probes.resize(deck.probes.size());
  blank.readings.pancakes.resize(deck.pancakes.size() +
                                 std::count_if(deck.mesh.blocks.begin(), deck.mesh.blocks.end(), is_winding));
  blank.branches.currents.resize(deck.elements().size() + loop::count);
  blank.branches.voltages = blank.branches.currents;
  const SeriesRow row = series_row(deck, blank);
  std::vector<std::string> names;
  for (const CsvCell& cell : row.cells()) names.emplace_back(cell.name);
  return names;
}

}  // namespace volute
