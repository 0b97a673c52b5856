// The keys under `magnet`.

#include "io/deck/declare.hpp"

namespace volute::deck {
namespace {

// clang-format off
Keys terminal_keys(Terminals& t) {
  return {
      Key("thickness", &t.thickness, "Radial thickness of a ring").of(length()).positive().usually(1e-5, 0.1),
      material_key(t.material),
      rrr_key(t.material),
      Key("contact", section(t.contact, contact_keys), "Between a ring and the winding"),
      Key("lead_length", &t.lead_length, "Of each lead's part that conducts heat; beyond it a lead is ideal")
          .of(length()).positive().usually(1e-4, 1).by_default("10 mm"),
      Key("joint_length", &t.joint_length, "Of the tape that is soldered to a ring, at each of its ends").of(length()).positive()
          .or_else("a fortieth of that turn; one sector if `mesh.azimuthal` is a count"),
      Key("joint_turns", &t.joint_turns, "The same as a part of a turn, in place of `joint_length`").within(1e-4, 0.34)
          .instead_of("joint_length").or_else("none")};
}

Keys defect_keys(Defect& d) {
  return {
      pancake_key(d.pancake),
      from_key(d.from),
      to_key(d.to),
      Key("jc_factor", &d.jc_factor, "Fraction of Jc that is left").within(0, 1).by_default("0"),
      Key("start", &d.start, "When it appears").of(duration()).at_least(0).by_default("0 s"),
      Key("duration", &d.duration, "Over which Jc falls, linearly from `start`").of(duration()).at_least(0).by_default("0 s")};
}

Keys along_tape_keys(AlongTape& a) {
  const auto against_position = [](Curve& curve) { return Rows{&curve, {"position", "m", "12 m"}, Rows::Scalar::file}; };
  return {
      pancake_key(a.pancake),
      Key("start", &a.start, "The rows' position at the bore").of(length()).at_least(0).by_default("0 m"),
      Key("reversed", &a.reversed, "Positions fall from there outward").by_default("false"),
      Key("critical_current", against_position(a.critical_current), "Ic, as a supplier measures it: linear between rows")
          .of(current()).at_least(0).usually(0, 2e4).or_else("uniform"),
      Key("nominal", &a.nominal, "The Ic in those rows for which the tape's law holds as it is").of(current()).positive()
          .or_else("the law's at 77 K and 0 T; for a table that is not scaled, the rows' median"),
      Key("resolve_below", &a.resolve_below, "Dips below this part of the median are resolved, as defects are")
          .within(0, 1).by_default("0.8"),
      Key("contact_resistance", against_position(a.contact_resistance), "Between turns, in place of the pancake's")
          .of(contact_resistance()).positive().usually(1e-14, 1e-2).or_else("uniform")};
}

Keys co_winding_keys(CoWinding& c) {
  return {
      material_key(c.material),
      rrr_key(c.material),
      Key("thickness", &c.thickness, "It adds to the pitch; 0 leaves the strip out").of(length()).at_least(0).usually(1e-6, 5e-3)};
}

Key co_winding_key(std::optional<CoWinding>& c, const char* absence) {
  return Key("co_winding", section(c, co_winding_keys), "A strip wound in beside the tape, such as steel or insulation")
      .or_else(absence);
}

Key turns_key(Target turns) { return Key("turns", std::move(turns), "Turns in each pancake, which may be fractional").within(1, 100000); }

Key radius_key(Target radius) {
  return Key("inner_radius", std::move(radius), "Inner radius of the winding").of(length()).positive().usually(1e-3, 3);
}

Key gap_key(Target gap, const char* meaning) { return Key("gap", std::move(gap), meaning).of(length()).at_least(0).usually(1e-6, 0.4); }

Key count_key(int& pancakes) { return Key("pancakes", &pancakes, "Pancakes in the stack").within(1, 1000).by_default("1"); }

constexpr const char* unchanged = "unchanged";

Keys contact_change_keys(ContactChange& c) {
  const Choice resistance{{"insulated"}, [&c] { return c.conducting == true ? 1U : 0U; },
                          [&c](std::size_t i) { c.conducting = i > 0; }, &c.resistance,
                          [&c] { return c.conducting.has_value(); }};
  return {resistance_key(resistance).or_else(unchanged), conductance_key(&c.conductance).or_else(unchanged)};
}

/// After `first`.
Keys change_keys(Keys first, Changes& c) {
  first.insert(first.end(), {
      gap_key(&c.gap, "Above each of these pancakes").or_else(unchanged),
      tape_name_key(c.tape, unchanged),
      Key("width", &c.width, "Of the tape, slit wider or narrower: its Ic goes with it")
          .of(length()).positive().usually(2e-4, 0.1).or_else("the tape's"),
      Key("contact", section(c.contact, contact_change_keys), "Between turns").or_else(unchanged),
      co_winding_key(c.co_winding, unchanged)});
  return first;
}

Keys nested_keys(NestedStack& n) {
  return change_keys({
      count_key(n.pancakes),
      turns_key(&n.turns).or_else(unchanged),
      radius_key(&n.inner_radius),
      Key("offset", &n.offset, "Height of the stack's centre").of(length()).usually(-3, 3).by_default("0")}, n);
}

Keys grade_keys(Grade& g) {
  return change_keys({
      Key("pancakes", &g.pancakes, "Which ones, counted from 1").at_least(1),
      turns_key(&g.turns).or_else(unchanged),
      radius_key(&g.inner_radius).or_else(unchanged)}, g);
}

}  // namespace

Keys magnet_keys(Deck& deck) {
  Magnet& m = deck.magnet;
  Keys keys{
      count_key(m.pancakes),
      turns_key(&m.turns),
      radius_key(&m.inner_radius),
      gap_key(&m.gap, "Between pancakes; a stack needs one above 0").by_default("0"),
      Key("straight_length", &m.straight_length, "Of each side of a racetrack, along x")
          .of(length()).at_least(0).usually(1e-3, 10).by_default("0"),
      Key("contact", section(m.contact, contact_keys), "Between turns"),
      co_winding_key(m.co_winding, "none"),
      Key("terminals", section(m.terminals, terminal_keys), "The rings inside and outside the winding"),
      Key("nested", list(m.nested, nested_keys), "Further stacks on the same axis and in series, each like the first but "
          "for its keys").or_else("none"),
      Key("graded", list(m.graded, grade_keys), "What some pancakes have of their own. Later entries win").or_else("none"),
      Key("along_tape", list(m.along_tape, along_tape_keys), "What varies along a pancake's tape; one entry for each at most")
          .or_else("none")};
  if (deck.mesh.has_roles) {
    for (Key& key : keys) key.only("without mesh.blocks, since the mesh is then the whole geometry", [] { return false; });
  }
  keys.push_back(Key("defects", list(m.defects, defect_keys), "Lengths of tape with a reduced Jc").or_else("none"));
  return keys;
}
// clang-format on

}  // namespace volute::deck
