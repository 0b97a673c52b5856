#include "discretization/mesher/cross_section.hpp"

#include <algorithm>
#include <cmath>

#include <gtest/gtest.h>

#include "tests/support/magnets.hpp"

namespace volute::test {
namespace {

/// The least of any triangle's height over its longest side.
double flattest_triangle(const CrossSection& section) {
  const auto distance = [](const auto& p, const auto& q) { return std::hypot(p.r - q.r, p.z - q.z); };
  double least = 1;
  for (const CrossSection::Triangle& triangle : section.triangles) {
    const CrossSection::Node &a = section.nodes[triangle.nodes[0]], &b = section.nodes[triangle.nodes[1]],
                             &c = section.nodes[triangle.nodes[2]];
    const double longest = std::max({distance(a, b), distance(b, c), distance(c, a)});
    least = std::min(least, ((b.r - a.r) * (c.z - a.z) - (b.z - a.z) * (c.r - a.r)) / (longest * longest));
  }
  return least;
}

// Gmsh may join three nodes that lie in a line. Here a resolved turn faces a line of the next pancake four turns away,
// which is where the side of its cap points if the cap is an eighth of the gap high.
TEST(CrossSection, NarrowGapBetweenUnlikePancakesHasNoFlatTriangle) {
  MagnetPlan stack = tiny_stack({{1, 12, 1, 1, 1}, {8, 1, 0, 0, 0, 4}}, 7);
  for (PancakePlan& pancake : stack.pancakes) {
    pancake.inner_radius = 0.015396912723498734;
    pancake.pitch = 0.00037360991102276857;
    pancake.width = 0.0071510317710996524;
  }
  stack_up(stack, 4.6736161201985762e-05);
  stack.terminal_thickness = 0.0021485887292588368;
  stack.lead_length = 0.0021873979920217193;
  divide_width(stack, 4, 2.215195188620025);
  stack.air_size = 3.8284164960496128;
  stack.air_growth = 2.5597292800666764;
  EXPECT_GT(flattest_triangle(mesh_cross_section(stack)), 1e-6);
}

}  // namespace
}  // namespace volute::test
