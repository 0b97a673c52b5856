#include "discretization/mesher/subdivision.hpp"

#include <algorithm>
#include <vector>

#include <gtest/gtest.h>

#include "tests/support/random.hpp"

namespace volute::test {
namespace {

using Places = std::vector<double>;

TEST(Subdivision, HalvesOnlyWhatIsTooLong) {
  EXPECT_EQ(subdivided({0, 0.1, 1}, {}), (Places{0, 0.1, 1}));
  EXPECT_EQ(subdivided({0, 1, 4}, {{{0, 4, 1}}}), (Places{0, 1, 1.75, 2.5, 3.25, 4}));
  EXPECT_EQ(subdivided({0, 4, 16}, {{{0, 1, 1, false}}}), (Places{0, 1, 2, 4, 16}));
}

TEST(Subdivision, ALimitSpreadsByItsSlopeAndRoundAPeriod) {
  Sizing sizing{{{0, 1, 1}}};
  EXPECT_EQ(subdivided({0, 16}, sizing), (Places{0, 1, 2, 4, 8, 16}));
  sizing.period = 16;
  EXPECT_EQ(subdivided({0, 16}, sizing), (Places{0, 1, 2, 4, 8, 12, 14, 16}));
}

TEST(Subdivision, StopsAtTheLeastSizeAndAtWholeNumbers) {
  Sizing sizing{{{0, 5, 0}}};
  sizing.least = 1;
  EXPECT_EQ(subdivided({0, 5}, sizing), (Places{0, 1.25, 2.5, 3.75, 5}));
  sizing.is_whole = true;
  EXPECT_EQ(subdivided({0, 5}, sizing), (Places{0, 1, 2, 3, 4, 5}));
}

TEST(Subdivision, MoreLimitsGiveNestedPlacesThatMeetThemAll) {
  Random random(2);
  for (int trial = 0; trial < 50; ++trial) {
    const Places start{0, random.uniform(0.1, 0.9), 1};
    Sizing sizing{{}, random.uniform(0.3, 2), trial % 2 == 0 ? 1.0 : 0.0};
    Places before = start;
    for (int count = 0; count < 4; ++count) {
      const double from = random.uniform(0, 0.9);
      sizing.limits.push_back({from, from + random.uniform(0, 0.1), random.log_uniform(1e-3, 0.3), random.chance(0.5)});
      const Places places = subdivided(start, sizing);
      ASSERT_TRUE(std::includes(places.begin(), places.end(), before.begin(), before.end()));
      ASSERT_EQ(subdivided(before, sizing), places);
      for (const SizeLimit& limit : sizing.limits) {
        for (std::size_t k = 1; k < places.size(); ++k) {
          if (places[k] <= limit.from || places[k - 1] >= limit.to) continue;
          ASSERT_LE(places[k] - places[k - 1], limit.size);
        }
      }
      before = places;
    }
  }
}

}  // namespace
}  // namespace volute::test
