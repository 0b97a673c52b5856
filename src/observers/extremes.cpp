#include "src/observers/extremes.hpp"

#include <algorithm>
#include <cmath>

namespace volute {

void Extremes::observe(const State& before, const State& after, Record& record) {
  Summary& summary = record.summary;
  int number = 0;
  for (const WindingReading& pancake : after.readings.pancakes) {
    ++number;
    const auto raise = [&](Extreme& extreme, double value, double turn) {
      if (std::isfinite(value) && (extreme.pancake == 0 || value > extreme.value))
        extreme = {value, after.time, number, turn};
    };
    raise(summary.hot_spot, start_ + pancake.rise.value, pancake.rise.turn);
    raise(summary.peak_hoop_stress, pancake.hoop_stress.value, pancake.hoop_stress.turn);
    raise(summary.peak_turn_stress, pancake.turn_stress.value, pancake.turn_stress.turn);
    raise(summary.peak_force, norm(pancake.force), 0);
    if (Extreme& least = summary.least_margin; pancake.margin.value < (least.pancake == 0 ? HUGE_VAL : least.value))
      least = {pancake.margin.value, after.time, number, pancake.margin.turn};
  }
  if (std::abs(after.readings.screening_field) > std::abs(summary.screening_field))
    summary.screening_field = after.readings.screening_field;

  const double was = start_ + before.peak_rise, now = start_ + after.peak_rise;
  summary.initial_temperature = start_;
  summary.max_temperature = std::max(summary.max_temperature, now);
  for (const double temperature : watched_) {
    const auto is_noted = [&](const Crossing& crossing) { return crossing.temperature == temperature; };
    if (temperature <= was || temperature > now ||
        std::any_of(summary.crossings.begin(), summary.crossings.end(), is_noted))
      continue;
    const double part = (temperature - was) / (now - was);
    summary.crossings.push_back({temperature, before.time + part * (after.time - before.time),
                                 before.current + part * (after.current - before.current)});
  }
}

}  // namespace volute
