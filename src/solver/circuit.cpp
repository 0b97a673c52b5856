#include "src/solver/circuit.hpp"

#include <fmt/format.h>

#include "io/text/strings.hpp"

namespace volute {
namespace {

void note(std::vector<Event>& events, const State& state, const char* kind, const std::string& words) {
  events.push_back({state.time, kind, words, state.current});
}

}  // namespace

Circuit::Circuit(const deck::Deck& deck, RunState& run)
    : given_(deck.physics == deck::Physics::thermal ? deck::Circuit{} : deck.circuit.value_or(deck::Circuit{})),
      run_(run),
      state_(run.circuit) {
  state_.above_since.resize(given_.detection.size(), HUGE_VAL);
  const auto index_of = [&](const std::string& name) {
    const auto found = std::find_if(deck.probes.begin(), deck.probes.end(),
                                    [&](const deck::Probe& probe) { return probe.name == name; });
    return found == deck.probes.end() ? -1 : static_cast<int>(found - deck.probes.begin());
  };
  for (const deck::Detector& each : given_.detection) {
    std::string label = each.probe.empty() ? "the magnet's voltage" : "the voltage " + text::in_quotes(each.probe);
    if (!each.minus.empty()) label += " less " + text::in_quotes(each.minus);
    detectors_.push_back({each, index_of(each.probe), index_of(each.minus), label});
  }
}

Supply Circuit::supply() const {
  if (state_.stage == Stage::supplying) return {given_.voltage_limit.value_or(HUGE_VAL), 0, given_.series_inductance};
  if (state_.stage >= Stage::opening) return {HUGE_VAL, 0, given_.series_inductance, true};
  return {
      0,
      given_.crowbar_resistance.value_or(0) + (state_.stage == Stage::dumping ? given_.dump_resistance.value_or(0) : 0),
      given_.series_inductance};
}

double Circuit::current(double time, double wanted) const {
  if (state_.stage == Stage::supplying) return wanted;
  return state_.stage == Stage::opening && !is_due(next_switch(), time)
             ? state_.opening_current * (1 - (time - state_.opened_at) / given_.opening_time)
             : 0;
}

double Circuit::next_switch() const {
  if (state_.stage == Stage::supplying)
    return std::min(given_.open_at.value_or(HUGE_VAL), state_.detected_at + given_.protection_delay);
  if (state_.stage == Stage::opening) return state_.opened_at + given_.opening_time;
  return state_.stage == Stage::crowbar && given_.dump_resistance ? state_.opened_at + given_.dump_delay : HUGE_VAL;
}

double Circuit::deadline() const {
  double next = next_switch();
  for (std::size_t d = 0; d < detectors_.size() && detecting(); ++d) {
    const Detector& detector = detectors_[d];
    next = std::min(
        next, is_due(detector.start, now()) ? state_.above_since[d] + detector.discrimination_time : detector.start);
  }
  return next;
}

bool Circuit::is_above(const Detector& detector, const State& state) const {
  const std::vector<double>& probes = state.readings.probes;
  const double voltage =
      (detector.plus < 0 ? state.voltage : probes[detector.plus]) - (detector.less < 0 ? 0 : probes[detector.less]);
  return std::abs(voltage) > detector.threshold;
}

bool Circuit::sees_event(const State& state) const {
  for (std::size_t d = 0; d < detectors_.size() && detecting(); ++d) {
    if (is_due(detectors_[d].start, now()) && is_above(detectors_[d], state) != std::isfinite(state_.above_since[d]))
      return true;
  }
  return state_.stage == Stage::supplying && state.at_limit != state_.at_limit;
}

void Circuit::detect(const State& state, std::vector<Event>& events) {
  for (std::size_t d = 0; d < detectors_.size() && detecting(); ++d) {
    const Detector& detector = detectors_[d];
    if (!is_due(detector.start, now())) continue;
    const bool above = is_above(detector, state);
    if (above != std::isfinite(state_.above_since[d])) {
      state_.above_since[d] = above ? now() : HUGE_VAL;
      note(events, state, above ? "threshold_exceeded" : "threshold_cleared",
           fmt::format("{} {} {:g} V", detector.label, above ? "passed" : "fell back below", detector.threshold));
    }
    if (!is_due(state_.above_since[d] + detector.discrimination_time, now())) continue;
    state_.detected_at = now();
    note(events, state, "quench_detected",
         fmt::format("a quench was detected: {} had been above {:g} V for {:g} s", detector.label, detector.threshold,
                     detector.discrimination_time));
  }
}

void Circuit::switch_over(const State& state, std::vector<Event>& events) {
  if (state_.stage == Stage::supplying) {
    state_.opened_at = now();
    state_.opening_current = state.current;
    state_.stage = given_.crowbar_resistance || given_.dump_resistance ? Stage::crowbar : Stage::opening;
    note(events, state, "supply_opened",
         given_.crowbar_resistance ? "the supply opened, and the crowbar took over" : "the supply opened");
  } else if (state_.stage == Stage::crowbar) {
    state_.stage = Stage::dumping;
    note(events, state, "dump_started",
         fmt::format("the dump resistor of {:g} Ohm took the current", given_.dump_resistance.value_or(0)));
  } else {
    state_.stage = Stage::open;
    note(events, state, "circuit_open", "the breaker had brought the current to 0");
  }
}

bool Circuit::react(std::vector<Event>& events) {
  const State& state = run_.now();
  bool corner = false;
  if (state_.stage == Stage::supplying && state.at_limit != state_.at_limit) {
    // The voltage is continuous where it reaches its limit, and jumps where it leaves it.
    corner = state_.at_limit != 0;
    state_.at_limit = state.at_limit;
    note(events, state, state_.at_limit != 0 ? "voltage_limit_reached" : "voltage_limit_left",
         state_.at_limit != 0 ? fmt::format("the supply reached its limit of {:g} V", state.supply_voltage)
                              : "the current caught up with source.current");
  }
  detect(state, events);
  return operate_switches(events) || corner;
}

bool Circuit::operate_switches(std::vector<Event>& events) {
  const Stage before = state_.stage;
  while (is_due(next_switch(), now())) switch_over(run_.now(), events);
  return state_.stage != before;
}

}  // namespace volute
