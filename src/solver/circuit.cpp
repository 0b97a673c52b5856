#include "src/solver/circuit.hpp"

#include <fmt/format.h>

#include "io/text/strings.hpp"

namespace volute {
namespace {

void note(std::vector<Event>& events, const State& state, const char* kind, const std::string& words) {
  events.push_back({state.time, kind, words, state.drive.current});
}

}  // namespace

Circuit::Circuit(const deck::Deck& deck)
    : given_(deck.physics == deck::Physics::thermal ? deck::Circuit{} : deck.circuit.value_or(deck::Circuit{})),
      above_since_(given_.detection.size(), HUGE_VAL) {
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
  if (stage_ == Stage::supplying) return {given_.voltage_limit.value_or(HUGE_VAL), 0, given_.series_inductance};
  if (stage_ >= Stage::opening) return {HUGE_VAL, 0, given_.series_inductance};
  return {0,
          given_.crowbar_resistance.value_or(0) + (stage_ == Stage::dumping ? given_.dump_resistance.value_or(0) : 0),
          given_.series_inductance};
}

double Circuit::current(double time, double wanted) const {
  if (stage_ == Stage::supplying) return wanted;
  return stage_ == Stage::opening && !is_due(next_switch(), time)
             ? opening_current_ * (1 - (time - opened_at_) / given_.opening_time)
             : 0;
}

double Circuit::next_switch() const {
  if (stage_ == Stage::supplying)
    return std::min(given_.open_at.value_or(HUGE_VAL), detected_at_ + given_.protection_delay);
  if (stage_ == Stage::opening) return opened_at_ + given_.opening_time;
  return stage_ == Stage::crowbar && given_.dump_resistance ? opened_at_ + given_.dump_delay : HUGE_VAL;
}

double Circuit::deadline() const {
  double next = next_switch();
  for (std::size_t d = 0; d < detectors_.size() && detecting(); ++d) {
    const Detector& detector = detectors_[d];
    next =
        std::min(next, is_due(detector.start, now_) ? above_since_[d] + detector.discrimination_time : detector.start);
  }
  return next;
}

bool Circuit::is_above(const Detector& detector, const State& state) const {
  const std::vector<double>& probes = state.readings.probes;
  const double voltage =
      (detector.plus < 0 ? state.voltage : probes[detector.plus]) - (detector.less < 0 ? 0 : probes[detector.less]);
  return std::abs(voltage) > detector.threshold;
}

bool Circuit::sees_change(const State& state) const {
  for (std::size_t d = 0; d < detectors_.size() && detecting(); ++d) {
    if (is_due(detectors_[d].start, now_) && is_above(detectors_[d], state) != std::isfinite(above_since_[d]))
      return true;
  }
  return stage_ == Stage::supplying && state.at_limit != at_limit_;
}

void Circuit::detect(const State& state, std::vector<Event>& events) {
  for (std::size_t d = 0; d < detectors_.size() && detecting(); ++d) {
    const Detector& detector = detectors_[d];
    if (!is_due(detector.start, now_)) continue;
    const bool above = is_above(detector, state);
    if (above != std::isfinite(above_since_[d])) {
      above_since_[d] = above ? now_ : HUGE_VAL;
      note(events, state, above ? "threshold_exceeded" : "threshold_cleared",
           fmt::format("{} {} {:g} V", detector.label, above ? "passed" : "fell back below", detector.threshold));
    }
    if (!is_due(above_since_[d] + detector.discrimination_time, now_)) continue;
    detected_at_ = now_;
    note(events, state, "quench_detected",
         fmt::format("a quench was detected: {} had been above {:g} V for {:g} s", detector.label, detector.threshold,
                     detector.discrimination_time));
  }
}

void Circuit::switch_over(const State& state, std::vector<Event>& events) {
  if (stage_ == Stage::supplying) {
    opened_at_ = now_;
    opening_current_ = state.drive.current;
    stage_ = given_.crowbar_resistance || given_.dump_resistance ? Stage::crowbar : Stage::opening;
    note(events, state, "supply_opened",
         given_.crowbar_resistance ? "the supply opened, and the crowbar took over" : "the supply opened");
  } else if (stage_ == Stage::crowbar) {
    stage_ = Stage::dumping;
    note(events, state, "dump_started",
         fmt::format("the dump resistor of {:g} Ohm took the current", given_.dump_resistance.value_or(0)));
  } else {
    stage_ = Stage::open;
    note(events, state, "circuit_open", "the breaker had brought the current to 0");
  }
}

bool Circuit::accept(const State& state, std::vector<Event>& events) {
  now_ = state.time;
  bool corner = false;
  if (stage_ == Stage::supplying && state.at_limit != at_limit_) {
    // The voltage is continuous where it reaches its limit, and jumps where it leaves it.
    corner = at_limit_ != 0;
    at_limit_ = state.at_limit;
    note(events, state, at_limit_ != 0 ? "voltage_limit_reached" : "voltage_limit_left",
         at_limit_ != 0 ? fmt::format("the supply reached its limit of {:g} V", state.supply_voltage)
                        : "the current caught up with source.current");
  }
  detect(state, events);
  return catch_up(state, events) || corner;
}

bool Circuit::catch_up(const State& state, std::vector<Event>& events) {
  const Stage before = stage_;
  while (is_due(next_switch(), now_)) switch_over(state, events);
  return stage_ != before;
}

void Circuit::keep(Archive& archive) {
  int stage = static_cast<int>(stage_);
  archive.keep("circuit", stage, at_limit_, now_, detected_at_, opened_at_, opening_current_);
  archive.keep("circuit.above_since", above_since_);
  stage_ = static_cast<Stage>(stage);
  above_since_.resize(detectors_.size(), HUGE_VAL);
}

bool Circuit::has_acted(Archive& archive) {
  Circuit circuit{deck::Deck{}};
  circuit.keep(archive);
  std::vector<double> since;
  archive.keep("circuit.above_since", since);
  return !circuit.detecting() ||
         std::any_of(since.begin(), since.end(), [](double time) { return std::isfinite(time); });
}

}  // namespace volute
