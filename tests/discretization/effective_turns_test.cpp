#include "discretization/mesher/effective_turns.hpp"

#include <algorithm>

#include <gtest/gtest.h>

#include "tests/support/random.hpp"

namespace volute::test {
namespace {

void expect_each_turn_once(const std::vector<EffectiveTurn>& layers, int turns) {
  int next = 0;
  for (const EffectiveTurn& layer : layers) {
    EXPECT_EQ(layer.first, next);
    EXPECT_GE(layer.turns, 1);
    next += layer.turns;
  }
  EXPECT_EQ(next, turns);
}

TEST(BundleTurns, GivesTheCountAskedForWithTheEndTurnsAlone) {
  for (const int turns : {1, 2, 3, 4, 7, 50, 251}) {
    for (int count = 1; count <= turns + 2; ++count) {
      SCOPED_TRACE(testing::Message() << count << " of " << turns);
      const std::vector<EffectiveTurn> layers = bundle_turns(turns, count, {}, {});
      expect_each_turn_once(layers, turns);
      ASSERT_EQ(static_cast<int>(layers.size()), std::min(count, turns));
      if (count < 3) continue;
      EXPECT_EQ(layers.front().turns, 1);
      EXPECT_EQ(layers.back().turns, 1);
      EXPECT_EQ(bundle_turns(turns, count, {0, turns - 1}, {}).size(), layers.size());
    }
  }
}

TEST(BundleTurns, CutsOutChosenTurnsAndResolvesNoOthers) {
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const int turns = random.integer(1, 120), count = random.integer(1, 20);
    SCOPED_TRACE(testing::Message() << "trial " << trial << ", " << count << " of " << turns);
    std::set<int> resolved, alone;
    for (int k = random.integer(0, 6); k > 0; --k) {
      const int turn = random.integer(0, turns - 1);
      (random.chance(0.5) ? resolved : alone).insert(turn);
    }
    const std::vector<EffectiveTurn> layers = bundle_turns(turns, count, resolved, alone);
    expect_each_turn_once(layers, turns);
    EXPECT_GE(static_cast<int>(layers.size()), std::min(count, turns));
    EXPECT_LE(layers.size(), count + 2 * (resolved.size() + alone.size()));
    std::set<int> found_resolved, single;
    for (const EffectiveTurn& layer : layers) {
      if (layer.resolved) found_resolved.insert(layer.first);
      if (layer.turns == 1) single.insert(layer.first);
    }
    EXPECT_EQ(found_resolved, resolved);
    EXPECT_TRUE(std::includes(single.begin(), single.end(), resolved.begin(), resolved.end()));
    EXPECT_TRUE(std::includes(single.begin(), single.end(), alone.begin(), alone.end()));
  }
}

}  // namespace
}  // namespace volute::test
