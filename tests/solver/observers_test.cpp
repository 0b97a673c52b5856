#include <gtest/gtest.h>

#include "src/observers/energy_ledger.hpp"
#include "src/observers/extremes.hpp"

namespace volute {
namespace {

/// With the supply straight across the magnet.
State state_at(double time, double current, double voltage, double energy) {
  State state;
  state.time = time;
  state.current = current;
  state.branches = {{current, current}, {voltage, -voltage}};
  state.magnetic_energy = energy;
  return state;
}

const Netlist& magnet_on_supply() {
  static const Netlist netlist = [] {
    Netlist two;
    two.branches = {Branch{{ElementKind::magnet}}, Branch{{ElementKind::supply}}};
    return two;
  }();
  return netlist;
}

/// Of 2 H, with no resistance.
State inductor(double time, double current, double slope) {
  return state_at(time, current, 2 * slope, current * current);
}

template <class Kind>
Summary observed(Kind observer, const std::vector<State>& states) {
  Record record;
  const State* before = states.data();
  for (const State& state : states) observer.observe(*std::exchange(before, &state), state, record);
  return record.summary;
}

TEST(EnergyLedger, IntegratesLinearPowersExactlyOverUnevenSteps) {
  std::vector<State> states;
  for (const double t : {0.0, 0.25, 1.0, 1.5, 4.0})
    states.emplace_back(state_at(t, 2 * t, 5, 2 * t * t)).losses = {t, 2 * t, 3 * t};
  const Summary summary = observed(EnergyLedger(magnet_on_supply()), states);
  EXPECT_DOUBLE_EQ(summary.supplied_energy, 80);
  EXPECT_DOUBLE_EQ(summary.winding_energy, 8);
  EXPECT_DOUBLE_EQ(summary.contact_energy, 16);
  EXPECT_DOUBLE_EQ(summary.terminal_energy, 24);
  EXPECT_NEAR(summary.energy_balance_error, 0, 1e-15);
}

TEST(EnergyLedger, BalancesAcrossAJumpOfTheVoltage) {
  State after_corner = inductor(2, 1, -2);
  after_corner.starting_branches = {{3, 3}, {-4, 4}};
  const Summary summary =
      observed(EnergyLedger(magnet_on_supply()), {inductor(0, 0, 3), inductor(1, 3, 3), after_corner});
  EXPECT_DOUBLE_EQ(summary.supplied_energy, 1);
  EXPECT_NEAR(summary.energy_balance_error, 0, 1e-15);
}

TEST(EnergyLedger, RemembersTheWorstImbalance) {
  const State wrong = state_at(1, 1, 2, 0.5);
  EXPECT_DOUBLE_EQ(observed(EnergyLedger(magnet_on_supply()), {inductor(0, 0, 1), wrong}).energy_balance_error, 0.5);
  EXPECT_DOUBLE_EQ(
      observed(EnergyLedger(magnet_on_supply()), {inductor(0, 0, 1), wrong, inductor(2, 2, 1)}).energy_balance_error,
      0.5 / 4);
}

TEST(EnergyLedger, IdleMagnetBalances) {
  EXPECT_EQ(observed(EnergyLedger(magnet_on_supply()), {inductor(0, 0, 0), inductor(1, 0, 0)}).energy_balance_error, 0);
}

TEST(Extremes, NotesEachFirstCrossingOnceAndInOrder) {
  std::vector<State> states;
  for (const auto& [time, temperature] : {std::pair(0, 10), {2, 30}, {3, 12}, {4, 50}, {5, 40}, {6, 140}, {7, 80}})
    states.emplace_back(state_at(time, 10 * time, 0, 0)).peak_rise = temperature - 10;
  const Summary summary = observed(Extremes(10, {5, 15, 20, 30, 90, 300}), states);
  const std::vector<Crossing> expected{{15, 0.5, 5}, {20, 1, 10}, {30, 2, 20}, {90, 5.5, 55}};
  ASSERT_EQ(summary.crossings.size(), expected.size());
  for (std::size_t k = 0; k < expected.size(); ++k) {
    EXPECT_EQ(summary.crossings[k].temperature, expected[k].temperature);
    EXPECT_DOUBLE_EQ(summary.crossings[k].time, expected[k].time);
    EXPECT_DOUBLE_EQ(summary.crossings[k].current, expected[k].current);
  }
  EXPECT_EQ(summary.initial_temperature, 10);
  EXPECT_EQ(summary.max_temperature, 140);
}

}  // namespace
}  // namespace volute
