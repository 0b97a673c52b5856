#include "src/solver/detectors.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/text/strings.hpp"

namespace volute {

Detectors::Detectors(const deck::Deck& deck, RunState& run) : run_(run), state_(run.circuit) {
  const auto index_of = [&](const std::string& name) {
    const auto found = std::find_if(deck.probes.begin(), deck.probes.end(),
                                    [&](const deck::Probe& probe) { return probe.name == name; });
    return found == deck.probes.end() ? -1 : static_cast<int>(found - deck.probes.begin());
  };
  const bool is_live = deck.circuit && deck.physics != deck::Physics::thermal;
  for (const deck::Detector& each : is_live ? deck.circuit->detection : std::vector<deck::Detector>()) {
    std::string label = each.probe.empty() ? "the magnet's voltage" : "the voltage " + text::in_quotes(each.probe);
    if (!each.minus.empty()) label += " less " + text::in_quotes(each.minus);
    detectors_.push_back({each, index_of(each.probe), index_of(each.minus), label});
  }
  state_.above_since.resize(detectors_.size(), HUGE_VAL);
}

bool Detectors::Detector::is_above(const State& state) const {
  const std::vector<double>& probes = state.readings.probes;
  return std::abs((plus < 0 ? state.voltage : probes[plus]) - (less < 0 ? 0 : probes[less])) > threshold;
}

double Detectors::deadline() const {
  double next = HUGE_VAL;
  for (std::size_t d = 0; d < detectors_.size(); ++d) {
    const Detector& each = detectors_[d];
    next = std::min(
        next, is_due(each.start, run_.now().time) ? state_.above_since[d] + each.discrimination_time : each.start);
  }
  return next;
}

bool Detectors::see_event(const State& state) const {
  for (std::size_t d = 0; d < detectors_.size(); ++d) {
    if (is_due(detectors_[d].start, run_.now().time) &&
        detectors_[d].is_above(state) != std::isfinite(state_.above_since[d]))
      return true;
  }
  return false;
}

void Detectors::watch(std::vector<Event>& events) {
  const State& now = run_.now();
  for (std::size_t d = 0; d < detectors_.size() && !std::isfinite(state_.detected_at); ++d) {
    const Detector& each = detectors_[d];
    if (!is_due(each.start, now.time)) continue;
    const bool above = each.is_above(now);
    if (above != std::isfinite(state_.above_since[d])) {
      state_.above_since[d] = above ? now.time : HUGE_VAL;
      events.push_back({now.time, above ? "threshold_exceeded" : "threshold_cleared",
                        fmt::format("{} {} {:g} V", each.label, above ? "passed" : "fell back below", each.threshold),
                        now.current});
    }
    if (!is_due(state_.above_since[d] + each.discrimination_time, now.time)) continue;
    state_.detected_at = now.time;
    events.push_back({now.time, "quench_detected",
                      fmt::format("a quench was detected: {} had been above {:g} V for {:g} s", each.label,
                                  each.threshold, each.discrimination_time),
                      now.current});
  }
}

}  // namespace volute
