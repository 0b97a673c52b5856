#include "src/model/waveform.hpp"

#include <cmath>

#include <gtest/gtest.h>

namespace volute {
namespace {

using Rows = std::vector<std::array<double, 2>>;
using Times = std::vector<double>;

TEST(Waveform, IsLinearBetweenRowsAndHeldAfterThem) {
  const Waveform current(Rows{{0, 0}, {2, 10}, {3, 10}, {5, -30}});
  for (const auto& [time, amperes] : Rows{{0, 0}, {0.5, 2.5}, {2, 10}, {2.7, 10}, {4, -10}, {5, -30}, {1e9, -30}}) {
    EXPECT_DOUBLE_EQ(current(time), amperes) << "at " << time;
  }
}

TEST(Waveform, CornersAreWhereTheSlopeChanges) {
  EXPECT_EQ(Waveform(Rows{{0, 0}}).corners(), Times{});
  EXPECT_EQ(Waveform(Rows{{0, 0}, {120, 85}, {180, 85}, {180.01, 0}}).corners(), (Times{120, 180, 180.01}));
  EXPECT_EQ(Waveform(Rows{{0, 0}, {1, 0}, {2, 5}, {3, 5}, {4, 5}}).corners(), (Times{1, 2}));
  EXPECT_EQ(Waveform(Rows{{0, 0}, {1, 1}, {2, 2.00001}}).corners(), (Times{1, 2}));
}

TEST(Waveform, RoundingMakesNoCornersInASampledRamp) {
  Rows rows;
  for (int k = 0; k <= 1000; ++k) rows.push_back({0.1 * k, 0.07 * k});
  EXPECT_EQ(Waveform(rows).corners(), Times{rows.back()[0]});
}

TEST(Waveform, SwingIsTheLargestChangeSoFar) {
  const Waveform current(Rows{{0, 0}, {2, 10}, {4, -30}, {5, 0}});
  for (const auto& [end, peak] : Rows{{1, 5}, {2.5, 10}, {3.5, 20}, {9, 30}})
    EXPECT_DOUBLE_EQ(current.swing(end), peak);
}

TEST(Waveform, ASineAddsToTheRowsAndWidensTheirRange) {
  const Waveform field(Rows{{0, 5}}, -2, 1.0 / 12);
  EXPECT_NEAR(field(1), 4, 1e-14);
  EXPECT_NEAR(field(9), 7, 1e-14);
  EXPECT_EQ(field.corners(), Times{});
  for (const auto& [end, low, high] : std::vector<std::array<double, 3>>{{1, 4, 5}, {5, 3, 5}, {7, 3, 6}, {99, 3, 7}}) {
    EXPECT_NEAR(field.range(end)[0], low, 1e-14) << end;
    EXPECT_NEAR(field.range(end)[1], high, 1e-14) << end;
  }
}

TEST(Waveform, HasNoCornersWhereManyRowsSampleASmoothCurve) {
  Rows rows;
  for (int k = 0; k <= 400; ++k) rows.push_back({1.0 * k, 1 - std::cos(k / 400.0)});
  EXPECT_EQ(Waveform(rows).bends().size(), 400);
  EXPECT_EQ(Waveform(rows).corners(), Times{400});  // Where it is held
  for (int k = 201; k <= 400; ++k) rows[k][1] += 5e-5 * (k - 200);
  EXPECT_EQ(Waveform(rows).corners(), (Times{200, 400}));  // Slight, but unlike its neighbours
}

}  // namespace
}  // namespace volute
