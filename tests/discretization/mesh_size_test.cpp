#include "discretization/mesher/mesh_size.hpp"

#include <gtest/gtest.h>

#include "tests/support/magnets.hpp"

namespace volute::test {
namespace {

void expect_size(const Mesh& mesh, const MeshSize& size, double tolerance) {
  const Topology topology(mesh);
  EXPECT_EQ(size.sectors, topology.sectors);
  EXPECT_NEAR(size.cells / mesh.cell_count(), 1, 2 * tolerance);
  EXPECT_NEAR(size.magnetic_unknowns / round_numbering(topology).size(), 1, tolerance);
  EXPECT_NEAR(size.thermal_unknowns / number_thermal(topology, false).size(), 1, tolerance);
}

TEST(MeshSize, OfAMeshThatIsMostlyAir) {
  MagnetPlan plan = tiny_stack({{0, 5, 0}});
  plan.air_growth = 1.15;
  plan.air_size = 20;
  expect_size(mesh_magnet(plan), swept_mesh_size(plan), 0.1);
}

TEST(MeshSize, OfAMeshThatIsMostlyWinding) {
  MagnetPlan plan = tiny_stack({std::vector<int>(20), std::vector<int>(12), {0, 4, 4, 4, 0}}, 12);
  divide_width(plan, 4);
  expect_size(mesh_magnet(plan), swept_mesh_size(plan), 0.1);
}

TEST(MeshSize, OfARacetrack) {
  MagnetPlan plan = tiny_stack({{0, 5, 0}, {0, 5, 0}});
  plan.straight_length = 0.02;
  plan.planes = SweepPath(plan).equal_planes(6);
  plan.air_growth = 1.4;
  expect_size(mesh_magnet(plan), swept_mesh_size(plan), 0.1);
}

TEST(MeshSize, OfTetrahedralAir) {
  MagnetPlan plan = tiny_stack({{0, 5, 0}}, 12);
  plan.air_growth = 1.5;
  expect_size(with_tetrahedral_air(mesh_magnet(plan), plan), tetrahedral_mesh_size(plan), 0.15);
}

}  // namespace
}  // namespace volute::test
