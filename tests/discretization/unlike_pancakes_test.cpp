// Seeded magnets whose pancakes differ in everything: graded, nested, racetrack, insulated, with parts of turns.
#include <gtest/gtest.h>

#include "discretization/mesh/soundness.hpp"
#include "discretization/partition/mesh_fields.hpp"
#include "discretization/partition/skeleton_cuts.hpp"
#include "tests/support/edge_values.hpp"
#include "tests/support/random_plan.hpp"
#include "tests/support/worst.hpp"

namespace volute::test {
namespace {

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

  const MagneticNumbering magnetic = round_numbering(topology);
  const Subdomain subdomain = whole_subdomain(topology, magnetic, {});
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
  const Topology topology(mesh, partly_insulated(mesh, GetParam()));
  const MagneticNumbering own = round_numbering(topology),
                          other = round_numbering(topology, analyse_air(topology, Inlets::as_one_port));
  const std::vector<EdgeSite> sites = sites_of(topology, {}).edges;
  const EdgeCirculations from(other, sites), to(own, sites);
  const std::vector<double> x = random.values(other.size(), -1, 1), field = from.of(x, {3}), in_series(own.ports, 3);
  const std::vector<double> back = from.unknowns_for(to.of(to.unknowns_for(field, in_series), in_series), {3});
  double worst = 0;
  for (std::size_t k = 0; k < x.size(); ++k) keep_worst(worst, back[k] - x[k]);
  EXPECT_LT(worst, 1e-10);
  EXPECT_THROW(static_cast<void>(to.unknowns_for(field, std::vector<double>(own.ports, 2))), MeshError);
}

class FinePancakes : public testing::TestWithParam<int> {};

// As many unknowns, and a random field of the one is a field of the other: so the two span the same fields.
TEST_P(FinePancakes, CutsOfTheSkeletonGiveTheFieldsOfThoseOfTheMesh) {
  Random random(GetParam());
  const MagnetPlan plan = random_fine_plan(random);
  const SweptMesh swept(plan, mesh_cross_section(plan)), skeleton = swept.skeleton();
  const Mesh mesh = swept.whole(), bones = skeleton.whole();
  const Topology topology(mesh, partly_insulated(mesh, GetParam()));
  const SkeletonCuts cuts = cuts_of(Topology(bones, partly_insulated(bones, GetParam())));
  const MagneticNumbering own = round_numbering(topology, air_of_part(topology, PartIds(mesh), swept, skeleton, cuts));
  const MagneticNumbering general = round_numbering(topology);
  ASSERT_EQ(own.size(), general.size());
  ASSERT_EQ(own.ports, general.ports);
  const std::vector<EdgeSite> sites = sites_of(topology, {}).edges;
  const std::vector<double> x = random.values(general.size(), -1, 1), currents = random.values(own.ports, 1, 3);
  const std::vector<double> field = EdgeCirculations(general, sites).of(x, currents);
  EXPECT_NO_THROW(static_cast<void>(EdgeCirculations(own, sites).unknowns_for(field, currents)));
}

TEST(Skeleton, HasFewSectorsHoweverManyTheMeshHas) {
  const MagnetPlan plan = tiny_stack({{0, 3, 0}}, 400);
  EXPECT_EQ(SweptMesh(plan, mesh_cross_section(plan)).skeleton().path.size(), 4);
}

INSTANTIATE_TEST_SUITE_P(Seeded, UnlikePancakes, testing::Range(0, 48));
INSTANTIATE_TEST_SUITE_P(Seeded, FinePancakes, testing::Range(0, 24));

}  // namespace
}  // namespace volute::test
