#include "src/solver/circuit.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/text/strings.hpp"

namespace volute {

Circuit::Circuit(const deck::Deck& deck, const Netlist& netlist, RunState& run)
    : netlist_(netlist), run_(run), state_(run.circuit), detectors_(deck, run) {
  state_.conduction.resize(netlist.size());
  state_.acted_at.resize(netlist.size(), HUGE_VAL);
  state_.opening_current.resize(netlist.size());
  run.control.branch_peaks.resize(netlist.size());
  State& first = run.history.front();
  first.conduction = state_.conduction;
  if (!first.branches.currents.empty()) return;
  first.branches.currents.resize(netlist.size());
  for (const Branch& branch : netlist.branches) first.branches.voltages.push_back(branch.initial_voltage);
}

std::vector<Setting> Circuit::settings(double time) const {
  std::vector<Setting> settings;
  for (int b = 0; b < netlist_.size(); ++b) {
    const Branch& branch = netlist_.branches[b];
    const bool has_acted = std::isfinite(state_.acted_at[b]);
    Setting& own = settings.emplace_back(Setting{branch.source(time), branch.ohms(time),
                                                 has_acted ? branch.opens.has_value() : branch.closes.has_value()});
    if (state_.opening_current[b] != 0 && !is_due(next_move(b), time))
      own.current = state_.opening_current[b] * (next_move(b) - time) / (next_move(b) - state_.acted_at[b]);
  }
  return settings;
}

bool Circuit::has_opened() const {
  for (int b = 0; b < netlist_.size(); ++b) {
    if (netlist_.branches[b].opens && std::isfinite(state_.acted_at[b])) return true;
  }
  return false;
}

bool Circuit::is_detecting() const { return !std::isfinite(state_.detected_at) && !(netlist_.is_loop && has_opened()); }

double Circuit::next_move(int branch) const {
  const Branch& own = netlist_.branches[branch];
  if (!std::isfinite(state_.acted_at[branch])) return own.acts_at(state_.detected_at);
  return state_.opening_current[branch] != 0 ? state_.acted_at[branch] + own.opening_time.value_or(0) : HUGE_VAL;
}

double Circuit::deadline() const {
  double next = is_detecting() ? detectors_.deadline() : HUGE_VAL;
  for (int b = 0; b < netlist_.size(); ++b) next = std::min(next, next_move(b));
  return next;
}

bool Circuit::sees_event(const State& state) const {
  return (is_detecting() && detectors_.see_event(state)) ||
         (state.time > now() && state.conduction != state_.conduction);
}

Event Circuit::event(const char* kind, std::string words) const {
  return {now(), kind, std::move(words), run_.now().current};
}

// A supply's voltage is continuous where it reaches its limit, and jumps where it leaves it.
bool Circuit::follow(const Conduction& conduction, std::vector<Event>& events) {
  bool is_corner = false;
  for (int b = 0; b < netlist_.size(); ++b) {
    if (conduction[b] == state_.conduction[b]) continue;
    const Branch& branch = netlist_.branches[b];
    const std::string name = text::in_quotes(branch.name);
    is_corner = is_corner || branch.kind == ElementKind::diode || state_.conduction[b] != 0;
    if (branch.kind == ElementKind::diode) {
      events.push_back(conduction[b] != 0 ? event("diode_on", "the diode " + name + " began to conduct")
                                          : event("diode_off", "the diode " + name + " stopped conducting"));
    } else if (conduction[b] != 0) {
      events.push_back(event("voltage_limit_reached",
                             fmt::format("the supply {}reached its limit of {:g} V", netlist_.is_loop ? "" : name + " ",
                                         conduction[b] * branch.voltage_limit.value_or(0))));
    } else {
      events.push_back(event("voltage_limit_left", netlist_.is_loop
                                                       ? "the current caught up with source.current"
                                                       : "the supply " + name + " caught up with its current"));
    }
  }
  state_.conduction = conduction;
  return is_corner;
}

std::optional<Event> Circuit::event_of_switch(int branch) const {
  const Branch& own = netlist_.branches[branch];
  if (!netlist_.is_loop) {
    return event(own.opens ? "switch_opened" : "switch_closed",
                 fmt::format("the switch {} {}", text::in_quotes(own.name), own.opens ? "opened" : "closed"));
  }
  if (branch == loop::breaker) {
    return event("supply_opened", netlist_.branches[loop::crowbar].resistance.empty()
                                      ? "the supply opened"
                                      : "the supply opened, and the crowbar took over");
  }
  if (branch != loop::dump_bypass) return std::nullopt;
  return event("dump_started",
               fmt::format("the dump resistor of {:g} Ohm took the current", netlist_.branches[loop::dump].ohms(0)));
}

void Circuit::move_switch(int branch, std::vector<Event>& events) {
  const Branch& own = netlist_.branches[branch];
  if (std::isfinite(state_.acted_at[branch])) {
    state_.opening_current[branch] = 0;
    events.push_back(event("circuit_open",
                           fmt::format("{} had brought the current to 0",
                                       netlist_.is_loop ? "the breaker" : "the switch " + text::in_quotes(own.name))));
    return;
  }
  state_.acted_at[branch] = now();
  if (const std::optional<Event> told = event_of_switch(branch)) events.push_back(*told);
  const std::vector<double>& currents = run_.now().branches.currents;
  Network network(netlist_, settings(now()), state_.conduction);
  if (own.opens && !network.can_keep(currents)) state_.opening_current[branch] = currents[branch];
  for (int b = 0; b < netlist_.size(); ++b) {  // A supply that is cut off has not caught up
    if (netlist_.branches[b].kind == ElementKind::supply) state_.conduction[b] = network.conduction()[b];
  }
  follow(network.conduction(), events);
}

bool Circuit::react(std::vector<Event>& events) {
  const bool is_corner = follow(run_.now().conduction, events);
  if (is_detecting()) detectors_.watch(events);
  return operate_switches(events) || is_corner;
}

// Those that close come first, since they may give the others' currents a way.
bool Circuit::operate_switches(std::vector<Event>& events) {
  bool has_moved = false;
  for (const bool opens : {false, true}) {
    for (int b = 0; b < netlist_.size(); ++b) {
      while (netlist_.branches[b].opens.has_value() == opens && is_due(next_move(b), now()))
        move_switch(b, events), has_moved = true;
    }
  }
  return has_moved;
}

}  // namespace volute
