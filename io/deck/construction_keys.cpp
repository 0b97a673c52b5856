// The keys that `magnet` shares with its graded and nested entries, on how they are built.

#include "io/deck/declare.hpp"
#include "io/deck/limits.hpp"

namespace volute::deck {
namespace {

// clang-format off
Keys tape_contact_keys(ContactChange& c) {
  Keys keys = contact_change_keys(c);
  keys.erase(std::remove_if(keys.begin(), keys.end(), [](const Key& key) { return key.name == "time_constant"; }), keys.end());
  for (Key& key : keys) key.or_else("as between turns");
  return keys;
}

Keys overband_keys(Overband& o) {
  return {
      material_key(o.material),
      rrr_key(o.material),
      Key("thickness", &o.thickness, "Radial; 0 leaves it out").of(length()).at_least(0).usually(1e-5, 0.2),
      Key("tension", &o.tension, "For `mechanics`: with which it was wound, in layers as thick as a turn")
          .of(force()).at_least(0).by_default("0 N")};
}

Keys plate_keys(Plates& p) {
  return {
      Key("above", &p.above, "The pancakes on which one lies, and 0 for below the first. A nested stack counts its own").at_least(0),
      material_key(p.material),
      rrr_key(p.material),
      Key("thickness", &p.thickness, "At most that of the gap").of(length()).positive().usually(1e-5, 0.1),
      Key("slit", &p.slit, "A radial cut keeps its eddy currents from going around the axis").by_default("false"),
      Key("conductance", &p.conductance, "Thermal, to each pancake through the insulation between them")
          .of(conductance()).positive().by_default("1 kW/m2/K"),
      cooling_key("cooling", p.cooling, "Of its outer rim")};
}

}  // namespace

Keys contact_change_keys(ContactChange& c) {
  const Choice resistance{{"insulated"}, [&c] { return c.conducting == true ? 1U : 0U; },
                          [&c](std::size_t i) { c.conducting = i > 0; }, &c.resistance,
                          [&c] { return c.conducting.has_value(); }};
  Keys keys = factor_keys(c.temperature_factor, c.field_factor);
  keys.insert(keys.begin(), {
      resistance_key(resistance),
      Key("time_constant", &c.time_constant, "The measured L/Rc of this stack, or of each of these pancakes alone")
          .of(duration()).positive().instead_of("resistance"),
      conductance_key(&c.conductance)});
  for (Key& key : keys) key.or_else("unchanged");
  return keys;
}

Keys construction_keys(Construction& c, const char* absence) {
  const auto or_else = [absence](const char* usual) { return absence != nullptr ? absence : usual; };
  return {
      Key("outer_radius", &c.outer_radius, "Of the winding. The pitch follows, and what the tape leaves of it is void")
          .of(length()).positive().usually(1e-3, 3).or_else(or_else("the turns touch")),
      Key("tapes_in_hand", &c.tapes_in_hand, "Tapes that are wound in parallel. `turns` counts turns of them all")
          .within(1, most_strands).or_else(or_else("1")),
      Key("tape_contact", section(c.tape_contact, tape_contact_keys), "Between those tapes").or_else(or_else("as between turns")),
      Key("overband", section(c.overband, overband_keys), "A band around each pancake, insulated from it").or_else(or_else("none")),
      Key("plates", list(c.plates, plate_keys), "In the gaps and on the ends of a stack, insulated from the winding").or_else("none")};
}
// clang-format on

}  // namespace volute::deck
