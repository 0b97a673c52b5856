#include "tests/io/deck_fixture.hpp"

namespace volute::deck {
namespace {

TEST_F(DeckTest, EachBadHeaterProbeOrCircuitIsOneError) {
  const std::pair<const char*, const char*> cases[] = {
      {"heaters=[{from: 1, to: 2}]", "heaters.0.power: is missing"},
      {"heaters=[{from: 1, to: 2, power: -1 W}]", "at least 0 W"},
      {"heaters=[{from: 2, to: 1, power: 1}]", "above from"},
      {"heaters=[{from: 1, to: 51, power: 1}]", "outside the coil"},
      {"heaters=[{pancake: 2, from: 1, to: 2, power: 1}]", "at most magnet.pancakes"},
      {"heaters=[{from: 1, to: 2, power: 1, start: 2, end: 1}]", "a time after start"},
      {"heaters=[{from: 1, to: 2, power: 1, end: -1}]", "above 0 s"},
      {"heaters={from: 1, to: 2, power: 1}", "expected a list"},
      {"probes=[{name: a, quantity: feild, at: {z: 0}}]", "did you mean \"field\""},
      {"probes=[{name: a, quantity: voltge, from: {turn: 1}, to: {turn: 2}}]", "did you mean \"voltage\""},
      {"probes=[{name: a, quantity: field}]", "needs a site"},
      {"probes=[{name: a, quantity: field, at: {turn: 51}}]", "outside the coil"},
      {"probes=[{name: a, quantity: field, at: {turn: 1, x: 0}}]", "only for use without turn"},
      {"probes=[{name: a, quantity: field, at: {turn: one, pancake: 1}}]", "found \"one\""},
      {"probes=[{name: a, quantity: temperature, pancake: 1, at: {turn: 1}}]", "either at, or pancake"},
      {"probes=[{name: a, quantity: voltage, from: {turn: 1}}]", "both taps"},
      {"probes=[{name: a, quantity: loss}]", "needs a pancake"},
      {"probes=[{name: a, quantity: loss, pancake: 2}]", "at most magnet.pancakes"},
      {"probes=[{name: a, quantity: force, pancake: 1, component: radial}]", "no radial component"},
      {"probes=[{name: winding_loss, quantity: loss, pancake: 1}]", "no other probe or column"},
      {"probes=[&a {name: a, quantity: screening_field}, *a]", "probes.1.name"},
      {"probes=[{quantity: screening_field}]", "probes.0.name: is missing"},
      {"circuit=5", "expected a map of elements, voltage_limit"},
      {"circuit={voltage_limit: 0}", "above 0 V"},
      {"circuit={dump_resistance: -1, open_at: 1}", "at least 0 Ohm"},
      {"circuit={dump_resistance: 1, dump_delay: 1, open_at: 1}", "needs both"},
      {"circuit.detection=[{threshold: 1 A}]", "a unit of another kind"},
      {"circuit.detection=[{threshold: 1, minus: tap}]", "the name of a voltage probe"},
      {"cooling.faces=cryocooler", "cooling.cryocooler: is missing"},
      {"cooling.cryocooler={model: PT415}", "cools nothing"},
  };
  for (const auto& [assignment, message] : cases) expect_one_error(message, {assignment});
}

TEST_F(DeckTest, EachBadCryocoolerIsOneError) {
  const std::pair<const char*, const char*> cases[] = {
      {"{model: pt451}", "did you mean \"pt415\""},
      {"{model: pt415, load_map: [[3, 0], [4, 1]]}", "Keep one"},
      {"{load_map: [[3, 0]]}", "no rise"},
      {"{load_map: [[3, 1], [4, 1]]}", "no rise"},
      {"{load_map: [[4, 0], [3, 1]]}", "found 3 K after 4 K"},
      {"{count: 0}", "above 0"},
      {"{cold_mass: {material: coper, volume: 1 L}}", "did you mean \"copper\""},
      {"{cold_mass: {material: copper, volume: 1 kg}}", "a unit of another kind"},
  };
  for (const auto& [cooler, message] : cases)
    expect_one_error(message, {"cooling.lead_ends=cryocooler", std::string("cooling.cryocooler=") + cooler});
}

TEST_F(DeckTest, WarnsOfWhatNeverActs) {
  const std::pair<const char*, const char*> cases[] = {
      {"circuit={dump_resistance: 1}", "never opens"},
      {"heaters=[{from: 1, to: 2, power: 1, start: 1 h}]", "before this heater acts"}};
  for (const auto& [assignment, message] : cases)
    EXPECT_PRED_FORMAT2(testing::IsSubstring, message, read({assignment}).warnings.at(0));
}

TEST_F(DeckTest, ABlankCircuitOrListOfHeatersIsNone) {
  for (const char* blank : {"circuit=0", "circuit={}", "circuit=[]", "heaters=[]", "heaters=0"})
    EXPECT_EQ(read({blank}).resolved_yaml, read().resolved_yaml) << blank;
}

TEST_F(DeckTest, AnOwnMaterialMayHaveTheNameOfALaterBuiltInOne) {
  for (const std::string name : {"g10_warp", "Aluminium_1100"}) {
    const Deck deck = read({"materials." + name + "={resistivity: 1, conductivity: 2, heat_capacity: 3}",
                            "tape.layers.1.material=" + name, "magnet.terminals.material=" + name});
    EXPECT_TRUE(deck.tape.layers[1].material.is_own);
    EXPECT_FALSE(is_insulator(deck.magnet.terminals.material));
  }
}

TEST_F(DeckTest, ResolvedDeckKeepsHeatersProbesCircuitAndCooler) {
  yaml += R"(heaters: [{from: 1, to: 2.5, power: 300 mW, end: 1 min}]
probes:
  - {name: "a, b", quantity: Voltage, from: {turn: 1}, to: {x: 41 mm}}
  - {name: hall, quantity: field, component: Z, at: {z: 1 mm}}
circuit: {detection: [{probe: "a, b", threshold: 10 mV}], dump_resistance: 50 mΩ}
)";
  yaml = read({"cooling.bores=Cryocooler", "cooling.cryocooler={model: PT415, count: 2}"}).resolved_yaml;
  const Deck deck = read();
  EXPECT_EQ(deck.resolved_yaml, yaml);
  EXPECT_EQ(deck.heaters.at(0).power, 0.3);
  EXPECT_EQ(deck.probes.at(0).column(), "a, b_V");
  EXPECT_EQ(deck.circuit.value_or(Circuit{}).dump_resistance, 0.05);
  EXPECT_EQ(deck.cooling.cryocooler.value_or(Cryocooler{}).model, Cryocooler::Model::pt415);
}

}  // namespace
}  // namespace volute::deck
