#include <gtest/gtest.h>

#include "physics/estimates/uniform_current.hpp"
#include "src/solver/magnetic_system.hpp"
#include "tests/support/laws.hpp"
#include "tests/support/libraries.hpp"
#include "tests/support/magnets.hpp"

namespace volute::test {
namespace {

// At a slow rate the current keeps to the turns, and an impedance is rate * inductance, plus the leads' resistance.
TEST(Ports, NestedStacksHaveTheirMutualInductance) {
  MagnetPlan plan = tiny_stack({{0, 18, 0}, {0, 28, 0}}, 16);
  plan.pancakes[0].inner_radius = 0.02;
  plan.pancakes[1].inner_radius = 0.04;
  plan.pancakes[1].stack = 1;
  stack_up(plan, 1e-3);
  divide_width(plan, 1);
  plan.air_size = 8;
  plan.air_growth = 1.5;
  const Magnet magnet(plan);
  MagnetLaws laws = laws_with(constant_solid(1e-8, 1, 1), constant_solid(1e-6, 1, 1));
  laws.parts[1].turn_contact.resistance = laws.terminal_contact.resistance = 1e-4;
  Timers timers;
  MagneticSystem system(all_ranks(), magnet.subdomain, Cells(magnet.subdomain), laws, {}, fastest_direct(), timers);
  ASSERT_EQ(system.ports, 2);

  constexpr double rate = 1;
  const MagneticField rest = system.zero_field();
  system.conductors.update_material(rest, Vector("rise", magnet.subdomain.thermal.indices.size()), 0);
  system.linearise(rest, {rest});
  ASSERT_TRUE(system.solve(system.halo.new_vector("change"), rate, [](double) { return 1; }).converged);
  const std::vector<MagneticField> responses{{system.halo.new_vector("x"), {1, 0}},
                                             {system.halo.new_vector("x"), {0, 1}}};
  std::vector<std::vector<double>> impedance;
  for (int pass = 0; pass < 3; ++pass)
    impedance = system.impedances(responses, rate, 0, {true, true}).value_or(impedance);
  ASSERT_EQ(impedance.size(), 2U);

  const auto shape = [](const PancakePlan& p) { return PancakeShape{p.turns, p.inner_radius, p.pitch, p.width, 0}; };
  const double mutual = mutual_inductances({{shape(plan.pancakes[0])}}, {shape(plan.pancakes[1])})[0];
  EXPECT_NEAR(impedance[0][1] / (rate * mutual), 1, 0.05);  // A polygon of 16 sides lacks 2.5 % of the area
  EXPECT_NEAR(impedance[1][0] / impedance[0][1], 1, 1e-6);
}

}  // namespace
}  // namespace volute::test
