#include <algorithm>
#include <string>

#include <gtest/gtest.h>

#include "tests/support/magnets.hpp"

namespace volute::test {
namespace {

class MeshErrors : public testing::Test {
 protected:
  Block& block(const std::string& name) {
    const auto found =
        std::find_if(mesh.blocks.begin(), mesh.blocks.end(), [&](const Block& b) { return b.name == name; });
    return mesh.blocks.at(found - mesh.blocks.begin());
  }

  /// Empty if the mesh is accepted.
  [[nodiscard]] std::string refusal() const {
    try {
      const Topology topology(mesh);
      check_cells(topology);
      analyse_air(topology);
    } catch (const MeshError& error) {
      return error.what();
    }
    return {};
  }

  void expect_refusal(const std::string& words) const { EXPECT_PRED_FORMAT2(testing::IsSubstring, words, refusal()); }

  Mesh mesh = mesh_magnet(tiny_stack({{0, 3, 0}}, 6));
};

TEST_F(MeshErrors, SoundMeshHasNone) { EXPECT_EQ(refusal(), ""); }

TEST_F(MeshErrors, InvertedCellIsNamed) {
  int* third = &block("air_wedge").nodes[2 * 6];
  std::swap_ranges(third, third + 3, third + 3);
  expect_refusal("cell 3 of block \"air_wedge\" is inverted");
}

TEST_F(MeshErrors, CellWithARepeatedNodeIsNamed) {
  int* second = &block("terminal_hex").nodes[8];
  second[1] = second[0];
  expect_refusal("cell 2 of block \"terminal_hex\" has the same node twice");
}

TEST_F(MeshErrors, UnknownBlockIsNamed) {
  Block& renamed = block("air_wedge");
  for (const std::string name : {"vacuum", "airy_wedge", "winding_0_resolved", "winding_1_wedge"}) {
    renamed.name = name;
    expect_refusal("block \"" + name + "\" has no role");
  }
}

TEST_F(MeshErrors, RepeatedCellIsRefused) {
  Block copy = block("winding_1_bundled_hex");
  copy.nodes.resize(8);
  mesh.blocks.push_back(copy);
  expect_refusal("shares one side with two other cells");
}

TEST_F(MeshErrors, ContactInTheAirIsNamed) {
  const Block& last = mesh.blocks.back();
  ASSERT_FALSE(conducts(block_role(last.name).region));
  mesh.side_sets["whole_contacts"].push_back({mesh.cell_count() - last.size(), 0});
  expect_refusal("\"whole_contacts\" has a side of cell 1 of block \"" + last.name + "\"");
}

TEST_F(MeshErrors, SetsThatTheFirstFormatLeftToUsersHaveNoRole) {
  for (const char* name : {"joints", "slits", "tape_ends", "tap_1", "bond_1", "rims_1", "overband_contacts"}) {
    mesh.side_sets[name] = mesh.side_sets.at("inlet");
    EXPECT_EQ(roles_by_name(mesh).side_sets.count(name), 0U) << name;
  }
}

TEST_F(MeshErrors, WindingNeedsALayerCoordinateThatVaries) {
  mesh.nodal_fields.at(nodal_field::layer).assign(mesh.points.size(), 0);
  expect_refusal("layer coordinate does not vary across cell 1 of block \"winding_1_");
  mesh.nodal_fields.erase(nodal_field::layer);
  expect_refusal("needs the nodal field \"layer\"");
}

TEST_F(MeshErrors, PortInsideAConductorIsRefused) {
  mesh.side_sets["inlet"] = mesh.side_sets.at("lead_ends");
  expect_refusal("lies between two conductors");
}

TEST_F(MeshErrors, BrokenCircuitIsRefused) {
  block("winding_1_bundled_hex").name = "air_hex";
  mesh.side_sets = {{"inlet", mesh.side_sets.at("inlet")}};
  expect_refusal("no current can pass from the inlet to the outlet");
}

}  // namespace
}  // namespace volute::test
