#include "src/observers/energy_ledger.hpp"

#include <algorithm>
#include <cmath>

namespace volute {

void EnergyLedger::observe(const State& before, const State& after, Record& record) {
  Summary& s = record.summary;
  const auto integral = [&](double first, double last) { return (after.time - before.time) * (first + last) / 2; };
  const auto [voltage, supply_voltage] =
      after.starting_voltages.value_or(std::array{before.voltage, before.supply_voltage});
  s.supplied_energy += integral(voltage * before.current, after.voltage * after.current);
  s.background_energy -= (after.background - before.background) * (before.moment + after.moment) / 2;
  s.winding_energy += integral(before.losses.winding, after.losses.winding);
  s.contact_energy += integral(before.losses.contact, after.losses.contact);
  s.terminal_energy += integral(before.losses.terminal, after.losses.terminal);
  s.resistor_energy +=
      after.supply.resistance * integral(before.current * before.current, after.current * after.current);
  s.heater_energy += integral(after.heater_power, after.heater_power);
  const double from_supply = integral(supply_voltage * before.current, after.supply_voltage * after.current);
  if (after.supply.breaking && from_supply < 0) {  // A breaker only takes; what still flows in comes from the supply
    s.breaker_energy -= from_supply;
  } else {
    s.source_energy += from_supply;
  }

  const double supplied = s.source_energy + s.background_energy;
  const double stored = after.magnetic_energy + after.supply.inductance * after.current * after.current / 2;
  const double lost = s.winding_energy + s.contact_energy + s.terminal_energy + s.resistor_energy + s.breaker_energy;
  record.largest_energy = std::max({record.largest_energy, std::abs(supplied), stored, lost});
  record.largest_imbalance = std::max(record.largest_imbalance, std::abs(supplied - stored - lost));
  s.energy_balance_error = record.largest_energy > 0 ? record.largest_imbalance / record.largest_energy : 0;
}

}  // namespace volute
