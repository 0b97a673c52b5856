#include "io/text/decode.hpp"
#include "io/text/table.hpp"
#include "tests/io/deck_fixture.hpp"

namespace volute::deck {
namespace {

TEST_F(DeckTest, ReportsAllFaultsInOrderWithoutTheirConsequences) {
  edit("width", "widht");
  edit("turns: 50", "turns: many");
  edit("40 mm", "40 K");
  edit("time: {end: 200 s}", "time: {end: 200 s}\ntime: {end: 1 s}");
  const std::vector<std::string> expected{
      "coil.yaml:2: tape.widht: unknown key. Did you mean \"width\"?",
      "coil.yaml:6: magnet.turns: found \"many\"; expected a number from 1 to 100000.",
      ("coil.yaml:7: magnet.inner_radius: found \"40 K\" (\"K\" is a unit of another kind); expected a length above "
       "0 m, such as 4 mm."),
      "coil.yaml:14: time: is given twice, first on line 13. Keep one."};
  EXPECT_EQ(errors({"magnet.defects=[{from: 1, to: 2}]", "tape.shunt={material: tin, width: 1 mm}"}), expected);
}

TEST_F(DeckTest, EachBadValueIsOneError) {
  const std::pair<const char*, const char*> cases[] = {
      {"tape=3", "tape: found \"3\"; expected a map of width"},
      {"tape=null", "tape: is missing"},
      {"tape.width=-4 mm", "expected a length above 0 m"},
      {"tape.width=.nan", "found \".nan\""},
      {"tape.width=4,5 mm", "decimal point"},
      {"tape.layers=[]", "0 layers of rebco"},
      {"tape.layers=[{material: rebco, thickness: 1 um}]", "only rebco"},
      {"tape.layers.1.material=rebco", "2 layers of rebco"},
      {"tape.layers.0.material=rebko", "did you mean \"rebco\""},
      {"tape.layers.1.material=kapton", "insulated windings"},
      {"tape.layers.1.rrr=1", "above 1"},
      {"tape.shunt={material: copper, width: 4 mm}", "less than tape.width"},
      {"materials.Copper={resistivity: 1, conductivity: 1, heat_capacity: 1}", "already a built-in"},
      {"magnet.terminals.material=g10", "a normal conductor"},
      {"magnet.terminals.thickness=40 mm", "less than magnet.inner_radius"},
      {"magnet.pancakes=2", "coil.yaml:5: magnet.gap: found no gap"},
      {"magnet.pancakes=1.5", "fractions are not supported"},
      {"magnet.defects=[{from: 49, to: 51}]", "outside the coil"},
      {"magnet.defects=[{from: 3, to: 2}]", "above from"},
      {"magnet.defects=[{pancake: 2, from: 1, to: 2}]", "at most magnet.pancakes"},
      {"magnet.contact.resistance=insulating", "did you mean \"insulated\""},
      {"magnet.straight_length=-1 mm", "at least 0 m"},
      {"magnet.co_winding={material: kapton, thickness: 25 um}", "contact.resistance: insulated"},
      {"magnet.graded=[{pancakes: [2], turns: 3}]", "at most magnet.pancakes"},
      {"magnet.graded=[{pancakes: 1, tape: wide}]", "a name defined under tapes"},
      {"magnet.graded=[{pancakes: 1, inner_radius: 2 mm}]", "less than magnet.graded.0.inner_radius"},
      {"magnet.nested=[{inner_radius: 45 mm}]", "to clear the one from 0.037 to"},
      {"magnet.nested=[{turns: 5}]", "magnet.nested.0.inner_radius: is missing"},
      {"magnet.nested=[{pancakes: 2, inner_radius: 80 mm}]", "between pancakes 2 and 3"},
      {"mesh.side_sets={in: inlet}", "only for use with mesh.blocks"},
      {"mesh.air=tetrahedra", "did you mean \"tetrahedral\""},
      {"source={background_field: 2 T}", "source.current: is missing"},
      {"source.background_field=2 A", "a unit of another kind"},
      {"tape.superconductor={law: kym, critical_current: 1, kim: {field: 1}}", "did you mean \"kim\""},
      {"model.method=exrta", "did you mean \"extra\""},
      {"model.effective_turns=2", "from 3 to magnet.turns, 50"},
      {"model={effective_turns: 5, turns_per_bundle: 5}", "Keep one"},
      {"model.resolve=[{turns: [50]}]", "from 0 to 49"},
      {"mesh.file=absent.e", "there is no file absent.e"},
      {"source.current=[[0, 5]]", "starts with no current"},
      {"source.current=[[0, 0], [2, 1], [2, 3]]", "source.current.2: found 2 s after 2 s"},
      {"source.current=[0, 0]", "a row [time, current]"},
      {"source.current=85 A", "expected rows"},
      {"time.stop_at_temperature=70", "more than cooling.temperature"},
      {"output.fields=maybe", "true or false"},
      {"turns=5", "Did you mean magnet.turns"},
      {"magnet.turns", "expected KEY=VALUE"},
      {"magnet.turns.x=1", "has no \"x\" inside"},
      {"magnet.defects.3.from=1", "up to 0 for a new entry"},
      {"magnet.turns=[1", "not valid YAML"},
  };
  for (const auto& [assignment, message] : cases) expect_one_error(message, {assignment});
  expect_one_error("at least 8", {"solver.linear=fourier", "mesh.azimuthal=6"});
  EXPECT_TRUE(errors({"magnet.straight_length=0 mm", "heaters=[]"}).empty());
}

TEST_F(DeckTest, AMisplacedKeyIsNotAlsoMissing) {
  edit("  inner_radius: 40 mm\n", "");
  yaml += "inner_radius: 40 mm\n";
  expect_one_error("Did you mean magnet.inner_radius?");
}

TEST_F(DeckTest, NamesTheLineOfATable) {
  write("ramp.csv", "t,I\n0,0\n2,1\n\n1,1\n");
  expect_one_error("ramp.csv:5: found 1 s after 2 s", {"source.current=ramp.csv"});
}

TEST_F(DeckTest, RefusesWhatIsNotADeck) {
  const std::pair<const char*, const char*> cases[] = {
      {"", "coil.yaml: found nothing; expected a deck"},
      {"- 1\n", "found a list"},
      {"\x89HDF\r\n\x1a\n", "not a text file"},
      {"a: 1\nb: c: d\n", "coil.yaml:2: not valid YAML"},
      {"a: 1\nb: \"c\n", "not valid YAML"},
      {"a:\n  b: 1\n\tc: 1\n", "not tabs"},
      {"a: 1\n---\nb: 2\n", "coil.yaml:3: found more after the end"},
      {",", YAML_REFUSES_STRAY_COMMA ? "coil.yaml:1: not valid YAML" : "coil.yaml:1: found more after the end"},
      {"a: &a [*a]\n", "inside the value that it refers to"},
  };
  for (const auto& [bytes, message] : cases) {
    yaml = bytes;
    expect_one_error(message);
  }
  EXPECT_THROW(read_deck(folder / "absent.yaml"), InputError);
  EXPECT_THROW(read_deck(folder), InputError);
}

TEST_F(DeckTest, RefusesTooManyRowsBeforeItParsesThem) {
  // The parser would stop at the first line.
  for (const auto& [start, entry] : {std::pair{"a: b: [", "0,"}, {"a: b:\n", "- 0\n"}}) {
    yaml = start;
    for (std::size_t i = 0; i < text::max_table_rows + 2; ++i) yaml += entry;
    expect_one_error("a list's entries are beyond the limit of 2000000");
  }
  yaml = "a: b: {" + std::string(10'001, ',');
  expect_one_error("a map's entries are beyond");
  yaml = "a: b: " + std::string(33, '[') + std::string(10'001, ',');
  expect_one_error("nesting is beyond");
}

TEST_F(DeckTest, RefusesTooLongATableBeforeItDecodesIt) {
  write("log.csv", "\x01" + std::string(text::max_table_rows + 1, '\n'));
  expect_one_error("log.csv: the table has more than the limit of 2000000 lines", {"source.current=log.csv"});
  write("log.csv", "\x01\n" + std::string(2'000'000, '1'));
  expect_one_error("log.csv:2: the line is beyond the limit", {"source.current=log.csv"});
}

TEST_F(DeckTest, RefusesWhatIsBeyondALimit) {
  yaml = "a: " + std::string(40, '[') + std::string(40, ']');
  expect_one_error("nesting");
  yaml = "a: " + std::string(100000, '[');
  expect_one_error("nesting");

  yaml = "a: &a [1, 1]\n";
  for (char name = 'b'; name <= 'z'; ++name) {
    const char before = static_cast<char>(name - 1);
    yaml += {name, ':', ' ', '&', name, ' ', '[', '*', before, ',', '*', before, ']', '\n'};
  }
  expect_one_error("aliases expand");

  std::filesystem::resize_file(folder / "coil.yaml", (text::max_file_mib << 20U) + 1);
  try {
    read_deck(folder / "coil.yaml");
    ADD_FAILURE() << "accepted";
  } catch (const InputError& error) {
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "the limit is", error.what());
  }
}

}  // namespace
}  // namespace volute::deck
