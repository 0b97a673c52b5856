#include "physics/materials/measured_tape.hpp"

#include <random>

#include <gtest/gtest.h>

#include "physics/materials/critical_current.hpp"

namespace volute {
namespace {

constexpr double degree = pi / 180;
using Row = MeasuredTape::Row;

CriticalCurrent law_of(const std::vector<Row>& rows) {
  return {CriticalCurrent::Law::table, 1, {}, MeasuredTape(rows, 90)};
}

/// Log-linear in the table's own coordinates, and lopsided in the angle.
double tape(double T, double B, double angle) {
  return std::exp(-T / 30 + 0.3 * std::sin(2 * angle)) * std::pow(B + 0.05, -0.6);
}

std::vector<Row> grid(double last_angle, double scatter = 0) {
  std::mt19937 random(3);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  std::uniform_real_distribution<double> off(-scatter, scatter);
  std::vector<Row> rows;
  for (const double T : {20, 30, 40}) {
    for (const double B : {1, 3, 8}) {
      for (int k = 0; 5 * k <= last_angle; ++k)
        rows.push_back({T + 10 * off(random), B * (1 + off(random) / 2), (5 * k + 5 * off(random)) * degree,
                        tape(T, B, 5 * k * degree), 0});
    }
  }
  return rows;
}

TEST(MeasuredTape, InterpolatesAScatteredGridWithAPeriodOfHalfATurn) {
  const CriticalCurrent law = law_of(grid(240, 0.01));
  for (const double angle : {2.0, 47.0, 133.0, 178.0, -47.0, 313.0})
    EXPECT_NEAR(law.from_host(26, 1.7, angle * degree) / tape(26, 1.7, angle * degree), 1, 0.005) << angle;
  EXPECT_FALSE(law.table.has_exponents);
  EXPECT_NEAR(law.table.extent.warmest, 40, 0.1);
}

TEST(MeasuredTape, MirrorsAQuarterTurnAndCanBeFlipped) {
  const CriticalCurrent mirrored = law_of(grid(90));
  EXPECT_NEAR(mirrored.from_host(20, 3, 135 * degree) / tape(20, 3, 45 * degree), 1, 1e-9);
  CriticalCurrent flipped = law_of(grid(175));
  flipped.sense = -1;
  EXPECT_NEAR(flipped.from_host(20, 3, 45 * degree) / tape(20, 3, 135 * degree), 1, 1e-9);
}

TEST(MeasuredTape, GoesOnBeyondItsRowsAsDocumented) {
  const CriticalCurrent law = law_of(grid(175));
  EXPECT_NEAR(law.from_host(4, 0, 0) / tape(20, 1, 0), 1, 1e-9);
  EXPECT_NEAR(law.from_host(30, 25, 0) / tape(30, 25, 0), 1, 1e-9);
  EXPECT_NEAR(law.from_host(65, 3, 0) / tape(40, 3, 0), 0.5, 1e-9);
  EXPECT_EQ(law.from_host(90, 3, 0), 0);
}

TEST(MeasuredTape, AFieldWithOneAngleBorrowsTheShapeOfItsNeighbours) {
  std::vector<Row> rows = grid(175);
  rows.push_back({20, 2, 0, 1.1 * tape(20, 2, 0), 0});
  EXPECT_NEAR(law_of(rows).from_host(20, 2, 45 * degree) / tape(20, 2, 45 * degree), 1.1, 1e-9);
}

TEST(MeasuredTape, OneRowIsAConstant) {
  const CriticalCurrent law = law_of({{77, 0, 0, 250, 25}});
  EXPECT_NEAR(law.from_host(50, 3, 1), 250, 1e-9);
  EXPECT_TRUE(law.table.has_exponents);
}

}  // namespace
}  // namespace volute
