#include <algorithm>
#include <cmath>
#include <iterator>

#include "io/text/strings.hpp"
#include "tests/io/deck_fixture.hpp"

namespace volute::deck {
namespace {

using Times = std::vector<double>;

TEST_F(DeckTest, FillsValuesAndDefaults) {
  const Deck deck = read();
  EXPECT_EQ(deck.tape.width, 4e-3);
  EXPECT_DOUBLE_EQ(deck.tape.thickness(), 42e-6);
  EXPECT_EQ(deck.tape.layers[1].material.rrr, 100.0);
  EXPECT_FALSE(deck.tape.shunt);
  EXPECT_EQ(deck.tape.superconductor.law, "succi");
  EXPECT_EQ(deck.tape.superconductor.at_temperature, 77.0);
  EXPECT_EQ(deck.tape.superconductor.criterion, 1e-4);
  EXPECT_EQ(deck.magnet.pancakes, 1);
  EXPECT_TRUE(deck.magnet.defects.empty());
  EXPECT_EQ(deck.magnet.terminals.lead_length, 0.01);
  EXPECT_EQ(deck.model.method, Method::extra);
  EXPECT_TRUE(deck.model.resolve_defects);
  EXPECT_EQ(deck.mesh.air.growth, 1.3);
  EXPECT_EQ(deck.source.current, (Curve{{0, 0}, {120, 85}}));
  EXPECT_EQ(deck.cooling.lead_ends, LeadEnds::fixed);
  EXPECT_EQ(deck.linear_solver, LinearSolver::automatic);
  EXPECT_TRUE(deck.warnings.empty());
}

TEST_F(DeckTest, MapsChoicesInAnyLetterCase) {
  const Deck deck = read({"physics=Magnetic", "model.method=VANILLA", "solver.linear=MUMPS", "cooling.bores=Nitrogen",
                          "cooling.faces=2 kW/m2/K", "cooling.lead_ends=adiabatic", "tape.layers.0.material=REBCO",
                          "materials.MyAlloy={resistivity: 1e-6, conductivity: [[4, 1], [77 K, 8]], heat_capacity: 1}",
                          "magnet.terminals.material=myalloy"});
  EXPECT_EQ(deck.physics, Physics::magnetic);
  EXPECT_EQ(deck.model.method, Method::vanilla);
  EXPECT_EQ(deck.linear_solver, LinearSolver::mumps);
  EXPECT_EQ(deck.cooling.bores.coolant, Coolant::nitrogen);
  EXPECT_EQ(deck.cooling.faces.coolant, Coolant::constant);
  EXPECT_EQ(deck.cooling.faces.h, 2000.0);
  EXPECT_EQ(deck.cooling.lead_ends, LeadEnds::adiabatic);
  EXPECT_EQ(deck.tape.layers[0].material.name, "rebco");
  EXPECT_EQ(deck.materials.at(deck.magnet.terminals.material.name).conductivity, (Curve{{4, 1}, {77, 8}}));
}

TEST_F(DeckTest, OverridesCreatePathsAndLeaveAnchorsAlone) {
  const Deck deck = read({"magnet.contact.resistance=5e-9", "magnet.defects.0.from=1.5", "magnet.defects[0].to=2"});
  EXPECT_EQ(deck.magnet.contact.resistance, 5e-9);
  EXPECT_EQ(deck.magnet.terminals.contact.resistance, 1e-9);
  ASSERT_EQ(deck.magnet.defects.size(), 1U);
  EXPECT_EQ(deck.magnet.defects[0].to, 2.0);
  EXPECT_EQ(deck.locate("magnet.defects.0.to"), "--set magnet.defects[0].to=2: magnet.defects.0.to: ");
  EXPECT_EQ(deck.locate("magnet.gap"), (folder / "coil.yaml:5: magnet.gap: ").string());
  EXPECT_EQ(deck.locate("mesh.axial"), (folder / "coil.yaml: mesh.axial: ").string());
}

TEST_F(DeckTest, AMapsOwnKeysBeatMergedOnes) {
  edit("contact: *contact", "contact: {resistance: 1e-6, <<: *contact}");
  const Contact contact = read().magnet.terminals.contact;
  EXPECT_EQ(contact.resistance, 1e-6);
  EXPECT_EQ(contact.conductance, 2e3);
}

TEST_F(DeckTest, OneBundleSizeReplacesTheOther) {
  yaml += "model: {effective_turns: 12}\n";
  EXPECT_EQ(read().resolved_yaml.find("turns_per_bundle"), std::string::npos);
  const Deck deck = read({"model.turns_per_bundle=4"});
  EXPECT_FALSE(deck.model.effective_turns);
  EXPECT_EQ(deck.model.turns_per_bundle.count, 4);
  EXPECT_EQ(read({"model.turns_per_bundle=4", "model.effective_turns=7"}).model.effective_turns, 7);
  EXPECT_EQ(read({"model.method=reference", "magnet.turns=5"}).magnet.turns, 5);
}

TEST_F(DeckTest, SettlesOutputTimes) {
  EXPECT_EQ(read().output.times, (Times{25, 50, 75, 100, 120, 125, 150, 175, 200}));
  EXPECT_EQ(read({"output.times=[]"}).output.times, Times{200});
  const Deck deck = read({"output.times=[1 min, 0, 60, 300, 199.99999999999]"});
  EXPECT_EQ(deck.output.times, (Times{0, 60, 200}));
  ASSERT_EQ(deck.warnings.size(), 1U);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "dropped 300 s", deck.warnings[0]);
}

TEST_F(DeckTest, ALongNoisyLogGivesFewOutputTimesAndKeepsItsJump) {
  std::string csv = "t (ms);I\r\n";
  for (int i = 1; i <= 20000; ++i) {
    csv += std::to_string(10 * i) + ";" + std::to_string(i > 1 && i <= 7001 ? 80 + i % 2 : 0) + "\r\n";
  }
  write("log.csv", csv);
  const Deck deck = read({"source={current: log.csv, current_tolerance: 0}"});
  EXPECT_EQ(deck.source.current.size(), 20001U);
  EXPECT_EQ(deck.source.current[0], (std::array<double, 2>{0, 0}));
  EXPECT_LE(deck.output.times.size(), 20U);
  EXPECT_EQ(std::count(deck.output.times.begin(), deck.output.times.end(), 70.01), 1);
}

TEST_F(DeckTest, ResolvedDeckRepeatsItselfWithoutTheTable) {
  write("ramp.csv", "0,0\n0.30000000000000004,1e-3\n");
  write("mesh.e", "");
  const Deck deck = read({"source.current=ramp.csv", "mesh.file=mesh.e", "tape.width=0.0040000000000000036",
                          "cooling.bores=750", "tape.shunt={material: tin, width: 10 um}", "time.max_step=1",
                          "model.resolve=[{turns: [3, 4]}]", "output.crossings=[90]", "output.fields=no",
                          "materials.null={resistivity: [[4, 1]], conductivity: 2, heat_capacity: 3}"});
  std::filesystem::remove(folder / "ramp.csv");
  yaml = deck.resolved_yaml;
  const Deck again = read();
  EXPECT_EQ(again.resolved_yaml, deck.resolved_yaml);
  EXPECT_EQ(again.source.current, (Curve{{0, 0}, {0.1 + 0.2, 1e-3}}));
  EXPECT_EQ(again.tape.width, 0.0040000000000000036);
  EXPECT_EQ(again.mesh.file, folder / "mesh.e");
  EXPECT_EQ(again.materials.at("null").resistivity, (Curve{{4, 1}}));
}

TEST_F(DeckTest, WorksOutEachPancakeOfGradedAndNestedStacks) {
  const Deck deck =
      read({"magnet.pancakes=2", "magnet.gap=1 mm", "magnet.co_winding={material: Brass, thickness: 8 um}",
            "magnet.nested=[{inner_radius: 60 mm, offset: 5 mm, contact: {conductance: 7}}]",
            "magnet.graded.0={pancakes: [1, 3], turns: 10.5, width: 6 mm, gap: 2 mm}",
            "magnet.graded.1={pancakes: 3, contact: {resistance: insulated}}",
            "magnet.graded.1.co_winding={material: g10, thickness: 0}"});
  yaml = deck.resolved_yaml;
  const Deck again = read();
  EXPECT_EQ(again.resolved_yaml, deck.resolved_yaml);
  ASSERT_EQ(again.pancakes.size(), 3U);
  const std::array<std::array<double, 5>, 3> expected{
      {{10.5, 50e-6, 6e-3, -6e-3, 2e3}, {50, 50e-6, 4e-3, 2e-3, 2e3}, {10.5, 42e-6, 6e-3, 2e-3, 7}}};
  for (std::size_t p = 0; p < expected.size(); ++p) {
    const Pancake& pancake = again.pancakes[p];
    const std::array found{pancake.turns, pancake.pitch, pancake.width, pancake.bottom, pancake.contact.conductance};
    for (std::size_t k = 0; k < found.size(); ++k) EXPECT_NEAR(found[k], expected[p][k], 1e-15) << p << ", " << k;
    EXPECT_EQ(pancake.contact.conducting, p < 2);
  }
}

TEST_F(DeckTest, ResolvedDeckKeepsTheRolesOfAMesh) {
  write("own.msh", "");
  write("1 T ramp.csv", "time (s),B (mT)\n1,20\n2,1000\n");
  const Deck deck =
      read({"magnet=null", "source={background_field: 1 T ramp.csv}",
            "mesh={file: own.msh, unit: MM, side_sets: {rim: faces}, blocks: {'the: air': air}}",
            "mesh.blocks.coil={role: winding, resolved: yes, spiral: {inner_radius: 1, start: 90 degrees}}"});
  yaml = deck.resolved_yaml;
  const Deck again = read();
  EXPECT_EQ(again.resolved_yaml, deck.resolved_yaml);
  EXPECT_EQ(again.mesh.unit, 1e-3);
  EXPECT_EQ(again.mesh.blocks.at("the: air").kind, BlockKind::air);
  // Units keep 15 digits.
  EXPECT_NEAR(again.mesh.blocks.at("coil").spiral.value_or(Spiral{}).start, std::acos(0.0), 1e-14);
  EXPECT_EQ(again.source.background_field, (Curve{{0, 0.02}, {1, 0.02}, {2, 1}}));
}

TEST_F(DeckTest, ATitleStaysText) {
  const std::pair<const char*, const char*> titles[] = {
      {"yes", "yes"}, {"1e3", "1e3"}, {"'null'", "null"}, {R"("a: \"b\"\n# \\ µ")", "a: \"b\"\n# \\ µ"}};
  for (const auto& [typed, title] : titles) {
    yaml = read({std::string("title=") + typed}).resolved_yaml;
    EXPECT_EQ(read().title, title);
  }
}

TEST_F(DeckTest, IsTheSameHoweverSaved) {
  const std::string plain = yaml, expected = read().resolved_yaml;
  const auto with = [&](const std::string& from, const std::string& to) {
    std::string bytes = plain;
    text::replace_all(bytes, from, to);
    return bytes;
  };
  std::string little = "\xff\xfe", big = "\xfe\xff";
  for (const char c : with("\n", "\r\n")) little += {c, '\0'}, big += {'\0', c};
  for (const std::string& bytes :
       {"\ufeff" + plain, little, big, with("\n", "\r\n"), with("\n", "  # note\n\n"), "---\n" + plain + "...\n",
        with("um", "\u00b5m"), with("um", "\u03bcm"), with("um", "\xb5m"), with("1e-9", "1E-9"),
        with("1e-9", "10 \u00b5\u03a9 cm2"), with("1e-9", "10\u00a0\u03bc\u2126\u00b7cm\u00b2"),
        with("copper", "'Copper'"), with("*contact", "{<<: *contact}"), with("4 mm", "\"4mm\"")}) {
    yaml = bytes;
    EXPECT_EQ(read().resolved_yaml, expected) << bytes;
  }
}

TEST_F(DeckTest, ReadsAWindowsCodePageAndSaysSo) {
  edit("2 um", "2 \xb5m");
  const Deck deck = read();
  EXPECT_EQ(deck.tape.layers[0].thickness, 2e-6);
  ASSERT_EQ(deck.warnings.size(), 1U);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "Windows-1252", deck.warnings[0]);
}

TEST_F(DeckTest, WarnsOfAForgottenUnit) {
  edit("4 mm", "4");
  const Deck deck = read();
  ASSERT_EQ(deck.warnings.size(), 1U);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "coil.yaml:2: tape.width: \"4\" is unusual", deck.warnings[0]);
}

TEST(DeckFiles, ExamplesReadWithoutWarnings) {
  for (const std::string name : {"pancake_50", "pancake_50_constant", "stack_3x150", "stack_40x250", "racetrack",
                                 "graded", "nested", "insulated", "pancake_50_tetrahedral"}) {
    EXPECT_EQ(read_deck(VOLUTE_SOURCE_DIR "/inputs/" + name + ".yaml").warnings, std::vector<std::string>()) << name;
  }
}

TEST(DeckFiles, ReferencePageIsCurrent) {
  std::ifstream page(VOLUTE_SOURCE_DIR "/docs/deck.md");
  EXPECT_EQ(std::string(std::istreambuf_iterator<char>(page), {}), reference_page())
      << "Run: volute keys > docs/deck.md";
}

}  // namespace
}  // namespace volute::deck
