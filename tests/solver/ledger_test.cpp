#include <gtest/gtest.h>

#include "src/observers/energy_ledger.hpp"

namespace volute {
namespace {

/// A 2 H inductor with no resistance.
SeriesRow inductor(double time, double current, double slope) {
  SeriesRow row{time, current, 2 * slope};
  row.magnetic_energy = current * current;
  return row;
}

/// With the supply straight across the magnet.
void add(Ledger& ledger, const SeriesRow& row) { ledger.add(row, {row.voltage}); }

TEST(Ledger, IntegratesLinearPowersExactlyOverUnevenSteps) {
  const auto row_at = [](double t) { return SeriesRow{t, 2 * t, 5, 0, 77, t, 2 * t, 3 * t, 2 * t * t}; };
  Summary summary;
  Ledger ledger(summary, {});
  ledger.start(row_at(0));
  for (const double time : {0.25, 1.0, 1.5, 4.0}) add(ledger, row_at(time));
  EXPECT_DOUBLE_EQ(summary.supplied_energy, 80);
  EXPECT_DOUBLE_EQ(summary.winding_energy, 8);
  EXPECT_DOUBLE_EQ(summary.contact_energy, 16);
  EXPECT_DOUBLE_EQ(summary.terminal_energy, 24);
  EXPECT_NEAR(summary.energy_balance_error, 0, 1e-15);
  EXPECT_EQ(summary.steps, 4);
  EXPECT_EQ(summary.end_time, 4);
}

TEST(Ledger, BalancesAcrossAJumpOfTheVoltage) {
  Summary summary;
  Ledger ledger(summary, {});
  ledger.start(inductor(0, 0, 3));
  add(ledger, inductor(1, 3, 3));
  ledger.jump_voltage(-4, -4);
  add(ledger, inductor(2, 1, -2));
  EXPECT_DOUBLE_EQ(summary.supplied_energy, 1);
  EXPECT_NEAR(summary.energy_balance_error, 0, 1e-15);
}

TEST(Ledger, RemembersTheWorstImbalance) {
  Summary summary;
  Ledger ledger(summary, {});
  ledger.start(inductor(0, 0, 1));
  SeriesRow wrong = inductor(1, 1, 1);
  wrong.magnetic_energy -= 0.5;
  add(ledger, wrong);
  EXPECT_DOUBLE_EQ(summary.energy_balance_error, 0.5);
  add(ledger, inductor(2, 2, 1));
  EXPECT_DOUBLE_EQ(summary.energy_balance_error, 0.5 / 4);
}

TEST(Ledger, IdleMagnetBalances) {
  Summary summary;
  Ledger ledger(summary, {});
  ledger.start(inductor(0, 0, 0));
  add(ledger, inductor(1, 0, 0));
  EXPECT_EQ(summary.energy_balance_error, 0);
}

TEST(Ledger, NotesEachFirstCrossingOnceAndInOrder) {
  const auto row_at = [](double time, double temperature) { return SeriesRow{time, 10 * time, 0, 0, temperature}; };
  Summary summary;
  Ledger ledger(summary, {90, 20, 15, 20, 300, 5, 30});
  ledger.start(row_at(0, 10));
  for (const SeriesRow& row :
       {row_at(2, 30), row_at(3, 12), row_at(4, 50), row_at(5, 40), row_at(6, 140), row_at(7, 80)}) {
    add(ledger, row);
  }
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
