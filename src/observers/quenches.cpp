#include "src/observers/quenches.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

namespace volute {
namespace {

constexpr double quenched_below = 0.5, recovered_from = 0.75;  // Ic over the largest current so far

/// What a state adds to the events so far.
std::vector<Event> quench_events(const State& state, const Record& record) {
  bool quenched = false;
  std::set<int> told;
  for (const Event& event : record.summary.events) {
    if (event.kind == "quench_began" || event.kind == "quench_ended") quenched = event.kind == "quench_began";
    if (event.kind == "pancake_quenched") told.insert(event.pancake);
  }
  const std::vector<WindingReading>& pancakes = state.readings.pancakes;
  if (pancakes.empty()) return {};
  const auto weakest = std::min_element(pancakes.begin(), pancakes.end(), [](const auto& a, const auto& b) {
    return a.critical_current.value < b.critical_current.value;
  });
  const double current = std::max(record.largest_current, std::abs(state.current));
  std::vector<Event> events;
  const auto add = [&](const char* kind, const std::string& words, int pancake = 0) {
    events.push_back({state.time, kind, words, state.current, pancake});
  };
  if (quenched && weakest->critical_current.value >= recovered_from * current)
    add("quench_ended", "the winding had recovered");
  if (!quenched && weakest->critical_current.value < quenched_below * current) {
    add("quench_began", fmt::format("a quench began in pancake {} at turn {:.1f}", weakest - pancakes.begin() + 1,
                                    weakest->critical_current.turn));
  }
  for (int p = 1; p <= static_cast<int>(pancakes.size()); ++p) {
    const auto [critical, turn] = pancakes[p - 1].critical_current;
    if (critical < quenched_below * current && told.count(p) == 0)
      add("pancake_quenched", fmt::format("pancake {} quenched at turn {:.1f}", p, turn), p);
  }
  return events;
}

}  // namespace

bool Quenches::sees_event(const State& trial, const Record& record) const {
  return !quench_events(trial, record).empty();
}

void Quenches::observe(const State& /*before*/, const State& after, Record& record) {
  for (const Event& event : quench_events(after, record)) record.summary.events.push_back(event);
  record.largest_current = std::max(record.largest_current, std::abs(after.current));
}

}  // namespace volute
