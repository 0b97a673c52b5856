#include "physics/winding/tape_pieces.hpp"

#include <cmath>

#include <gtest/gtest.h>

#include "physics/materials/curves.hpp"

namespace volute {
namespace {

TEST(SeriesMean, MatchesAFineSumAlsoBeyondTheRows) {
  const Rows rows{{1, 1}, {1.5, 0.6}, {1.6, 1.2}, {3, 1.2}};
  for (const double n : {1.0, 2.5, 30.0}) {
    constexpr int points = 400'000;
    const curves::Curve curve = curves::linear(rows);
    double sum = 0;
    for (int k = 0; k < points; ++k) sum += std::pow(curve(4 * (k + 0.5) / points), -n) / points;
    SeriesMean mean(n);
    mean.add(rows, 0, 1.55, 1.55);
    mean.add(rows, 1.55, 4, 2.45);
    EXPECT_NEAR(mean.value(), std::pow(sum, -1 / n), 1e-7) << n;
  }
}

TEST(SeriesMean, ADeadStretchIsTheWeakestLinkAndOverflowsNothing) {
  SeriesMean mean(100);
  mean.add({{0, 1}, {1, 1e-6}, {2, 1e-6}}, 0, 2, 1);
  EXPECT_NEAR(mean.value() / 1e-6, std::pow(2, 0.01), 1e-6);
  mean.add({{0, 0}}, 0, 1, 1e-3);
  EXPECT_EQ(mean.value(), 0);
}

}  // namespace
}  // namespace volute
