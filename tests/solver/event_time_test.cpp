#include "src/solver/event_time.hpp"

#include <gtest/gtest.h>

namespace volute {
namespace {

State state_at(double time, double voltage, double critical_current) {
  State state;
  state.time = time;
  state.readings.probes = {state.voltage = voltage};
  state.readings.pancakes.emplace_back().critical_current.value = critical_current;
  return state;
}

TEST(EventTime, IsJustAfterTheFirstReadingPassesItsBound) {
  const State before = state_at(2, 0, 100), after = state_at(6, 1, 20);
  const auto passes = [](double volts, double amperes) {
    return [=](const State& state) {
      return state.readings.probes[0] > volts || state.readings.pancakes[0].critical_current.value < amperes;
    };
  };
  for (const auto& [volts, time] : {std::pair(0.3, 3.2), {0.9, 4.5}}) {
    const double found = time_of_event(before, after, passes(volts, 50), 1e-6).value();
    EXPECT_GE(found, time);
    EXPECT_LE(found, time + 1e-6);
  }
}

TEST(EventTime, IsUnknownIfNoReadingShowsIt) {
  State after = state_at(1, 1, 20);
  after.conduction = {1};
  EXPECT_FALSE(time_of_event(
      state_at(0, 0, 100), after, [](const State& state) { return !state.conduction.empty(); }, 1e-6));
}

}  // namespace
}  // namespace volute
