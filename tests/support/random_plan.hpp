#pragma once

#include "discretization/mesher/effective_turns.hpp"
#include "tests/support/magnets.hpp"
#include "tests/support/random.hpp"

namespace volute::test {

/// Its pancakes differ in everything: graded, nested, racetrack, with parts of turns.
inline MagnetPlan random_plan(Random& random) {
  MagnetPlan plan;
  plan.terminal_thickness = random.log_uniform(3e-4, 3e-3);
  double bore = random.log_uniform(4e-3, 0.05);
  for (int stack = 0, stacks = random.chance(0.3) ? 2 : 1; stack < stacks; ++stack) {
    double rim = 0;
    for (int count = random.integer(1, 4); count > 0; --count) {
      const int turns = random.chance(0.2) ? random.integer(1, 3) : random.integer(4, 60);
      const std::set<int> resolved = random.chance(0.7) ? std::set{0, turns - 1} : std::set<int>{};
      PancakePlan pancake{bundle_turns(turns, random.integer(1, 5), resolved, {}),
                          turns + (random.chance(0.4) ? random.uniform(0.01, 0.99) : 0),
                          bore + (random.chance(0.4) ? 0 : random.log_uniform(1e-6, 1e-2)),
                          random.log_uniform(4e-5, 4e-4),
                          random.log_uniform(2e-3, 12e-3),
                          0,
                          stack};
      if (pancake.turns > turns) pancake.layers.push_back({turns, 1, true});
      rim = std::max(rim, pancake.inner_radius + (turns + 2) * pancake.pitch);
      plan.pancakes.push_back(pancake);
    }
    bore = rim + 2 * plan.terminal_thickness + random.log_uniform(1e-5, 1e-2);
  }
  stack_up(plan, random.log_uniform(2e-4, 5e-3));
  plan.straight_length = random.chance(0.4) ? random.log_uniform(1e-3, 0.5) : 0;
  plan.lead_length = random.log_uniform(1e-3, 3e-2);
  plan.planes = SweepPath(plan).equal_planes(random.integer(6, 12));
  divide_width(plan, random.integer(1, 4));
  plan.air_size = random.uniform(2, 6);
  plan.air_growth = random.uniform(1.8, 3);
  return plan;
}

/// The same with many sectors, and joints that are longer than some.
inline MagnetPlan random_fine_plan(Random& random) {
  MagnetPlan plan = random_plan(random);
  plan.planes = SweepPath(plan).equal_planes(random.integer(12, 20));
  for (PancakePlan& pancake : plan.pancakes) {
    if (pancake.layers.size() > 2) pancake.joints = {random.uniform(0, 0.3), random.uniform(0, 0.3)};
  }
  return plan;
}

/// By name, with every other pancake insulated.
inline Roles partly_insulated(const Mesh& mesh, int parity) {
  Roles roles = roles_by_name(mesh);
  for (BlockRole& role : roles.blocks) role.insulated = is_winding(role.region) && role.pancake % 2 == parity % 2;
  return roles;
}

}  // namespace volute::test
