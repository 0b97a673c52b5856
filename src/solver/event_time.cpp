#include "src/solver/event_time.hpp"

#include <cmath>

namespace volute {
namespace {

/// `before`, with the readings that events watch moved a part of the way to those of `after`.
State between(State before, const State& after, double part) {
  const auto move = [&](double& value, double end) {
    if (std::isfinite(end - value)) value += part * (end - value);
  };
  move(before.time, after.time);
  move(before.current, after.current);
  move(before.voltage, after.voltage);
  for (std::size_t k = 0; k < before.readings.probes.size(); ++k)
    move(before.readings.probes[k], after.readings.probes[k]);
  for (std::size_t p = 0; p < before.readings.pancakes.size(); ++p) {
    WindingReading& own = before.readings.pancakes[p];
    const WindingReading& end = after.readings.pancakes[p];
    move(own.critical_current.value, end.critical_current.value);
    move(own.rise.value, end.rise.value);
    move(own.least_rise, end.least_rise);
    move(own.least_field, end.least_field);
    move(own.most_field, end.most_field);
  }
  return before;
}

}  // namespace

std::optional<double> time_of_event(const State& before, const State& after, const SeesEvent& sees_event,
                                    double resolution) {
  if (sees_event(before) || !sees_event(between(before, after, 1))) return std::nullopt;
  const double span = after.time - before.time;
  double low = 0, high = 1;
  while ((high - low) * span > resolution) {
    const double middle = (low + high) / 2;
    (sees_event(between(before, after, middle)) ? high : low) = middle;
  }
  return before.time + high * span;
}

}  // namespace volute
