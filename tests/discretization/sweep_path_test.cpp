#include "discretization/mesher/sweep_path.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include <gtest/gtest.h>

#include "tests/support/magnets.hpp"
#include "tests/support/random.hpp"

namespace volute::test {
namespace {

SweepPath path_with(double straight_length) {
  MagnetPlan plan = tiny_stack({{0, 8, 0}});  // Its mean radius is 6 mm
  plan.straight_length = straight_length;
  return SweepPath(plan);
}

Point point_on(const SweepPlane& plane, double radius) {
  return {plane.axis_x + radius * std::cos(plane.theta), radius * std::sin(plane.theta), 0};
}

TEST(SweepPath, PlacesAndTurnsAreInverse) {
  Random random(1);
  for (const double length : {0.0, 1e-3, 0.5}) {
    const SweepPath path = path_with(length);
    std::vector<double> turns = path.equal_planes(8);
    for (const double turn : random.values(100, 0, 1)) turns.push_back(turn);
    for (const double turn : turns) {
      const double radius = random.log_uniform(1e-3, 1);
      EXPECT_NEAR(path.turn_of(point_on(path.at(turn), radius)), turn, 1e-13) << length;
      EXPECT_NEAR(path.turn_after(path.length_to(turn, radius), radius), turn, 1e-13) << length;
    }
  }
}

TEST(SweepPath, LengthsAreThoseOfItsChords) {
  constexpr int chords = 4000;
  constexpr double radius = 0.01;
  for (const double length : {0.0, 0.02}) {
    const SweepPath path = path_with(length);
    EXPECT_NEAR(path.perimeter(), 2 * pi * 6e-3 + 2 * length, 1e-15);
    EXPECT_NEAR(path.length_to(1, radius), 2 * pi * radius + 2 * length, 1e-15);
    double sum = 0;
    for (int k = 0; k < chords; ++k) {
      const Point a = point_on(path.at(1.0 * k / chords), radius), b = point_on(path.at((k + 1.0) / chords), radius);
      sum += std::hypot(b[0] - a[0], b[1] - a[1]);
      ASSERT_NEAR(path.length_to((k + 1.0) / chords, radius) / sum, 1, 1e-5) << k;
    }
  }
}

TEST(SweepPath, CompletingACircleSortsAndDropsRepeats) {
  EXPECT_EQ(path_with(0).completed({0.7, 0.2, 1, 0.2 + 1e-9, 1e-9, 0.7}), (std::vector<double>{0, 0.2, 0.7}));
}

TEST(SweepPath, CompletingARacetrackAddsItsCornersAndTwins) {
  const SweepPath path = path_with(0.02);
  const double q = path.last_piece();
  EXPECT_NEAR(q * path.perimeter(), pi * 6e-3 / 2, 1e-15);
  const std::vector<double> turns = path.completed({0.8, 0.05, 0.3, 0.5}),
                            expected{0, 0.05, q, 0.2, 0.3, 0.5 - q, 0.5, 0.5 + q, 0.7, 0.8, 1 - q};
  ASSERT_EQ(turns.size(), expected.size());
  for (std::size_t k = 0; k < turns.size(); ++k) EXPECT_NEAR(turns[k], expected[k], 1e-15);
  EXPECT_EQ(path.completed(turns).size(), turns.size());

  const std::vector<SweepPlane> planes = path.planes(turns);
  const std::vector<int> places{0, 0, 0, 1, 2, 3, 3, 3, 2, 1, 0};
  for (std::size_t k = 0; k < planes.size(); ++k) EXPECT_EQ(planes[k].axis_place, places[k]) << k;
  EXPECT_EQ(planes[3].axis_x, planes[9].axis_x);
  EXPECT_EQ(planes[4].axis_x, planes[8].axis_x);
}

TEST(SweepPath, EqualPlanesAreComplete) {
  for (const double length : {0.0, 1e-3, 0.02, 0.5}) {
    const SweepPath path = path_with(length);
    for (const int sectors : {3, 4, 9, 40}) {
      const std::vector<double> turns = path.equal_planes(sectors);
      EXPECT_TRUE(std::is_sorted(turns.begin(), turns.end()));
      EXPECT_EQ(path.completed(turns).size(), turns.size()) << length << ", " << sectors;
    }
  }
}

}  // namespace
}  // namespace volute::test
