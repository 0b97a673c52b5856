#include "physics/winding/segments.hpp"

#include <algorithm>
#include <map>
#include <vector>

#include <gtest/gtest.h>

#include "physics/magnetic/conductors.hpp"
#include "tests/support/laws.hpp"
#include "tests/support/magnets.hpp"

namespace volute::test {
namespace {

using Lengths = std::map<double, double>;  ///< In turns, by the factor on Jc

/// Turns 2 to 5 stand alone: resolved in pancakes 1 and 2, and homogenised in 3 and 4.
const Magnet& magnet() {
  const std::vector<int> resolved{2, 0, 0, 0, 0, 2}, alone{2, 1, 1, 1, 1, 2};
  static const Magnet built(tiny_stack({resolved, resolved, alone, alone}));
  return built;
}

int axial_cells() { return static_cast<int>(magnet().plan.pancakes[0].levels.size()) - 1; }

/// Also checks that the segments of all cells make up the whole tape once. The last homogenised cell before the seam
/// may hold a further sector, which the seam's cells then lack.
void expect_weakened(int pancake, const std::vector<Defect>& defects, double time, const Lengths& expected) {
  const Subdomain& subdomain = magnet().subdomain;
  const Groups<Segment> segments = cut_into_segments(subdomain.cells, subdomain.conductors, defects, time);
  Lengths lengths;
  double surplus = 0;  // In turns
  for (int c = 0; c < segments.size(); ++c) {
    const CellRecord& cell = subdomain.cells[c];
    const double turns = (cell.type == CellType::wedge ? 0.5 : 1) / (sectors_of(magnet().plan) * axial_cells());
    double whole = 0;
    for (const Segment& segment : segments[c]) {
      ASSERT_GT(segment.fraction, 0);
      whole += segment.fraction;
      if (segment.jc_factor == 1) continue;
      ASSERT_EQ(cell.pancake, pancake);
      ASSERT_TRUE(in_defective_turn(cell, subdomain.conductors[c], defects));
      lengths[segment.jc_factor] += segment.fraction * turns;
    }
    const double* angle = subdomain.conductors[c].angle;
    const bool before_seam = cell.region == Region::bundled && *std::max_element(angle, angle + max_nodes) == 7.0 / 8;
    const bool in_seam = cell.region == Region::bundled && subdomain.conductors[c].in_seam;
    const double own = is_winding(cell.region) ? 1 : 0;
    ASSERT_NEAR(whole, std::clamp(whole, in_seam ? 0 : own, before_seam ? 2 : own), 1e-12);
    const auto [low, high] = std::minmax_element(subdomain.conductors[c].layer, subdomain.conductors[c].layer + 8);
    if (in_seam || before_seam) surplus += (whole - 1) * turns * (*high - *low - (in_seam ? 1 : 0));
  }
  EXPECT_NEAR(surplus, 0, 1e-12);
  EXPECT_EQ(lengths.size(), expected.size());
  for (const auto& [factor, length] : expected) EXPECT_NEAR(lengths[factor], length, 1e-12) << "factor " << factor;
}

TEST(Segments, DefectKeepsItsLengthHoweverShortAndWhereverItLies) {
  const Lengths spans{{3.30, 3.3001}, {3.24, 3.26}, {3.25, 3.5}, {3.9, 3.95}, {3.99, 4.01}, {3, 4}, {2.4, 4.7}};
  for (int pancake = 1; pancake <= 4; ++pancake) {
    for (const auto& [from, to] : spans) {
      SCOPED_TRACE(testing::Message() << "pancake " << pancake << ", from " << from << " to " << to);
      expect_weakened(pancake, {{pancake, from, to, 0, -1}}, 0, {{0, to - from}});
    }
  }
}

// The defect is in the third sector of eight, counted from the seam, about which even pancakes are mirrored.
TEST(Segments, DefectLiesAtItsAngleInThePancakesOwnSense) {
  const Subdomain& subdomain = magnet().subdomain;
  const MagnetPlan& stack = magnet().plan;
  for (const int pancake : {1, 2}) {
    const Groups<Segment> segments =
        cut_into_segments(subdomain.cells, subdomain.conductors, {{pancake, 3.26, 3.27, 0, -1}}, 0);
    int cut_cells = 0;
    for (int c = 0; c < segments.size(); ++c) {
      if (segments[c].size() < 2) continue;
      ++cut_cells;
      double innermost = HUGE_VAL;
      const double seam = -pi / sectors_of(stack), sense = pancake == 1 ? 1 : -1;
      for (const Vec3& at : subdomain.cells[c].corners) {
        innermost = std::min(innermost, std::hypot(at.x, at.y));
        const double from_middle = std::remainder(std::atan2(at.y, at.x) - seam - sense * 2 * pi * 3 / 8, 2 * pi);
        EXPECT_NEAR(std::abs(from_middle), pi / sectors_of(stack), 1e-12);
      }
      EXPECT_NEAR(innermost, stack.pancakes[0].inner_radius + 3.25 * stack.pancakes[0].pitch, 1e-12);
    }
    EXPECT_EQ(cut_cells, axial_cells());
  }
}

TEST(Segments, WorstOfOverlappingDefectsCounts) {
  const Defect mild{2, 3.1, 3.6, 0.5, -1}, severe{2, 3.55, 3.8, 0.2, -1}, dead{2, 3.3, 3.31, 0, -1};
  const Lengths expected{{0, 0.01}, {0.2, 0.25}, {0.5, 0.44}};
  expect_weakened(2, {mild, severe, dead}, 0, expected);
  expect_weakened(2, {dead, severe, mild}, 0, expected);
}

TEST(Segments, KernelStartsTheDefectsOfItsOwnPancakeInTime) {
  const std::vector<Defect> defects{{1, 3.1, 3.6, 0.5, 2}, {1, 3.5, 3.7, 0, 5}, {3, 3.2, 4.4, 0.1, 3}};
  const Subdomain& subdomain = magnet().subdomain;
  const Solid solid = constant_solid(1, 1, 1);
  const Conductors conductors(subdomain, Cells(subdomain), laws_with(solid, solid), defects);
  for (const double time : {2.5, 4.0, 6.0}) {
    conductors.start_defects(defects, time, time);
    const std::vector<Segment> started = to_host(conductors.segments);
    const Groups<Segment> expected = cut_into_segments(subdomain.cells, subdomain.conductors, defects, time);
    EXPECT_TRUE(std::equal(started.begin(), started.end(), expected.items.begin(), expected.items.end(),
                           [](const Segment& a, const Segment& b) { return a.jc_factor == b.jc_factor; }))
        << time;
  }
}

TEST(Segments, DefectsActOnlyAfterTheirStartOnTheSameCuts) {
  const std::vector<Defect> defects{{1, 3.1, 3.6, 0.5, 2}, {1, 3.5, 3.7, 0, 5}};
  expect_weakened(1, defects, 2, {});
  expect_weakened(1, defects, 5, {{0.5, 0.5}});
  expect_weakened(1, defects, 5.001, {{0.5, 0.4}, {0, 0.2}});
  const Subdomain& subdomain = magnet().subdomain;
  EXPECT_EQ(cut_into_segments(subdomain.cells, subdomain.conductors, defects, 0).start,
            cut_into_segments(subdomain.cells, subdomain.conductors, defects, 9).start);
}

}  // namespace
}  // namespace volute::test
