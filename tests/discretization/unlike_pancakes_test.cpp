// Seeded magnets whose pancakes differ in everything: graded, nested, racetrack, insulated, with parts of turns.
#include <gtest/gtest.h>

#include "discretization/mesh/soundness.hpp"
#include "discretization/mesher/effective_turns.hpp"
#include "tests/support/edge_values.hpp"
#include "tests/support/magnets.hpp"
#include "tests/support/random.hpp"
#include "tests/support/worst.hpp"

namespace volute::test {
namespace {

MagnetPlan random_plan(Random& random) {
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

class UnlikePancakes : public testing::TestWithParam<int> {};

TEST_P(UnlikePancakes, MeshIsSoundAndEachInsulatedTurnCarriesTheSourceCurrent) {
  Random random(GetParam());
  const MagnetPlan plan = random_plan(random);
  const Mesh mesh = mesh_magnet(plan);
  Roles roles = roles_by_name(mesh);
  for (BlockRole& role : roles.blocks) role.insulated = is_winding(role.region);
  const Topology topology(mesh, roles);
  ASSERT_NO_THROW(check_cells(topology));
  ASSERT_NO_THROW(check_conforming(topology));

  const MagneticNumbering magnetic = number_magnetic(topology, [](int) { return false; });
  const Subdomain subdomain = Partition(topology, magnetic, {}, 1).subdomain(0);
  const std::vector<double> x = random.values(magnetic.size(), -1, 1);
  // Through each pancake's section, anticlockwise, of all turns where the spiral starts, and of the whole ones further
  // on.
  std::vector<std::array<double, 2>> through(plan.pancakes.size());
  for (int c = 0; c < static_cast<int>(subdomain.conductors.size()); ++c) {
    const Topology::Cell& cell = topology.cells[subdomain.cells[c].id];
    if (!is_winding(cell.region) || cell.type != CellType::hexahedron || subdomain.conductors[c].in_seam) continue;
    const bool forward = subdomain.conductors[c].angle[0] < subdomain.conductors[c].angle[3];
    const int plane = topology.plane[cell.nodes[0]], from_start = forward ? plane : topology.sectors - 2 - plane;
    const SideValues currents = side_currents(cell.type, edge_values(subdomain, c, x, 1));
    if (from_start == 0) through[cell.pancake - 1][0] += forward ? -currents[0] : currents[2];
    if (subdomain.conductors[c].layer[1] <= plan.pancakes[cell.pancake - 1].turns && from_start == 3)
      through[cell.pancake - 1][1] += currents[2];
  }
  for (std::size_t p = 0; p < through.size(); ++p) {
    EXPECT_NEAR(through[p][0], std::ceil(plan.pancakes[p].turns), 1e-10) << "pancake " << p + 1;
    EXPECT_NEAR(through[p][1], std::floor(plan.pancakes[p].turns), 1e-10) << "pancake " << p + 1;
  }
}

// The other numbering has one port, and other cuts.
TEST_P(UnlikePancakes, AFieldOnTheEdgesGivesTheUnknownsOfAnyNumbering) {
  Random random(GetParam());
  const Mesh mesh = mesh_magnet(random_plan(random));
  Roles roles = roles_by_name(mesh);
  for (BlockRole& role : roles.blocks) role.insulated = is_winding(role.region) && role.pancake % 2 == GetParam() % 2;
  const Topology topology(mesh, roles);
  const auto round = [](int) { return false; };
  const MagneticNumbering own = number_magnetic(topology, round),
                          other = number_magnetic(topology, round, Inlets::as_one_port);
  const std::vector<EdgeSite> sites = sites_of(topology, {}).edges;
  const EdgeCirculations from(other, sites), to(own, sites);
  const std::vector<double> x = random.values(other.size(), -1, 1), field = from.of(x, {3}), in_series(own.ports, 3);
  const std::vector<double> back = from.unknowns_for(to.of(to.unknowns_for(field, in_series), in_series), {3});
  double worst = 0;
  for (std::size_t k = 0; k < x.size(); ++k) keep_worst(worst, back[k] - x[k]);
  EXPECT_LT(worst, 1e-10);
  EXPECT_THROW(static_cast<void>(to.unknowns_for(field, std::vector<double>(own.ports, 2))), MeshError);
}

INSTANTIATE_TEST_SUITE_P(Seeded, UnlikePancakes, testing::Range(0, 48));

}  // namespace
}  // namespace volute::test
