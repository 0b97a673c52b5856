// The keys under `heaters`, `probes` and `cooling`.

#include "io/deck/declare.hpp"

namespace volute::deck {
namespace {

// clang-format off
Keys site_keys(Site& s) {
  const auto coordinate = [&s](const char* name, double& value) -> Key {
    return Key(name, &value, "From the magnet's centre").of(length()).usually(-10, 10).by_default("0")
        .only("without turn", [&s] { return !s.turn; });
  };
  return {
      Key("turn", &s.turn, "A turn coordinate, for the middle of the tape there").at_least(0).or_else("none"),
      pancake_key(s.pancake).only("with turn", [&s] { return s.turn.has_value(); }),
      coordinate("x", s.x), coordinate("y", s.y), coordinate("z", s.z)};
}

Keys cold_mass_keys(ColdMass& c) {
  return {
      material_key(c.material),
      rrr_key(c.material),
      Key("volume", &c.volume, "Of that material").of({"volume", "m3", "200 cm3"}).positive().usually(1e-9, 1)};
}

Keys cryocooler_keys(Cryocooler& c) {
  return {
      Key("model", choice(c.model, {"rde_418d4", "pt415"}), "Whose second stage's load map to use").by_default("rde_418d4"),
      Key("load_map", Rows{&c.load_map, temperature(), Rows::Scalar::file},
          "The heat that it takes at each temperature, in place of `model`: two rows or more, and rising at first")
          .of(power()).at_least(0).instead_of("model").or_else("none"),
      Key("count", &c.count, "Multiplies the load map").positive().usually(0.01, 100).by_default("1"),
      Key("static_load", &c.static_load, "Radiation and other heat that reaches the cold mass all the time")
          .of(power()).at_least(0).by_default("0 W"),
      Key("cold_mass", section(c.cold_mass, cold_mass_keys), "What is cooled along with the magnet").or_else("none")};
}

}  // namespace

Key delay_key(const char* name, double& delay, const char* meaning) {
  return Key(name, &delay, meaning).of(duration()).at_least(0).by_default("0 s");
}

Key cooling_key(const char* name, SurfaceCooling& s, const char* meaning) {
  return Key(name, choice(s.coolant, {"adiabatic", "helium", "nitrogen", "cryocooler"}, &s.h), meaning)
      .of(conductance()).at_least(0).by_default("adiabatic");
}

Keys heater_keys(Heater& h) {
  return {
      pancake_key(h.pancake),
      from_key(h.from),
      to_key(h.to),
      Key("power", &h.power, "In all, spread evenly over that tape").of(power()).at_least(0).usually(0, 1e6),
      delay_key("start", h.start, "When it is turned on"),
      Key("end", &h.end, "When it is turned off").of(duration()).positive().or_else("never")};
}

Keys probe_keys(Probe& p) {
  using Kind = Probe::Quantity;
  const auto is_voltage = [&p] { return p.quantity == Kind::voltage; };
  return {
      Key("quantity", choice(p.quantity, {"field", "temperature", "voltage", "loss", "force", "screening_field"}),
          "`loss` and `force` are a pancake's, and `screening_field` is that at the centre"),
      Key("name", &p.name, "Its column is this name and a unit, such as `hall_T`"),
      Key("component", choice(p.component, {"magnitude", "x", "y", "z", "radial"}), "Of the vector; `radial` is a field's, from the z axis")
          .by_default("magnitude").only("for a field or force", [&p] { return p.quantity == Kind::field || p.quantity == Kind::force; }),
      Key("pancake", &p.pancake, "For its peak temperature, voltage, loss or net force, in place of a site").at_least(1)
          .or_else("none").only("for those four", [&p] { return p.quantity != Kind::field && p.quantity != Kind::screening_field; }),
      Key("at", section(p.at, site_keys), "Its site: a position, or a turn").or_else("none")
          .only("for a field or temperature", [&p] { return p.quantity == Kind::field || p.quantity == Kind::temperature; }),
      Key("from", section(p.from, site_keys), "One tap, with the keys of `at`").or_else("none").only("for a voltage", is_voltage),
      Key("to", section(p.to, site_keys), "The other tap").or_else("none").only("for a voltage", is_voltage),
      Key("inductive", &p.inductive, "`false` leaves out the change of flux, as perfect compensation would")
          .by_default("true").only("for a voltage", is_voltage)};
}

Keys cooling_keys(Cooling& c) {
  return {
      Key("temperature", &c.temperature, "Of the start, and of the coolant").of(temperature()).within(1.5, 400),
      Key("lead_ends", choice(c.lead_ends, {"adiabatic", "fixed", "cryocooler"}), "`fixed` holds them at that temperature")
          .by_default("fixed"),
      cooling_key("bores", c.bores, "Cooling of the inner and outer cylindrical surfaces, or of side sets with that role"),
      cooling_key("faces", c.faces, "Cooling of both flat faces of every winding, or of side sets with that role"),
      Key("cryocooler", section(c.cryocooler, cryocooler_keys), "Shared by area among the surfaces that name it").or_else("none")};
}
// clang-format on

}  // namespace volute::deck
