#include "src/observers/energy_ledger.hpp"

#include <algorithm>
#include <cmath>

namespace volute {

void EnergyLedger::observe(const State& before, const State& after, Record& record) {
  Summary& s = record.summary;
  const auto integral = [&](double first, double last) { return (after.time - before.time) * (first + last) / 2; };
  s.background_energy -= (after.background - before.background) * (before.moment + after.moment) / 2;
  s.winding_energy += integral(before.losses.winding, after.losses.winding);
  s.contact_energy += integral(before.losses.contact, after.losses.contact);
  s.terminal_energy += integral(before.losses.terminal, after.losses.terminal);
  s.plate_energy += integral(before.readings.plate_loss, after.readings.plate_loss);
  s.overband_energy += integral(before.readings.overband_loss, after.readings.overband_loss);
  s.heater_energy += integral(after.heater_power, after.heater_power);
  const double tilting =
      after.tilt_fields.empty() ? 0 : s.mechanics["tilt_energy_J"] += integral(before.tilt_power, after.tilt_power);

  const BranchValues &start = after.starting_branches ? *after.starting_branches : before.branches,
                     &end = after.branches;
  double stored = after.magnetic_energy + after.coil_energy + tilting, charged = 0;
  s.circuit.resize(netlist_.is_loop ? 0 : netlist_.size());
  for (int b = 0; b < netlist_.size(); ++b) {
    const Branch& branch = netlist_.branches[b];
    const double first = start.currents[b], last = end.currents[b];
    const double heat = integral(branch.ohms(before.time) * first * first, branch.ohms(after.time) * last * last);
    const double taken =
        branch.kind == ElementKind::resistor ? heat : integral(start.voltages[b] * first, end.voltages[b] * last);
    if (branch.kind == ElementKind::magnet) s.supplied_energy += taken;
    if (branch.kind == ElementKind::coil) s.coil_energy += heat;
    if (branch.kind == ElementKind::resistor) s.resistor_energy += heat;
    if (branch.kind == ElementKind::diode) s.diode_energy += taken;
    // A switch only takes; what still flows in while it opens comes from the supply.
    if (branch.kind == ElementKind::contactor && taken > 0) s.breaker_energy += taken;
    if (branch.kind == ElementKind::supply || (branch.kind == ElementKind::contactor && taken < 0))
      s.source_energy -= taken;
    stored += (branch.inductance * last * last + branch.capacitance * end.voltages[b] * end.voltages[b]) / 2;
    charged += branch.capacitance * branch.initial_voltage * branch.initial_voltage / 2;
    if (!netlist_.is_loop)
      s.circuit[b] = {branch.name, deck::element_kinds()[static_cast<int>(branch.kind)], branch.between,
                      s.circuit[b].energy + taken};
  }

  const double supplied = s.source_energy + s.background_energy + charged;
  const double lost = s.winding_energy + s.contact_energy + s.terminal_energy + s.resistor_energy + s.breaker_energy +
                      s.diode_energy + s.coil_energy;
  record.largest_energy = std::max({record.largest_energy, std::abs(supplied), stored, lost});
  record.largest_imbalance = std::max(record.largest_imbalance, std::abs(supplied - stored - lost));
  s.energy_balance_error = record.largest_energy > 0 ? record.largest_imbalance / record.largest_energy : 0;
}

}  // namespace volute
