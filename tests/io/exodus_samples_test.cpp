// Meshes that other programs wrote.

#include <algorithm>
#include <set>

#include <gtest/gtest.h>

#include "io/exodus/exodus.hpp"
#include "io/files/errors.hpp"
#include "io/files/text_file.hpp"
#include "tests/io/results_scratch.hpp"

namespace volute {
namespace {

const std::filesystem::path samples = VOLUTE_SHARED_DIR "/data/exodus";

class ExodusSamples : public ScratchTest {
 protected:
  void SetUp() override {
    ScratchTest::SetUp();
    if (!std::filesystem::exists(samples)) GTEST_SKIP() << "the sample meshes are absent: " << samples;
  }

  /// Checks that the cells, all of one type, use every node and are right-handed at their first corner.
  Mesh read(const char* name, CellType type, int cells) {
    SCOPED_TRACE(name);
    notes.clear();
    Mesh mesh = read_exodus(samples / name, notes);
    EXPECT_EQ(mesh.cell_count(), cells);
    const int base = type == CellType::hexahedron || type == CellType::pyramid ? 4 : 3;
    std::set<int> used;
    for (const Block& block : mesh.blocks) {
      EXPECT_EQ(block.type, type);
      used.insert(block.nodes.begin(), block.nodes.end());
      for (int cell = 0; cell < block.size(); ++cell) {
        const auto edge = [&](int corner, int axis) {
          const int first = cell * node_count(block.type);
          return mesh.points.at(block.nodes[first + corner])[axis % 3] - mesh.points.at(block.nodes[first])[axis % 3];
        };
        double volume = 0;
        for (int i = 0; i < 3; ++i)
          volume += edge(base, i) * (edge(1, i + 1) * edge(base - 1, i + 2) - edge(1, i + 2) * edge(base - 1, i + 1));
        EXPECT_GT(volume, 0);
      }
    }
    EXPECT_EQ(used.size(), mesh.points.size());
    return mesh;
  }

  [[nodiscard]] bool noted(const std::string& part) const {
    return std::any_of(notes.begin(), notes.end(),
                       [&](const std::string& note) { return note.find(part) != std::string::npos; });
  }

  std::vector<std::string> notes;
};

TEST_F(ExodusSamples, UnnamedPartsAreCalledByTheirIds) {
  const Mesh mesh = read("cube_tet.e", CellType::tetrahedron, 58);
  EXPECT_EQ(mesh.points.size(), 29U);
  EXPECT_EQ(mesh.blocks.at(0).name, "block_1");
  EXPECT_EQ(mesh.side_sets.count("set_1"), 1U);
  EXPECT_TRUE(notes.empty());
}

TEST_F(ExodusSamples, NamedSetsKeepTheirNames) {
  const Mesh mesh = read("two_block_hex.e", CellType::hexahedron, 2000);
  EXPECT_EQ(mesh.points.size(), 2541U);
  EXPECT_EQ(mesh.blocks.size(), 2U);
  ASSERT_FALSE(mesh.side_sets.empty());
  for (const auto& [name, sides] : mesh.side_sets) EXPECT_NE(name.substr(0, 4), "set_");
}

TEST_F(ExodusSamples, SecondOrderCellsGiveTheirCorners) {
  EXPECT_LT(read("cylinder_tet10.gen", CellType::tetrahedron, 1478).points.size(), 2417U);
  EXPECT_TRUE(noted("4 corners of their 10 nodes"));
  EXPECT_LT(read("cylinder_hex27.gen", CellType::hexahedron, 252).points.size(), 2443U);
  EXPECT_TRUE(noted("8 corners of their 27 nodes"));
}

TEST_F(ExodusSamples, OldLayoutIsRead) {
  EXPECT_EQ(read("old_layout_tet.exo", CellType::tetrahedron, 8371).points.size(), 1868U);
}

TEST_F(ExodusSamples, WedgesAndPyramidsAreRead) {
  read("wedge6.e", CellType::wedge, 16);
  read("pyramid5.e", CellType::pyramid, 48);
}

TEST_F(ExodusSamples, ShellsAreSkipped) {
  read("hex_and_shells.g", CellType::hexahedron, 24);
  EXPECT_TRUE(noted("is not a volume cell"));
}

TEST_F(ExodusSamples, TwoDimensionsAreRefusedByName) {
  expect_error<InputError>([&] { read_exodus(samples / "netcdf4_tri.exo", notes); },
                           "netcdf4_tri.exo: is a two-dimensional mesh");
}

TEST_F(ExodusSamples, TruncatedCopiesAreRefusedQuietly) {
  for (const auto& entry : std::filesystem::directory_iterator(samples)) {
    SCOPED_TRACE(entry.path());
    const std::string whole = read_text(entry.path());
    put("cut.e", whole.substr(0, whole.size() / 2));
    testing::internal::CaptureStderr();
    expect_error<InputError>([&] { read_exodus("cut.e", notes); }, "cut.e: is truncated");
    EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
  }
}

}  // namespace
}  // namespace volute
