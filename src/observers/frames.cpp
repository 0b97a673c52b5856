#include "src/observers/frames.hpp"

#include <algorithm>
#include <set>

namespace volute {

bool shows_quench(const State& before, const State& after, const Record& record, std::size_t first_event) {
  static const std::set<std::string> told{"heater_off",      "quench_began",  "pancake_quenched", "quench_ended",
                                          "quench_detected", "supply_opened", "dump_started"};
  constexpr long most_of_a_kind = 4;  // An alternating current may quench in every cycle
  const std::vector<Event>& events = record.summary.events;
  const auto count = [&](const std::string& kind) {
    return std::count_if(events.begin(), events.end(), [&](const Event& event) { return event.kind == kind; });
  };
  for (std::size_t k = first_event; k < events.size(); ++k) {
    if (told.count(events[k].kind) > 0 && (events[k].pancake > 0 || count(events[k].kind) <= most_of_a_kind))
      return true;
  }
  if (count("quench_began") + count("heater_on") == 0) return false;
  const bool has_peaked = after.peak_rise < before.peak_rise;
  return after.peak_rise >
         std::max((has_peaked ? 1.03 : 1.3) * record.framed_rise, record.framed_rise + (has_peaked ? 1 : 10));
}

}  // namespace volute
