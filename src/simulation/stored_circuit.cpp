#include "src/simulation/stored_circuit.hpp"

#include "io/files/errors.hpp"

namespace volute {
namespace {

using Reals = std::vector<double>;

void restore_loop(const Checkpoint& checkpoint, RunState& run) {
  enum Stage { supplying, crowbar, dumping, opening };  // And then open
  const auto stage = static_cast<int>(checkpoint.number("circuit_stage"));
  const bool has_resistors = stage == crowbar || stage == dumping;
  CircuitState& circuit = run.circuit;
  circuit.conduction.assign(loop::count, 0);
  circuit.acted_at.assign(loop::count, HUGE_VAL);
  circuit.opening_current.assign(loop::count, 0);
  run.control.branch_peaks.assign(loop::count, checkpoint.number("peak_current"));
  if (stage == supplying) circuit.conduction[loop::supply] = static_cast<int>(checkpoint.number("circuit_at_limit"));
  if (stage != supplying) circuit.acted_at[loop::breaker] = checkpoint.number("opened_at");
  if (has_resistors) circuit.acted_at[loop::crowbar_switch] = circuit.acted_at[loop::breaker];
  if (stage == dumping) circuit.acted_at[loop::dump_bypass] = circuit.acted_at[loop::breaker];
  if (stage == opening) circuit.opening_current[loop::breaker] = checkpoint.number("opening_current");

  std::vector<int> carrying{loop::supply, loop::breaker};
  if (has_resistors)
    carrying = {loop::crowbar_switch, loop::crowbar, stage == dumping ? loop::dump : loop::dump_bypass};
  carrying.insert(carrying.end(), {loop::magnet, loop::inductor});
  for (std::size_t k = 0; k < run.history.size(); ++k) {
    State& state = run.history[k];
    state.branches = {Reals(loop::count), Reals(loop::count)};
    for (const int branch : carrying) state.branches.currents[branch] = state.current;
    state.branches.voltages[loop::magnet] = state.voltage;
    state.branches.voltages[stage == supplying ? loop::supply : loop::breaker] =
        -checkpoint.number("supply_voltage", k);
  }
}

}  // namespace

void store_circuit(const RunState& run, Checkpoint& checkpoint) {
  const std::pair<std::string, std::size_t> step{"step", run.history.size()},
      branch{"branch", run.circuit.conduction.size()};
  Reals currents, voltages;
  for (const State& state : run.history) {
    currents.insert(currents.end(), state.branches.currents.begin(), state.branches.currents.end());
    voltages.insert(voltages.end(), state.branches.voltages.begin(), state.branches.voltages.end());
  }
  checkpoint.put("branch_current", currents, "A", {step, branch});
  checkpoint.put("branch_voltage", voltages, "V", {step, branch});
  checkpoint.put("branch_peak", run.control.branch_peaks, "", {branch});
  checkpoint.put("branch_conduction", run.circuit.conduction, "", {branch});
  checkpoint.put("branch_acted_at", run.circuit.acted_at, "s", {branch});
  checkpoint.put("branch_opening_current", run.circuit.opening_current, "A", {branch});
}

void restore_circuit(const Checkpoint& checkpoint, RunState& run) {
  if (checkpoint.variables.count("circuit_stage") > 0) return restore_loop(checkpoint, run);
  run.circuit.conduction = checkpoint.get<std::vector<int>>("branch_conduction");
  const std::size_t count = run.circuit.conduction.size();
  if (count == 0) throw InputError("the checkpoint lacks branch_conduction.");
  const auto row = [&](const char* name, std::size_t step = 0) {
    Reals values(count);
    for (std::size_t b = 0; b < count; ++b) values[b] = checkpoint.number(name, step * count + b);
    return values;
  };
  run.control.branch_peaks = row("branch_peak");
  run.circuit.acted_at = row("branch_acted_at");
  run.circuit.opening_current = row("branch_opening_current");
  for (std::size_t k = 0; k < run.history.size(); ++k)
    run.history[k].branches = {row("branch_current", k), row("branch_voltage", k)};
}

}  // namespace volute
