#include <string>
#include <utility>
#include <vector>

#include "tests/io/deck_fixture.hpp"

namespace volute::deck {
namespace {

using Places = std::vector<double>;

TEST_F(DeckTest, TheMeshIsAutomaticAndCurvedByDefault) {
  const Deck deck = read();
  EXPECT_TRUE(deck.mesh.azimuthal.is_auto() && deck.mesh.axial.is_auto() && deck.model.turns_per_bundle.is_auto());
  EXPECT_TRUE(deck.mesh.curved && deck.output.quench_frames);
  EXPECT_EQ(deck.mesh.tolerance, 0.05);
  EXPECT_FALSE(deck.mesh.max_unknowns || deck.magnet.terminals.joint_length || deck.magnet.terminals.joint_turns);
}

TEST_F(DeckTest, SectorsAreAutoACountOrAList) {
  yaml += "mesh: {azimuthal: [0, 0.25, 0.6]}\n";
  const Division listed = read().mesh.azimuthal, counted = read({"mesh.azimuthal=3"}).mesh.azimuthal;
  EXPECT_EQ(listed.places, (Places{0, 0.25, 0.6}));
  EXPECT_EQ(listed.count, 0);
  EXPECT_EQ(counted.places, Places{});
  EXPECT_EQ(counted.count, 3);
  EXPECT_FALSE(listed.is_auto() || counted.is_auto());
  EXPECT_TRUE(read({"mesh.azimuthal=Auto", "solver.linear=fourier"}).mesh.azimuthal.is_auto());
}

TEST_F(DeckTest, RefusesABadResolution) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"mesh.azimuthal=2", "from 3 to 10000"},
      {"mesh.azimuthal=0", "from 3 to 10000"},
      {"mesh.azimuthal=4.5", "whole number"},
      {"mesh.azimuthal=fine", "expected auto, a whole number"},
      {"mesh.azimuthal=[]", "a list of angles in turns"},
      {"mesh.azimuthal=[0, 1.5]", "mesh.azimuthal.1: found \"1.5\"; expected a number from 0 to 1"},
      {"mesh.azimuthal=[0, auto]", "mesh.azimuthal.1: "},
      {"mesh.axial=0", "from 1 to 1000"},
      {"mesh.axial=[0, 0.5]", "expected auto or a whole number"},
      {"model.turns_per_bundle=0", "at least 1"},
      {"mesh.tolerance=0", "from 0.001 to 1"},
      {"mesh.max_unknowns=0", "at least 1"},
      {"mesh.curved=round", "true or false"},
      {"magnet.terminals.joint_length=0", "magnet.terminals.joint_length: "},
      {"magnet.terminals.joint_length=2 A", "a unit of another kind"},
      {"magnet.terminals.joint_turns=0.5", "to 0.34"},
  };
  for (const auto& [assignment, message] : cases) expect_one_error(message, {assignment});
}

TEST_F(DeckTest, OneLengthOfJointReplacesTheOther) {
  edit("thickness: 3 mm", "thickness: 3 mm, joint_length: 8 mm");
  EXPECT_EQ(read().magnet.terminals.joint_length, 8e-3);
  yaml = read({"magnet.terminals.joint_turns=0.1"}).resolved_yaml;
  EXPECT_EQ(yaml.find("joint_length"), std::string::npos);
  EXPECT_EQ(read().magnet.terminals.joint_turns, 0.1);
  const Terminals terminals = read({"magnet.terminals.joint_length=5 mm"}).magnet.terminals;
  EXPECT_EQ(terminals.joint_length, 5e-3);
  EXPECT_FALSE(terminals.joint_turns);
}

TEST_F(DeckTest, RefusesBothLengthsOfJoint) {
  edit("thickness: 3 mm", "thickness: 3 mm, joint_length: 8 mm, joint_turns: 0.1");
  expect_one_error("Keep one");
}

TEST_F(DeckTest, ResolvedDeckKeepsTheResolution) {
  const std::string given = yaml;
  for (const Overrides& overrides :
       {Overrides{},
        {"mesh={azimuthal: 3, axial: 7, curved: false}", "model.turns_per_bundle=4",
         "magnet.terminals.joint_turns=0.1"},
        {"mesh={azimuthal: [0, 0.3333333333333333, 0.7], tolerance: 0.01, max_unknowns: 9000}",
         "magnet.terminals.joint_length=8 mm", "output.quench_frames=false"},
        {"mesh.azimuthal=[0.5]"}}) {
    yaml = given;
    const Deck deck = read(overrides);
    yaml = deck.resolved_yaml;
    const Deck again = read();
    EXPECT_EQ(again.resolved_yaml, deck.resolved_yaml);
    EXPECT_EQ(again.mesh.azimuthal.count, deck.mesh.azimuthal.count);
    EXPECT_EQ(again.mesh.azimuthal.places, deck.mesh.azimuthal.places);
    EXPECT_EQ(again.mesh.axial.count, deck.mesh.axial.count);
    EXPECT_EQ(again.model.turns_per_bundle.count, deck.model.turns_per_bundle.count);
    EXPECT_EQ(again.mesh.curved, deck.mesh.curved);
    EXPECT_EQ(again.mesh.tolerance, deck.mesh.tolerance);
    EXPECT_EQ(again.mesh.max_unknowns, deck.mesh.max_unknowns);
    EXPECT_EQ(again.magnet.terminals.joint_length, deck.magnet.terminals.joint_length);
    EXPECT_EQ(again.magnet.terminals.joint_turns, deck.magnet.terminals.joint_turns);
    EXPECT_EQ(again.output.quench_frames, deck.output.quench_frames);
  }
}

}  // namespace
}  // namespace volute::deck
