// The keys under `magnet`.

#include "io/deck/declare.hpp"

namespace volute::deck {
namespace {

// clang-format off
Choice terminal_kinds(std::function<std::size_t()> get, std::function<void(TerminalKind)> set) {
  return {{"ring", "slit", "tape"}, std::move(get), [set = std::move(set)](std::size_t i) { set(static_cast<TerminalKind>(i)); }};
}

Key joint_resistance_key(Target value) {
  return Key("resistance", std::move(value), "Of each joint of the kind `tape`").of(resistance()).at_least(0).usually(0, 1e-3);
}

Keys terminal_change_keys(TerminalChange& t) {
  Choice kinds = terminal_kinds([&t] { return static_cast<std::size_t>(t.kind.value_or(TerminalKind::ring)); },
                                [&t](TerminalKind kind) { t.kind = kind; });
  kinds.present = [&t] { return t.kind.has_value(); };
  return {Key("kind", kinds, "As `magnet.terminals.kind`").or_else("unchanged"),
          joint_resistance_key(&t.resistance).or_else("unchanged")};
}

bool has_no_ring(const Magnet& m) {
  const auto asks_for_one = [](const Changes& c) { return c.terminals && c.terminals->kind.value_or(TerminalKind::tape) != TerminalKind::tape; };
  return m.terminals.kind == TerminalKind::tape && std::none_of(m.nested.begin(), m.nested.end(), asks_for_one) &&
         std::none_of(m.graded.begin(), m.graded.end(), asks_for_one);
}

Keys terminal_keys(Magnet& m) {
  Terminals& t = m.terminals;
  const auto of_ring = [&m](Key key) -> Key { return key.needed_unless("the kind is `tape`", [&m] { return has_no_ring(m); }); };
  return {
      Key("kind", terminal_kinds([&t] { return static_cast<std::size_t>(t.kind); }, [&t](TerminalKind kind) { t.kind = kind; }),
          "`slit` is a ring that carries no current around; `tape` is a crossover or lap joint, and no ring").by_default("ring"),
      joint_resistance_key(&t.resistance).by_default("0 Ohm"),
      of_ring(Key("thickness", &t.thickness, "Radial thickness of a ring").of(length()).positive().usually(1e-5, 0.1)),
      of_ring(material_key(t.material)),
      rrr_key(t.material),
      of_ring(Key("contact", section(t.contact, contact_keys), "Between a ring and the winding")),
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

Keys turn_contact_keys(Contact& c) {
  Keys keys = contact_keys(c);
  keys.front().needed_unless("there is a `time_constant`", [&c] { return c.time_constant.has_value(); });
  keys.insert(keys.begin(), Key("time_constant", &c.time_constant, "The first stack's measured L/Rc, in place of `resistance`")
      .of(duration()).positive().instead_of("resistance").or_else("none"));
  return keys;
}

Keys path_keys(PathPiece& p) {
  return {
      Key("radius", &p.radius, "Of an arc").of(length()).positive().usually(1e-3, 30).or_else("none"),
      Key("angle", &p.angle, "Through which that turns, anticlockwise").of(angle()).positive().or_else("none"),
      Key("length", &p.length, "Of a line").of(length()).positive().usually(1e-4, 30).or_else("none")};
}

Keys joined(Keys first, const Keys& more) {
  first.insert(first.end(), more.begin(), more.end());
  return first;
}

/// After `first`.
Keys change_keys(Keys first, Changes& c) {
  first.insert(first.end(), {
      gap_key(&c.gap, "Above each of these pancakes").or_else(unchanged),
      tape_name_key(c.tape, unchanged),
      Key("width", &c.width, "Of the tape, slit wider or narrower: its Ic goes with it")
          .of(length()).positive().usually(2e-4, 0.1).or_else("the tape's"),
      Key("contact", section(c.contact, contact_change_keys), "Between turns").or_else(unchanged),
      co_winding_key(c.co_winding, unchanged),
      Key("terminals", section(c.terminals, terminal_change_keys), "How these pancakes end").or_else(unchanged)});
  return joined(std::move(first), construction_keys(c, unchanged));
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
  Keys keys = joined({
      count_key(m.pancakes),
      turns_key(&m.turns),
      Key("path", list(m.path, path_keys), "The inner turn's arcs and lines, anticlockwise from where it heads along +y. They "
          "must close, and its tightest bend is then the inner radius").or_else("a circle, or a racetrack"),
      radius_key(&m.inner_radius).needed_unless("there is a `path`", [&m] { return !m.path.empty(); }),
      gap_key(&m.gap, "Between pancakes; a stack needs one above 0").by_default("0"),
      Key("straight_length", &m.straight_length, "Of each side of a racetrack, along x")
          .of(length()).at_least(0).usually(1e-3, 10).by_default("0"),
      Key("contact", section(m.contact, turn_contact_keys), "Between turns"),
      co_winding_key(m.co_winding, "none"),
      Key("terminals", section(m, terminal_keys), "What the tape ends on, inside and outside the winding")}, construction_keys(m, nullptr));
  keys.insert(keys.end(), {
      Key("nested", list(m.nested, nested_keys), "Further stacks on the same axis and in series, each like the first but "
          "for its keys").or_else("none"),
      Key("graded", list(m.graded, grade_keys), "What some pancakes have of their own. Later entries win").or_else("none"),
      Key("along_tape", list(m.along_tape, along_tape_keys), "What varies along a pancake's tape; one entry for each at most")
          .or_else("none")});
  if (deck.mesh.has_roles) {
    for (Key& key : keys) key.only("without mesh.blocks, since the mesh is then the whole geometry", [] { return false; });
  }
  keys.push_back(Key("defects", list(m.defects, defect_keys), "Lengths of tape with a reduced Jc").or_else("none"));
  return keys;
}
// clang-format on

}  // namespace volute::deck
