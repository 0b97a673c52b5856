#include "discretization/mesh/soundness.hpp"

#include <gtest/gtest.h>

#include "discretization/mesh/merge_nodes.hpp"
#include "tests/support/voxels.hpp"

namespace volute::test {
namespace {

/// Metal for x < 2.
Mesh halves(CellType type) {
  return voxel_mesh(type, 4, [](int i, int, int) { return i < 2; });
}

std::string refusal(Mesh mesh) {
  try {
    std::vector<std::string> notes;
    turn_right_handed(mesh, notes);
    const Topology topology(mesh);
    check_cells(topology);
    check_conforming(topology);
  } catch (const MeshError& error) {
    return error.what();
  }
  return {};
}

/// Gives the air nodes of its own where it meets the metal, from a height up.
Mesh cracked(CellType type, double from) {
  Mesh mesh = halves(type);
  std::map<int, int> copies;
  for (int& node : mesh.blocks[1].nodes) {
    const Point point = mesh.points[node];
    if (point[0] != 2 || point[2] < from) continue;
    if (copies.emplace(node, mesh.points.size()).second) mesh.points.push_back(point);
    node = copies[node];
  }
  return mesh;
}

class EachType : public testing::TestWithParam<CellType> {};

TEST_P(EachType, AMirrorImageIsTurnedWithItsSideSets) {
  Mesh mesh = halves(GetParam());
  tag_plane(mesh, 0, SideKind::bore, 0, 0);
  for (Point& point : mesh.points) point[1] = -point[1];
  EXPECT_EQ(refusal(mesh), "");
  std::vector<std::string> notes;
  turn_right_handed(mesh, notes);
  EXPECT_EQ(notes.size(), 2U);
  const Topology topology(mesh);
  for (const auto [cell, side] : mesh.side_sets.at("bores")) EXPECT_EQ(topology.side_centre(cell, side)[0], 0);
}

TEST_P(EachType, ACrackOrAGapIsRefusedUntilItsNodesAreMerged) {
  for (const double from : {0.0, 2.0}) {
    Mesh mesh = cracked(GetParam(), from);
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "there is a gap beside cell", refusal(mesh));
    EXPECT_EQ(merge_nodes(mesh, 1e-6), from == 0 ? 25 : 15);
    EXPECT_EQ(refusal(mesh), "");
    EXPECT_THROW(merge_nodes(mesh, 0.6), MeshError);
  }
}

TEST_P(EachType, AnUnmeshedHoleIsRefused) {
  Mesh mesh = voxel_mesh(GetParam(), 3, [](int i, int j, int k) { return i != 1 || j != 1 || k != 1; });
  mesh.blocks.pop_back();
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "there is a gap beside cell", refusal(mesh));
}

TEST_P(EachType, ANodePushedThroughItsNeighboursIsRefused) {
  Mesh mesh = halves(GetParam());
  mesh.points[(1 * 5 + 2) * 5 + 2][0] += 2.5;
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "of block \"terminal\" is inverted", refusal(mesh));
}

INSTANTIATE_TEST_SUITE_P(Soundness, EachType, testing::ValuesIn(cell_types));

TEST(Soundness, TrianglesAgainstAQuadrilateralAreAGap) {
  Mesh mesh = halves(CellType::hexahedron);
  mesh.blocks[1] = halves(CellType::tetrahedron).blocks[1];
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "there is a gap beside cell", refusal(mesh));
}

TEST(Soundness, QualityIsTheSineOfAShearWhateverTheSize) {
  Mesh mesh = halves(CellType::hexahedron);
  for (Point& point : mesh.points) point[2] *= 1e-3;
  EXPECT_NEAR(worst_cell(Topology(mesh)).value, 1, 1e-14);
  for (Point& point : mesh.points) point[1] += point[0] == 4 ? 1 : 0;
  const Topology topology(mesh);
  EXPECT_NEAR(worst_cell(topology).value, std::sqrt(0.5), 1e-14);
  EXPECT_EQ(topology.cells[worst_cell(topology).cell].region, Region::air);
}

}  // namespace
}  // namespace volute::test
