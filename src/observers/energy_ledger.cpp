#include "src/observers/energy_ledger.hpp"

#include <algorithm>
#include <cmath>

namespace volute {

Ledger::Ledger(Summary& summary, std::vector<double> watched) : summary_(summary), watched_(std::move(watched)) {
  std::sort(watched_.begin(), watched_.end());
  watched_.erase(std::unique(watched_.begin(), watched_.end()), watched_.end());
}

void Ledger::start(const SeriesRow& first) {
  last_ = first;
  last_supply_voltage_ = first.voltage;
  summary_.initial_temperature = summary_.max_temperature = first.max_temperature;
}

void Ledger::keep(Archive& archive) {
  archive.keep("ledger", last_.time, last_.current, last_.voltage, last_.max_temperature, last_.winding_loss,
               last_.contact_loss, last_.terminal_loss, last_supply_voltage_, largest_energy_, largest_imbalance_);
}

void Ledger::add(const SeriesRow& row, const Surroundings& around) {
  Summary& s = summary_;
  const double half_step = (row.time - last_.time) / 2;
  s.supplied_energy += half_step * (row.voltage * row.current + last_.voltage * last_.current);
  s.winding_energy += half_step * (row.winding_loss + last_.winding_loss);
  s.contact_energy += half_step * (row.contact_loss + last_.contact_loss);
  s.terminal_energy += half_step * (row.terminal_loss + last_.terminal_loss);
  const double from_supply = half_step * (around.supply_voltage * row.current + last_supply_voltage_ * last_.current);
  if (around.breaking && from_supply < 0)  // A breaker only takes; what still flows in comes from the supply
    s.breaker_energy -= from_supply;
  else
    s.source_energy += from_supply;
  s.resistor_energy += half_step * around.resistance * (row.current * row.current + last_.current * last_.current);
  s.heater_energy += 2 * half_step * around.heater_power;
  const double lost = s.winding_energy + s.contact_energy + s.terminal_energy + s.resistor_energy + s.breaker_energy;
  const double supplied = s.source_energy + s.background_energy;
  const double stored = row.magnetic_energy + around.inductance * row.current * row.current / 2;
  largest_energy_ = std::max({largest_energy_, std::abs(supplied), stored, lost});
  largest_imbalance_ = std::max(largest_imbalance_, std::abs(supplied - stored - lost));
  s.energy_balance_error = largest_energy_ > 0 ? largest_imbalance_ / largest_energy_ : 0;

  for (const double temperature : watched_) {
    const auto is_noted = [&](const Crossing& crossing) { return crossing.temperature == temperature; };
    if (temperature <= last_.max_temperature || temperature > row.max_temperature ||
        std::any_of(s.crossings.begin(), s.crossings.end(), is_noted))
      continue;
    const double part = (temperature - last_.max_temperature) / (row.max_temperature - last_.max_temperature);
    s.crossings.push_back({temperature, last_.time + part * (row.time - last_.time),
                           last_.current + part * (row.current - last_.current)});
  }
  s.max_temperature = std::max(s.max_temperature, row.max_temperature);
  s.end_time = row.time;
  ++s.steps;
  last_ = row;
  last_supply_voltage_ = around.supply_voltage;
}

}  // namespace volute
