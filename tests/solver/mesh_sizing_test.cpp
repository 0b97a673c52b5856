#include "src/adaptation/mesh_sizing.hpp"

#include <vector>

#include <gtest/gtest.h>

#include "tests/support/magnets.hpp"
#include "tests/support/random.hpp"

namespace volute::test {
namespace {

using Places = std::vector<double>;

constexpr Freedom all_free{true, true, true};

MagnetPlan start_with(double straight_length) {
  MagnetPlan plan = tiny_stack({{0, 21, 0}, {0, 7, 0, 12, 0}});
  plan.straight_length = straight_length;
  plan.planes = SweepPath(plan).completed({0.3, 0.55, 0.975});
  return plan;
}

MeshSizing random_sizing(const MagnetPlan& plan, Random& random) {
  MeshSizing sizing(plan);
  const auto limit = [&](Sizing& direction, double length, double size) {
    const double from = random.uniform(0, 0.9 * length);
    direction.limits.push_back({from, from + 0.02 * length, size});
  };
  limit(sizing.sectors, 1, random.log_uniform(1e-3, 0.05));
  for (std::size_t p = 0; p < plan.pancakes.size(); ++p) {
    limit(sizing.layers[p], plan.pancakes[p].turns, random.integer(1, 4));
    limit(sizing.levels[p], 1, random.log_uniform(0.02, 0.3));
  }
  return sizing;
}

TEST(MeshSizing, DividesOnlyTheFreeDirectionsAndNeverTheSeam) {
  const MagnetPlan start = start_with(0);
  MeshSizing sizing(start);
  EXPECT_TRUE(has_same_cells(sizing.applied_to(start, all_free), start));
  sizing.sectors.limits = {{0, 1, 0.01}};
  sizing.layers[0].limits = {{0, 23, 1}};
  sizing.levels[1].limits = {{0, 1, 0.25}};
  EXPECT_TRUE(has_same_cells(sizing.applied_to(start, {}), start));
  for (const Freedom freedom :
       {Freedom{true, false, false}, Freedom{false, true, false}, Freedom{false, false, true}}) {
    const MagnetPlan plan = sizing.applied_to(start, freedom);
    EXPECT_FALSE(has_same_cells(plan, start));
    EXPECT_EQ(plan.planes != start.planes, freedom.sectors);
    EXPECT_EQ(plan.planes.back(), start.planes.back());
    EXPECT_EQ(plan.pancakes[0].layers.size(), freedom.turns ? 23U : 3U);
    EXPECT_EQ(plan.pancakes[0].layers[1].resolved, freedom.turns);
    EXPECT_EQ(plan.pancakes[1].levels, freedom.width ? (Places{0, 0.25, 0.5, 0.75, 1}) : (Places{0, 0.5, 1}));
    EXPECT_EQ(lines_of(plan.pancakes[1]), lines_of(start.pancakes[1]));
    EXPECT_EQ(plan.pancakes[0].levels, start.pancakes[0].levels);
  }
}

TEST(MeshSizing, AUnionHasTheFacesAndTheResolvedTurnsOfBoth) {
  MagnetPlan first = tiny_stack({{0, 4, 1, 1, 3}}, 4), second = tiny_stack({{1, 1, 3, 0, 1, 3}}, 4);
  second.planes = {0, 0.1, 0.5 + 1e-12, 0.75};
  second.pancakes[0].levels = {0, 0.2, 1};
  MagnetPlan expected = tiny_stack({{0, 1, 3, 0, 1, 3}});
  expected.planes = {0, 0.1, 0.25, 0.5, 0.75};
  expected.pancakes[0].levels = {0, 0.2, 0.5, 1};
  EXPECT_TRUE(has_same_cells(union_of(first, second), expected));
  EXPECT_TRUE(has_same_cells(union_of(second, first), expected));
  EXPECT_TRUE(has_same_cells(union_of(expected, first), expected));
  first = expected;
  first.pancakes[0].layers[1].resolved = true;
  EXPECT_FALSE(has_same_cells(first, expected));
}

void expect_keeping_gives_the_union(double straight_length) {
  const MagnetPlan start = start_with(straight_length);
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const MagnetPlan first = random_sizing(start, random).applied_to(start, all_free);
    MeshSizing same(start), more = random_sizing(start, random);
    const MagnetPlan second = more.applied_to(start, all_free);
    same.keep(first);
    more.keep(first);
    ASSERT_TRUE(has_same_cells(same.applied_to(start, all_free), first)) << "seed " << seed;
    ASSERT_TRUE(has_same_cells(more.applied_to(start, all_free), union_of(first, second))) << "seed " << seed;
  }
}

TEST(MeshSizing, KeepingAPlanGivesItsUnionWithWhatIsAsked) { expect_keeping_gives_the_union(0); }

TEST(MeshSizing, KeepingARacetrackGivesItsUnionWithWhatIsAsked) { expect_keeping_gives_the_union(0.02); }

}  // namespace
}  // namespace volute::test
