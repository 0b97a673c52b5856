#include "src/simulation/stored_state.hpp"

#include <algorithm>
#include <type_traits>

#include "io/files/errors.hpp"
#include "src/simulation/stored_circuit.hpp"

namespace volute {
namespace {

// Each table calls visit(name, units, member), for writing and for reading.

template <class MaybeConstState, class Visit>
void for_step_numbers(MaybeConstState& state, const Visit& visit) {
  visit("time", "s", state.time);
  visit("current", "A", state.current);
  visit("voltage", "V", state.voltage);
  visit("background_field", "T", state.background);
  visit("winding_loss", "W", state.losses.winding);
  visit("contact_loss", "W", state.losses.contact);
  visit("terminal_loss", "W", state.losses.terminal);
  visit("magnetic_energy", "J", state.magnetic_energy);
  visit("moment", "A m2", state.moment);
}

template <class MaybeConstRun, class Visit>
void for_run_numbers(MaybeConstRun& run, const Visit& visit) {
  visit("next_step", "s", run.control.next_step);
  visit("peak_energy", "J", run.control.peaks.energy);
  visit("peak_loss", "W", run.control.peaks.power);
  visit("peak_rise", "K", run.control.peaks.rise);
  visit("peak_reach", "1", run.control.peak_reach);
  visit("cautious_steps", "", run.control.cautious_steps);
  visit("at_corner", "", run.control.at_corner);
  visit("detected_at", "s", run.circuit.detected_at);
}

template <class MaybeConstRecord, class Visit>
void for_record_numbers(MaybeConstRecord& record, const Visit& visit) {
  visit("largest_energy", "J", record.largest_energy);
  visit("largest_imbalance", "J", record.largest_imbalance);
  visit("largest_current", "A", record.largest_current);
  visit("last_output_time", "s", record.last_output_time);
  visit("last_frame_time", "s", record.last_frame_time);
  visit("framed_rise", "K", record.framed_rise);
  auto& errors = record.errors;
  for (const auto& [d, name] : {std::pair(0, "turns"), std::pair{1, "azimuthal"}, std::pair{2, "axial"}}) {
    visit((std::string("error.rise.") + name).c_str(), "K", errors.rise[d]);
    visit((std::string("error.rise_share.") + name).c_str(), "1", errors.rise_share[d]);
    visit((std::string("error.heat_of_fronts.") + name).c_str(), "J", errors.heat_of_fronts[d]);
    visit((std::string("error.heat.") + name).c_str(), "J", errors.heat[d]);
    visit((std::string("error.heat_at_peak.") + name).c_str(), "1", errors.heat_at_peak[d]);
  }
  visit("error.judged_heat", "J", errors.judged_heat);
  visit("error.judged_until", "s", errors.judged_until);
  visit("error.hysteresis", "J", errors.hysteresis);
  visit("error.has_quenched", "", errors.quench.has_begun);
  visit("error.quenched_at", "s", errors.quench.paced_until);
  visit("error.growth_time", "s", errors.quench.growth_time);
  visit("error.peak_loss", "W", errors.quench.peak_loss);
  visit("error.supplied_loss", "W", errors.quench.supplied_loss);
  visit("error.last_loss", "W", errors.quench.last_loss);
  visit("error.level_loss", "W", errors.quench.level_loss);
  visit("error.level_since", "s", errors.quench.level_since);
  visit("error.stall", "s", errors.quench.stall);
  visit("error.heating_time", "s", errors.quench.heating_time);
  visit("error.peak_rise", "K", errors.peak_rise);
  visit("error.screening", "T", errors.screening);
  visit("error.screening_field", "T", errors.screening_field);
  visit("error.own_field", "T", errors.own_field);
  visit("error.drive", "1", errors.drive);
  visit("error.stress", "Pa", errors.stress);
  visit("error.saturated_stress", "Pa", errors.saturated_stress);
}

/// Adds each number to its variable. Counts, flags and choices are whole numbers.
auto writer(Checkpoint& checkpoint, const Checkpoint::Dimensions& dimensions) {
  return [&checkpoint, dimensions](const char* name, const char* units, auto member) {
    using Stored = std::conditional_t<std::is_same_v<decltype(member), double>, double, int>;
    std::vector<Stored> values = checkpoint.get<std::vector<Stored>>(name);
    values.push_back(static_cast<Stored>(member));
    checkpoint.put(name, values, units, dimensions);
  };
}

auto reader(const Checkpoint& checkpoint, std::size_t index) {
  return [&checkpoint, index](const char* name, const char* /*units*/, auto& member) {
    using Member = std::decay_t<decltype(member)>;
    using Stored = std::conditional_t<std::is_same_v<Member, double>, double, int>;
    member = static_cast<Member>(static_cast<Stored>(checkpoint.number(name, index)));
  };
}

}  // namespace

Checkpoint store(const RunState& run, const Record& record, const Systems& systems) {
  Checkpoint checkpoint;
  const std::size_t steps = run.history.size();
  std::vector<double> port_currents;
  for (const State& state : run.history) {
    for_step_numbers(state, writer(checkpoint, {{"step", steps}}));
    for (const double current : to_host(systems.magnetic.form.without_coils(state.h).port_currents))
      port_currents.push_back(current);
  }
  for_run_numbers(run, writer(checkpoint, {}));
  for_record_numbers(record, writer(checkpoint, {}));
  const State& now = run.now();
  checkpoint.put("port_current", port_currents, "A", {{"step", steps}, {"port", port_currents.size() / steps}});
  store_circuit(run, checkpoint);
  checkpoint.put("probe_value", now.readings.probes, "", {{"probe", now.readings.probes.size()}});
  checkpoint.put("above_since", run.circuit.above_since, "s", {{"detector", run.circuit.above_since.size()}});
  checkpoint.put("settling_steps", std::vector{run.control.settling_steps});
  checkpoint.put("enthalpy", std::vector{total_enthalpy(now, systems.ranks)}, "J");
  store_fields(run.history, systems, checkpoint);
  return checkpoint;
}

void share(const Communicator& ranks, Checkpoint& checkpoint, bool with_fields) {
  std::vector<std::string> names;
  for (const auto& entry : checkpoint.variables) {
    if (with_fields || !is_field(entry.first)) names.push_back(entry.first);
  }
  names.resize(ranks.of_root(names.size()));
  for (std::string& name : names) {
    ranks.broadcast(name);
    Checkpoint::Variable& variable = checkpoint.variables[name];
    ranks.broadcast(variable.units);
    variable.dimensions.resize(ranks.of_root(variable.dimensions.size()));
    for (auto& [dimension, size] : variable.dimensions) {
      ranks.broadcast(dimension);
      size = ranks.of_root(size);
    }
    Checkpoint::Values& values = variable.values;
    const std::array<Checkpoint::Values, 3> empty{std::vector<double>(), std::vector<int>(), std::string()};
    const std::size_t type = ranks.of_root(values.index());
    if (!ranks.is_root()) values = empty.at(type);
    std::visit([&](auto& items) { ranks.broadcast(items); }, values);
  }
}

RunState restore_numbers(const Checkpoint& checkpoint) {
  RunState run;
  run.history.resize(std::max<std::size_t>(1, checkpoint.get<std::vector<double>>("time").size()));
  for (std::size_t k = 0; k < run.history.size(); ++k) for_step_numbers(run.history[k], reader(checkpoint, k));
  for_run_numbers(run, reader(checkpoint, 0));
  if (const auto& steps = checkpoint.get<std::vector<int>>("settling_steps"); !steps.empty())
    run.control.settling_steps = steps[0];
  restore_circuit(checkpoint, run);
  run.circuit.above_since = checkpoint.get<std::vector<double>>("above_since");
  return run;
}

Record restore_record(const Checkpoint& checkpoint) {
  Record record{parse_summary(checkpoint.get<std::string>("summary"), "the checkpoint's summary")};
  for_record_numbers(record, [&](const char* name, const char* units, auto& member) {
    if (checkpoint.variables.count(name) > 0) reader(checkpoint, 0)(name, units, member);  // Earlier formats lack some
  });
  if (checkpoint.variables.count("last_frame_time") == 0) {  // Before format 3
    record.last_frame_time = record.last_output_time;
    record.errors.judged_until = checkpoint.number("time");
  }
  return record;
}

// The latest comes last, so that the conductors hold it.
void complete_history(History& history, const Checkpoint& checkpoint, const std::vector<NumberedFields>& fields,
                      const Model& model, const Netlist& netlist, const Systems& systems, StepSolver& solver) {
  const auto scatter = [&](const std::vector<double>& whole, const FieldNumbering& field, std::vector<int> numbers) {
    for (int& number : numbers) number = model.is_spread ? field.keys[number][0] : number;
    return to_device("state::stored", systems.ranks.ask(
                                          numbers, [](int) { return 0; }, [&](int number) { return whole[number]; }));
  };
  const NumberedFields none;
  for (std::size_t k = history.size(); k-- > 0;) {
    const NumberedFields& whole = systems.ranks.is_root() ? fields[k] : none;
    State& state = history[k];
    state.h = {scatter(whole.unknowns, model.magnetic, systems.magnetic_numbers),
               netlist.port_currents(state.branches.currents)};
    state.rise = scatter(whole.rise, model.thermal, systems.thermal_numbers);
    solver.complete(state);
  }
  // A voltage probe reads dH/dt, which does not follow from one state.
  if (const auto& probes = checkpoint.get<std::vector<double>>("probe_value"); !probes.empty())
    history.front().readings.probes = probes;
}

}  // namespace volute
