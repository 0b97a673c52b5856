// The one declaration of the deck's keys, with the *_keys.cpp beside it. A new key is an entry in one of them
// and a member in deck.hpp; a rule that ties several keys together goes in the checks.

#include "io/deck/declare.hpp"
#include "io/deck/thinning.hpp"

namespace volute::deck {
namespace {

// clang-format off
Keys material_keys(UserMaterial& m) {
  const auto property = [](Curve& curve) { return Rows{&curve, temperature(), Rows::Scalar::constant}; };
  return {
      Key("resistivity", property(m.resistivity), "Electrical resistivity")
          .of({"resistivity", "Ohm m", "1.7 uOhm cm"}).positive(),
      Key("conductivity", property(m.conductivity), "Thermal conductivity")
          .of({"thermal conductivity", "W/m/K", "150 W/m/K"}).positive(),
      Key("heat_capacity", property(m.heat_capacity), "Heat capacity per volume")
          .of({"heat capacity", "J/m3/K", "1.6 MJ/m3/K"}).positive(),
      Key("youngs_modulus", &m.youngs_modulus, "In the cold. `mechanics` needs this and the next two")
          .of({"modulus", "Pa", "200 GPa"}).positive().usually(1e8, 1e12).or_else("none"),
      Key("poisson_ratio", &m.poisson_ratio, "It is isotropic").within(0, 0.49).or_else("none"),
      Key("contraction", property(m.contraction), "The part of its length that it loses from 293 to 4 K; or rows of that "
          "from 293 K to each temperature").within(-0.1, 0.1).or_else("none")};
}

Keys mechanics_keys(Mechanics& m) {
  return {
      Key("turns", choice(m.bonded, {"contact", "bonded"}), "In `contact` they slide freely, and can part").by_default("contact"),
      Key("winding_tension", Rows{&m.winding_tension, {}, Rows::Scalar::constant}, "On all that is wound together in a turn. "
          "Rows are against the turn").of(force()).at_least(0).usually(0, 1e4).by_default("0 N"),
      Key("wound_at", &m.wound_at, "The temperature from which the magnet cools").of(temperature()).within(1.5, 1000).by_default("293 K"),
      Key("feedback", &m.feedback, "Whether the tape's tilt turns the field that it sees, and strain lowers Jc").by_default("false")};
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
          .of(flux_density()).at_least(0).usually(0, 60).by_default("0 T"),
      Key("angle", &s.at_angle, "Of that field, from the tape's normal").of(angle()).within(-7, 7).by_default("90 degrees")};
}

Keys kim_keys(Superconductor& s) {
  return {
      Key("field", &s.kim_field, "B0, above which Jc falls").of(flux_density()).positive().by_default("42.65 mT"),
      Key("anisotropy", &s.kim_anisotropy, "The weight of the field in the tape's plane").within(0, 10).by_default("0.29515"),
      Key("exponent", &s.kim_exponent, "Of the fall").within(0, 10).by_default("0.7")};
}

Keys rebco_keys(Tape& t) {
  Superconductor& s = t.superconductor;
  return superconductor_keys(s, Key("critical_current", &s.critical_current, "The tape's Ic, to which the law is scaled")
                                    .of(current()).positive().usually(0.1, 2e4), &t.width);
}

Keys tape_keys(Tape& t) {
  return {
      Key("width", &t.width, "Width of the tape: a pancake's height").of(length()).positive().usually(2e-4, 0.1),
      Key("layers", list(t.layers, layer_keys), "Exactly one layer is `rebco`, and at least one is a normal conductor"),
      Key("shunt", section(t.shunt, shunt_keys), "Metal on the tape's edges, which joins its faces").or_else("none"),
      Key("superconductor", section(t, rebco_keys), "The `rebco` layer's E-J law"),
      Key("strain_limit", &t.strain_limit, "With `mechanics`, a run warns where it is passed. It is a fraction, or has a % sign")
          .positive().usually(1e-3, 0.02).by_default("0.0045")};
}

Keys resolve_keys(Resolve& r) {
  return {pancake_key(r.pancake), Key("turns", &r.turns, "Turns, counted from 0 at the bore").at_least(0)};
}

Keys model_keys(Model& m) {
  return {
      Key("method", choice(m.method, {"extra", "reference", "vanilla"}),
          "`extra` resolves some turns and homogenises the rest in bundles; `reference` resolves every turn, and "
          "ignores the other keys here; `vanilla` resolves only those in `resolve`").by_default("extra"),
      Key("turns_per_bundle", Count{&m.turns_per_bundle}, "Turns in a bundle, on average: bundles are thinner towards "
          "the bore. `auto` is 10 with `vanilla`, or with either of the last two keys `false`").at_least(1).by_default("auto"),
      Key("effective_turns", &m.effective_turns,
          "Bundles and resolved turns in a pancake, in place of `turns_per_bundle`: at most the most turns of any, and "
          "for `extra` at least 3, as it counts the first and last turn. Other resolved turns, and a part of one, add to it")
          .at_least(1).instead_of("turns_per_bundle").or_else("none"),
      Key("resolve", list(m.resolve, resolve_keys), "Further turns to resolve").or_else("none"),
      Key("resolve_defects", &m.resolve_defects, "Resolve the turns of each defect; `false` leaves them homogenised")
          .by_default("true"),
      Key("resolve_heaters", &m.resolve_heaters, "Give each heater's turns cells of their own; `false` heats the bundles that hold them")
          .by_default("true")};
}

Keys alternating_keys(Alternating& a) {
  return {
      Key("frequency", &a.frequency, "Of both sines, which start from 0 at t = 0").of({"frequency", "Hz", "50 Hz"}).positive(),
      Key("current", &a.current, "Amplitude, added to `source.current`").of(current()).usually(-1e5, 1e5).by_default("0 A"),
      Key("field", &a.field, "Amplitude, added to `source.background_field`")
          .of(flux_density()).usually(-60, 60).by_default("0 T")};
}

Keys source_keys(Source& s) {
  const Rows supply = waveform(s.current, Rows::Scalar::file, {"current_tolerance"});
  const Rows background = waveform(s.background_field, Rows::Scalar::either, {"background_tolerance"});
  return {
      tolerance_key(supply, "Scatter that is smoothed out of `current`; 0 keeps every row").of(current()),
      Key("current", supply,
          "Supply current: 0 A at t = 0, linear between rows, and held after the last")
          .of(current()).usually(-1e5, 1e5).or_else("none, if something else drives the run"),
      tolerance_key(background, "The same for `background_field`").of(flux_density()),
      Key("background_field", background,
          "Uniform, along z: linear between rows, and held outside them. At t = 0 it is everywhere, and no current flows")
          .of(flux_density()).usually(-60, 60).by_default("0 T"),
      Key("alternating", section(s.alternating, alternating_keys), "Sines, as for AC losses").or_else("none")};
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
      Key("fields", &o.fields, "Write `fields.e`").by_default("true"),
      Key("quench_frames", &o.quench_frames, "Add frames to `fields.e` at the events of a quench, and as its hot spot rises")
          .by_default("true"),
      Key("checkpoint_every", choice(o.checkpoints, {"never"}, &o.checkpoint_every), "Wall time between checkpoints. "
          "There is one at the start and the end too, and on a signal").of(duration()).at_least(0).by_default("5 min")};
}

Keys solver_keys(Deck& d) {
  return {
      Key("linear", choice(d.linear_solver, {"auto", "fourier", "superlu_dist", "mumps", "cholmod", "klu2"}),
          "`fourier` is conjugate gradients preconditioned by 2D problems, for swept meshes with at least 8 sectors; "
          "the last four are direct solvers").by_default("auto")};
}

}  // namespace

// Rows that a deck already holds are final, so they are written with a tolerance of 0 if they could pass for a long log.
Rows waveform(Curve& curve, Rows::Scalar scalar, Thinning thinning) {
  if (curve.size() > max_exact_rows) thinning.tolerance = 0.0;
  return {&curve, duration(), scalar, std::make_shared<Thinning>(std::move(thinning))};
}

Key tolerance_key(const Rows& rows, const char* meaning) {
  return Key(rows.thinning->key, &rows.thinning->tolerance, meaning).at_least(0)
      .or_else("from the noise of a [log](#logged-waveforms)");
}

Key material_key(MaterialChoice& m) { return {"material", &m.name, "A built-in material, or one of `materials`"}; }

Key rrr_key(MaterialChoice& m) {
  return Key("rrr", &m.rrr, "Residual resistivity ratio, for a pure metal")
      .above(1).usually(1, 1e4).by_default("100");
}

Key pancake_key(int& pancake) {
  return Key("pancake", &pancake, "The pancake, counted from 1 at the bottom").at_least(1).by_default("1");
}

Key tape_name_key(std::string& name, const char* absence) { return Key("tape", &name, "One of `tapes`").or_else(absence); }

Key resistance_key(Choice insulated_or_number) {
  return Key("resistance", std::move(insulated_or_number), "Electrical resistance times area")
      .of(contact_resistance()).at_least(0).usually(1e-14, 1e-2);
}

Key conductance_key(Target value) {
  return Key("conductance", std::move(value), "Thermal conductance per area").of(conductance()).positive();
}

Keys factor_keys(Curve& of_temperature, Curve& of_field) {
  return {
      Key("temperature_factor", Rows{&of_temperature, temperature(), Rows::Scalar::file},
          "Multiplies the resistance: linear between rows, and held outside them").positive().usually(1e-4, 1e4).or_else("none"),
      Key("field_factor", Rows{&of_field, flux_density(), Rows::Scalar::file}, "The same against the size of the field")
          .positive().usually(1e-4, 1e4).or_else("none")};
}

Keys contact_keys(Contact& c) {
  Keys keys = factor_keys(c.temperature_factor, c.field_factor);
  keys.insert(keys.begin(), {resistance_key(choice(c.conducting, {"insulated"}, &c.resistance)), conductance_key(&c.conductance)});
  return keys;
}

Key from_key(double& from) { return Key("from", &from, "Turn coordinate of its start, from 0 at the bore").at_least(0); }

Key to_key(double& to) {
  return Key("to", &to, "Turn coordinate of its end, above `from` and at most the pancake's turns").positive();
}

Keys superconductor_keys(Superconductor& s, Key critical, const double* width) {
  const auto measured = [&s] { return s.follows("table"); };
  Keys keys{
      Key("law", name_choice(s.law, critical_current_laws()), "How Jc depends on temperature, field and angle")
          .by_default("succi"),
      critical.or_else(width != nullptr ? "required, unless the law is a table" : "required"),
      Key("at", section(s, rating_keys), "Where it has that value"),
      Key("n", &s.n, "Exponent of the power law").at_least(1).usually(1, 200).by_default("30"),
      Key("criterion", &s.criterion, "Electric field at Jc")
          .of({"electric field", "V/m", "1 uV/cm"}).positive().usually(1e-6, 1e-2).by_default("1 uV/cm"),
      Key("kim", section(s, kim_keys), "The elliptical Kim law's constants")
          .only("with law: kim", [&s] { return s.follows("kim"); }),
      Key("critical_temperature", &s.critical_temperature, "Where Jc has fallen to 0, along a straight line")
          .of(temperature()).within(2, 200).by_default("90 K")
          .only("with law: kim, hilton or table", [&s] { return s.follows("kim") || s.follows("hilton") || s.follows("table"); })};
  if (width == nullptr) return keys;
  keys.insert(keys.end(), {
      Key("table", Measurements{&s.table, width}, "Measured Ic against temperature, field and angle")
          .only("with law: table", measured),
      Key("n_from_table", &s.n_from_table, "Take n from the table, if it has any").by_default("true")
          .only("with law: table", measured),
      Key("flipped", &s.flipped, "The table's angle turns from the outward normal towards -z, not +z").by_default("false")
          .only("with law: table", measured)});
  return keys;
}

Keys declare_keys(Deck& deck) {
  Key tape("tape", Section{[&deck] { return tape_keys(deck.tape); }, [&deck] { return !deck.tape.layers.empty(); }},
           "The coated conductor. With `mesh.blocks`, only a winding needs it");
  if (deck.mesh.has_roles) tape.or_else("none");
  return {
      Key("title", &deck.title, "Free text").or_else("none"),
      Key("physics", choice(deck.physics, {"coupled", "magnetic", "thermal"}),
          "`magnetic` stays at the initial temperature; `thermal` has heaters and cooling, and no current").by_default("coupled"),
      Key("materials", named(deck.materials, material_keys), "Your own materials, each property a constant or rows "
          "against temperature").or_else("none"),
      tape,
      Key("tapes", named(deck.tapes, tape_keys), "Further tapes by name, each with the keys of `tape`").or_else("none"),
      Key("magnet", section(deck, magnet_keys), "The windings and their terminals. With `mesh.blocks`, it has only `defects`"),
      Key("model", section(deck.model, model_keys), "Which turns are resolved"),
      Key("mesh", section(deck.mesh, mesh_keys), "The mesh to generate or read"),
      Key("source", section(deck.source, source_keys), "What drives the magnet"),
      Key("circuit", section(deck.circuit, circuit_keys), "A netlist; or the supply's limit, and what happens when it opens")
          .or_else("none").or_blank(),
      Key("heaters", list(deck.heaters, heater_keys), "Lengths of tape that are heated for a time").or_else("none").or_blank(),
      Key("probes", list(deck.probes, probe_keys), "Further columns of `series.csv`, and voltage taps for detection")
          .or_else("none"),
      Key("cooling", section(deck.cooling, cooling_keys), "Initial and boundary conditions for heat"),
      Key("mechanics", section(deck.mechanics, mechanics_keys), "Stress and strain in round pancakes").or_else("none"),
      Key("time", section(deck.time, time_keys), "Time stepping"),
      Key("output", section(deck.output, output_keys), "What is written, and when"),
      Key("solver", section(deck, solver_keys), "How each linear system is solved")};
}
// clang-format on

}  // namespace volute::deck
