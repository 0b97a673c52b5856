// The keys under `circuit`.

#include "io/deck/declare.hpp"

namespace volute::deck {
namespace {

using Kind = Element::Kind;

Quantity inductance() { return {"inductance", "H", "5 mH"}; }

// clang-format off
Keys detector_keys(Detector& d) {
  return {
      Key("probe", &d.probe, "The name of a voltage probe").or_else("the magnet's voltage"),
      Key("minus", &d.minus, "That of another, which is subtracted as in a bridge").or_else("none"),
      Key("threshold", &d.threshold, "On the size of that voltage").of(voltage()).positive(),
      delay_key("discrimination_time", d.discrimination_time, "For which it must stay above the threshold"),
      delay_key("start", d.start, "When it begins to watch")};
}

Keys switch_time_keys(SwitchTime& s) {
  return {
      Key("at", &s.at, "A time").of(duration()).at_least(0).or_else("never").as_shorthand(),
      Key("after_detection", &s.after_detection, "A delay from the detection of a quench, if that ends sooner")
          .of(duration()).at_least(0).or_else("never")};
}

Keys element_keys(Element& e) {
  const auto of = [&e](Kind kind, Key key) -> Key {
    const std::string& name = element_kinds()[static_cast<int>(kind)];
    return key.only((kind == Kind::inductor ? "for an " : "for a ") + name, [&e, kind] { return e.kind == kind; });
  };
  const auto size = [](const char* name, double& value, const char* meaning) -> Key {
    return Key(name, &value, meaning).of(length()).positive().usually(1e-4, 10);
  };
  const Rows supplied = waveform(e.current, Rows::Scalar::file, {"current_tolerance"});
  return {
      Key("kind", choice(e.kind, element_kinds()), "A `coil` is a lumped, insulated solenoid on the z axis"),
      Key("name", &e.name, "Its columns are this name with `_A` and `_V`"),
      Key("between", &e.between, "Its two nodes, A and B. A current from A to B gives a field along +z; a supply's leaves it at A"),
      of(Kind::magnet, Key("from", &e.from, "Its first pancake").at_least(1).or_else("1")),
      of(Kind::magnet, Key("to", &e.to, "Its last").at_least(1).or_else("the last of all")),
      of(Kind::coil, size("inner_radius", e.inner_radius, "Of its winding")),
      of(Kind::coil, size("outer_radius", e.outer_radius, "Of its winding")),
      of(Kind::coil, size("height", e.height, "Of its winding")),
      of(Kind::coil, Key("offset", &e.offset, "Height of its centre").of(length()).usually(-10, 10).by_default("0")),
      of(Kind::coil, Key("turns", &e.turns, "Spread evenly over its section").positive()),
      Key("resistance", Rows{&e.resistance, duration(), Rows::Scalar::either}, "Only a coil's may be rows, as for its quench")
          .of(resistance()).at_least(0).or_else("0, but a resistor needs one")
          .only("for a resistor, coil or diode", [&e] { return e.kind == Kind::resistor || e.kind == Kind::coil || e.kind == Kind::diode; }),
      of(Kind::supply, tolerance_key(supplied, "As `source.current_tolerance`").of(current())),
      of(Kind::supply, Key("current", supplied, "As `source.current`").of(current()).usually(-1e5, 1e5)),
      of(Kind::supply, Key("voltage_limit", &e.voltage_limit, "In either direction").of(voltage()).positive().or_else("none")),
      of(Kind::inductor, Key("inductance", &e.inductance, "It is coupled to nothing").of(inductance()).positive().usually(0, 1e4)),
      of(Kind::capacitor, Key("capacitance", &e.capacitance, "It has no loss").of({"capacitance", "F", "20 mF"}).positive()),
      of(Kind::capacitor, Key("initial_voltage", &e.initial_voltage, "Of A against B").of(voltage()).by_default("0 V")),
      of(Kind::diode, Key("forward_voltage", &e.forward_voltage, "Above which it conducts from A to B").of(voltage()).at_least(0)),
      of(Kind::contactor, Key("opens", section(e.opens, switch_time_keys), "When it opens, having been closed").or_else("none")),
      of(Kind::contactor, Key("closes", section(e.closes, switch_time_keys), "When it closes, with the keys of `opens`")
          .instead_of("opens").or_else("none")),
      of(Kind::contactor, Key("opening_time", &e.opening_time, "In which it brings a current that has no other path to 0")
          .of(duration()).positive().or_else("`circuit.opening_time`"))};
}

}  // namespace

Keys circuit_keys(Circuit& c) {
  const auto of_loop = [&c](Key key) -> Key { return key.only("without circuit.elements", [&c] { return c.elements.empty(); }); };
  return {
      Key("elements", list(c.elements, element_keys), "A netlist, in place of `source.current` and the single loop").or_else("none"),
      of_loop(Key("voltage_limit", &c.voltage_limit, "Of the supply, in either direction. At the limit the current lags `source.current`")
          .of(voltage()).positive().or_else("none")),
      of_loop(Key("series_inductance", &c.series_inductance, "In series with the magnet, also once the supply has opened")
          .of(inductance()).at_least(0).usually(0, 1e4).by_default("0 H")),
      Key("detection", list(c.detection, detector_keys), "Quench detectors. The first to trip opens the supply, or works the "
          "switches that wait for it").or_else("none"),
      delay_key("protection_delay", c.protection_delay, "From detection to the opening. In a netlist it adds to each `after_detection`"),
      of_loop(Key("open_at", &c.open_at, "When the supply opens, unless detection has opened it before")
          .of(duration()).positive().or_else("never")),
      of_loop(Key("crowbar_resistance", &c.crowbar_resistance, "Takes the supply's place once that opens")
          .of(resistance()).at_least(0).or_else("none")),
      of_loop(Key("dump_resistance", &c.dump_resistance, "Across the magnet once the supply opens, in series with any crowbar")
          .of(resistance()).at_least(0).or_else("none")),
      of_loop(delay_key("dump_delay", c.dump_delay, "For which the crowbar acts alone")),
      Key("opening_time", &c.opening_time, "In which a current that has no other path falls to 0, as with neither resistor")
          .of(duration()).positive().by_default("1 ms")};
}
// clang-format on

}  // namespace volute::deck
