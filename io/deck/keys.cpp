// The one declaration of the deck's keys. A new key is an entry here and a member in deck.hpp; a rule that ties
// several keys together goes in checks.cpp.

#include <algorithm>

#include "io/deck/key.hpp"

namespace volute::deck {
namespace {

Quantity length() { return {"length", "m", "4 mm"}; }
Quantity duration() { return {"time", "s", "5 min"}; }
Quantity temperature() { return {"temperature", "K", "77 K"}; }
Quantity current() { return {"current", "A", "200 A"}; }
Quantity flux_density() { return {"flux density", "T", "15 T"}; }
Quantity conductance() { return {"heat transfer coefficient", "W/m2/K", "2 kW/m2/K"}; }

/// The names are in the order of the enumerators.
template <class Enum>
Choice choice(Enum& value, std::vector<std::string> names, double* number = nullptr) {
  return {std::move(names), [&value] { return static_cast<std::size_t>(value); },
          [&value](std::size_t i) { value = static_cast<Enum>(i); }, number};
}

Choice name_choice(std::string& value, const std::vector<std::string>& names) {
  return {names, [&] { return static_cast<std::size_t>(std::find(names.begin(), names.end(), value) - names.begin()); },
          [&](std::size_t i) { value = names[i]; }};
}

template <class T>
Section section(T& value, Keys (*keys)(T&)) {
  return {[&value, keys] { return keys(value); }, {}};
}

template <class T>
Section section(std::optional<T>& value, Keys (*keys)(T&)) {
  return {[&value, keys] { return keys(value ? *value : value.emplace()); }, [&value] { return value.has_value(); }};
}

template <class T>
List list(std::vector<T>& values, Keys (*keys)(T&)) {
  return {[&values] { return values.size(); },
          [&values, keys](std::size_t i) {
            values.resize(std::max(values.size(), i + 1));
            return keys(values[i]);
          }};
}

template <class T>
Named named(std::map<std::string, T>& values, Keys (*keys)(T&)) {
  return {[&values] {
            std::vector<std::string> names;
            names.reserve(values.size());
            for (const auto& entry : values) names.push_back(entry.first);
            return names;
          },
          [&values, keys](const std::string& name) { return keys(values[name]); }};
}

// clang-format off
Key material_key(MaterialChoice& m) { return {"material", &m.name, "A built-in material, or one of `materials`"}; }

Key rrr_key(MaterialChoice& m) {
  return Key("rrr", &m.rrr, "Residual resistivity ratio, for a pure metal")
      .above(1).usually(1, 1e4).by_default("100");
}

Key pancake_key(int& pancake) {
  return Key("pancake", &pancake, "The pancake, counted from 1 at the bottom").at_least(1).by_default("1");
}

Keys material_keys(UserMaterial& m) {
  const auto property = [](Curve& curve) { return Rows{&curve, temperature(), Rows::Scalar::constant}; };
  return {
      Key("resistivity", property(m.resistivity), "Electrical resistivity")
          .of({"resistivity", "Ohm m", "1.7 uOhm cm"}).positive(),
      Key("conductivity", property(m.conductivity), "Thermal conductivity")
          .of({"thermal conductivity", "W/m/K", "150 W/m/K"}).positive(),
      Key("heat_capacity", property(m.heat_capacity), "Heat capacity per volume")
          .of({"heat capacity", "J/m3/K", "1.6 MJ/m3/K"}).positive()};
}

Keys layer_keys(Layer& l) {
  return {
      material_key(l.material),
      Key("thickness", &l.thickness, "Thickness of the layer").of(length()).positive().usually(1e-8, 2e-3),
      rrr_key(l.material)};
}

Keys shunt_keys(Shunt& s) {
  return {
      material_key(s.material),
      rrr_key(s.material),
      Key("width", &s.width, "Of both edges together, inside `tape.width`").of(length()).positive()};
}

Keys rating_keys(Superconductor& s) {
  return {
      Key("temperature", &s.at_temperature, "Temperature of the measurement")
          .of(temperature()).positive().by_default("77 K"),
      Key("field", &s.at_field, "Field of the measurement")
          .of(flux_density()).at_least(0).usually(0, 60).by_default("0 T")};
}

Keys superconductor_keys(Superconductor& s) {
  return {
      Key("law", name_choice(s.law, critical_current_laws()), "How Jc depends on field and temperature")
          .by_default("succi"),
      Key("critical_current", &s.critical_current, "The tape's Ic, to which the law is scaled")
          .of(current()).positive().usually(0.1, 2e4),
      Key("at", section(s, rating_keys), "Where the tape has that Ic"),
      Key("n", &s.n, "Exponent of the power law").at_least(1).usually(1, 100).by_default("30"),
      Key("criterion", &s.criterion, "Electric field at Jc")
          .of({"electric field", "V/m", "1 uV/cm"}).positive().usually(1e-6, 1e-2).by_default("1 uV/cm")};
}

Keys tape_keys(Tape& t) {
  return {
      Key("width", &t.width, "Width of the tape: a pancake's height").of(length()).positive().usually(2e-4, 0.1),
      Key("layers", list(t.layers, layer_keys), "Exactly one layer is `rebco`, and at least one is a normal conductor"),
      Key("shunt", section(t.shunt, shunt_keys), "Metal on the tape's edges, which joins its faces").or_else("none"),
      Key("superconductor", section(t.superconductor, superconductor_keys), "The `rebco` layer's E-J law")};
}

Keys contact_keys(Contact& c) {
  return {
      Key("resistance", &c.resistance, "Electrical resistance times area")
          .of({"contact resistance", "Ohm m2", "70 uOhm cm2"}).at_least(0).usually(1e-14, 1e-2).not_yet("insulated"),
      Key("conductance", &c.conductance, "Thermal conductance per area").of(conductance()).positive()};
}

Keys terminal_keys(Terminals& t) {
  return {
      Key("thickness", &t.thickness, "Radial thickness of a ring").of(length()).positive().usually(1e-5, 0.1),
      material_key(t.material),
      rrr_key(t.material),
      Key("contact", section(t.contact, contact_keys), "Between a ring and the winding"),
      Key("lead_length", &t.lead_length, "Of each lead's part that conducts heat; beyond it a lead is ideal")
          .of(length()).positive().usually(1e-4, 1).by_default("10 mm")};
}

Keys defect_keys(Defect& d) {
  return {
      pancake_key(d.pancake),
      Key("from", &d.from, "Turn coordinate of its start, from 0 at the bore").at_least(0),
      Key("to", &d.to, "Turn coordinate of its end, above `from` and at most `magnet.turns`").positive(),
      Key("jc_factor", &d.jc_factor, "Fraction of Jc that is left").within(0, 1).by_default("0"),
      Key("start", &d.start, "When it appears").of(duration()).at_least(0).by_default("0 s")};
}

Keys magnet_keys(Magnet& m) {
  return {
      Key("pancakes", &m.pancakes, "Pancakes in the stack").within(1, 1000).by_default("1"),
      Key("turns", &m.turns, "Turns in each pancake").within(1, 100000),
      Key("inner_radius", &m.inner_radius, "Inner radius of the winding").of(length()).positive().usually(1e-3, 3),
      Key("gap", &m.gap, "Between pancakes; a stack needs one above 0")
          .of(length()).at_least(0).usually(1e-6, 0.4).by_default("0"),
      Key("straight_length", Reserved{}, "racetrack coils"),
      Key("contact", section(m.contact, contact_keys), "Between turns"),
      Key("terminals", section(m.terminals, terminal_keys), "The rings inside and outside the winding"),
      Key("defects", list(m.defects, defect_keys), "Lengths of tape with a reduced Jc").or_else("none")};
}

Keys resolve_keys(Resolve& r) {
  return {pancake_key(r.pancake), Key("turns", &r.turns, "Turns, counted from 0 at the bore").at_least(0)};
}

Keys model_keys(Model& m) {
  return {
      Key("method", choice(m.method, {"extra", "reference", "vanilla"}),
          "`extra` resolves some turns and homogenises the rest in bundles; `reference` resolves every turn, and "
          "ignores the other keys here; `vanilla` resolves only those in `resolve`").by_default("extra"),
      Key("turns_per_bundle", &m.turns_per_bundle, "Turns in a bundle, on average: bundles are thinner towards the bore")
          .at_least(1).by_default("10"),
      Key("effective_turns", &m.effective_turns,
          "Bundles and resolved turns in a pancake, in place of `turns_per_bundle`: at most `magnet.turns`, and for "
          "`extra` at least 3, as it counts the first and last turn. Resolving other turns adds to it")
          .at_least(1).instead_of("turns_per_bundle").or_else("none"),
      Key("resolve", list(m.resolve, resolve_keys), "Further turns to resolve").or_else("none"),
      Key("resolve_defects", &m.resolve_defects, "Resolve the turns of each defect; `false` leaves them homogenised")
          .by_default("true")};
}

Keys air_keys(Air& a) {
  return {
      Key("size", &a.size, "Distance to the outer boundary, in half-diagonals of the magnet")
          .within(2, 100).by_default("8"),
      Key("growth", &a.growth, "Ratio of neighbouring cells' sizes").within(1.05, 3).by_default("1.3")};
}

Keys mesh_keys(MeshOptions& m) {
  return {
      Key("azimuthal", &m.azimuthal, "Cells around a turn").within(6, 10000).by_default("40"),
      Key("axial", &m.axial, "Cells across the tape's width").within(1, 1000).by_default("5"),
      Key("axial_grading", &m.axial_grading, "The middle cell's height over the edge cell's")
          .within(0.01, 1000).by_default("1"),
      Key("air", section(m.air, air_keys), "The air around the magnet"),
      Key("file", &m.file, "An Exodus mesh to use, as `volute mesh` writes it").or_else("none")};
}

Keys source_keys(Source& s) {
  return {
      Key("current", Rows{&s.current, duration(), Rows::Scalar::file},
          "Supply current: 0 A at t = 0, linear between rows, and held after the last")
          .of(current()).usually(-1e5, 1e5),
      Key("background_field", &s.background_field, "Axial; at t = 0 it is uniform everywhere")
          .of(flux_density()).usually(-60, 60).by_default("0 T")};
}

Keys cooling_keys(Cooling& c) {
  const auto surface = [](const char* name, SurfaceCooling& s, const char* meaning) -> Key {
    return Key(name, choice(s.coolant, {"adiabatic", "helium", "nitrogen"}, &s.h), meaning)
        .of(conductance()).at_least(0).by_default("adiabatic");
  };
  return {
      Key("temperature", &c.temperature, "Of the start, and of the coolant").of(temperature()).within(1.5, 400),
      Key("lead_ends", choice(c.fixed_lead_ends, {"adiabatic", "fixed"}), "`fixed` holds them at that temperature")
          .by_default("fixed"),
      surface("bores", c.bores, "Cooling of the inner and outer cylindrical surfaces"),
      surface("faces", c.faces, "Cooling of both flat faces of every winding")};
}

Keys time_keys(Time& t) {
  return {
      Key("end", &t.end, "When the run ends").of(duration()).positive(),
      Key("tolerance", &t.tolerance, "Relative error per step").within(1e-7, 0.1).by_default("1e-3"),
      Key("max_step", &t.max_step, "Longest step").of(duration()).positive().or_else("none"),
      Key("stop_at_temperature", &t.stop_at_temperature, "Stop when the hottest point reaches it; above "
          "`cooling.temperature`").of(temperature()).positive().or_else("none")};
}

Keys output_keys(Output& o) {
  return {
      Key("times", &o.times, "Times of the fields and turn profiles, on which steps land. The end is always one")
          .of(duration()).at_least(0).or_else("the source's 12 sharpest corners, and a few times between"),
      Key("crossings", &o.crossings, "Temperatures whose first crossing is reported")
          .of(temperature()).positive().or_else("none"),
      Key("fields", &o.fields, "Write `fields.e`").by_default("true")};
}

Keys solver_keys(Deck& d) {
  return {
      Key("linear", choice(d.linear_solver, {"auto", "fourier", "superlu_dist", "mumps", "cholmod", "klu2"}),
          "`fourier` is conjugate gradients preconditioned by 2D problems, for swept meshes with at least 8 sectors; "
          "the last four are direct solvers").by_default("auto")};
}

}  // namespace

Keys declare_keys(Deck& deck) {
  return {
      Key("title", &deck.title, "Free text").or_else("none"),
      Key("physics", choice(deck.physics, {"coupled", "magnetic"}), "`magnetic` stays at the initial temperature")
          .not_yet("thermal").by_default("coupled"),
      Key("materials", named(deck.materials, material_keys), "Your own materials, each property a constant or rows "
          "against temperature").or_else("none"),
      Key("tape", section(deck.tape, tape_keys), "The coated conductor"),
      Key("magnet", section(deck.magnet, magnet_keys), "The winding and its terminals"),
      Key("model", section(deck.model, model_keys), "Which turns are resolved"),
      Key("mesh", section(deck.mesh, mesh_keys), "The mesh to generate or read"),
      Key("source", section(deck.source, source_keys), "What drives the magnet"),
      Key("circuit", Reserved{}, "dump circuits"),
      Key("heaters", Reserved{}, "heaters"),
      Key("cooling", section(deck.cooling, cooling_keys), "Initial and boundary conditions for heat"),
      Key("time", section(deck.time, time_keys), "Time stepping"),
      Key("output", section(deck.output, output_keys), "What is written, and when"),
      Key("solver", section(deck, solver_keys), "How each linear system is solved")};
}
// clang-format on

}  // namespace volute::deck
