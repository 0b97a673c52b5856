// The source, the circuit, the heater, the cooling and the time.

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/fiqus/parts.hpp"

namespace volute::fiqus {
namespace {

/// On the deck's clock, from 0 A, and with no jump.
deck::Curve current_of(const Context& c) {
  const Entry times = c.root["power_supply"]["t_control_LUT"], currents = c.root["power_supply"]["I_control_LUT"];
  const std::vector<double> t = times.numbers(), amperes = currents.numbers();
  if (t.empty()) times.refuse("a list of times");
  if (amperes.size() != t.size()) currents.refuse(fmt::format("{} currents, one for each time", t.size()));
  if (!std::is_sorted(t.begin(), t.end())) times.refuse("times that increase");

  deck::Curve curve{{0, 0}};
  const double instant = 1e-6 * (c.end - c.start);
  const auto add = [&](double time, double value) {
    if (time <= curve.back()[0]) {
      if (value == curve.back()[1]) return;
      time = curve.back()[0] + instant;
      currents.approximate(fmt::format("the current starts at 0 A, and a jump takes {:g} s", instant));
    }
    curve.push_back({time, value});
  };
  for (std::size_t i = 0; i < t.size(); ++i) {
    const bool last = i + 1 == t.size();
    if (t[i] >= c.start) {
      if (i == 0) add(0, amperes[0]);
      add(t[i] - c.start, amperes[i]);
    } else if (last || t[i + 1] > c.start) {
      add(0, last ? amperes[i] : amperes[i] + (amperes[i + 1] - amperes[i]) * (c.start - t[i]) / (t[i + 1] - t[i]));
    }
  }
  if (t.size() > 1 && t.back() < c.end && amperes.back() != amperes[t.size() - 2])
    times.approximate("the current is held after the last of these times");
  return curve;
}

/// Each pair of taps becomes a probe. Returns their names.
std::vector<std::string> add_taps(Context& c) {
  const Entry positions = c.solve["voltageTapPositions"], pairs = c.root["quench_detection"]["voltage_tap_pairs"];
  const std::vector<Entry> taps = positions.items();
  if (taps.empty() || c.physics == "thermal") {
    for (const Entry& entry : {positions, c.root["quench_detection"]})
      entry.drop("there is no voltage tap, or no current");
    return {};
  }
  std::vector<std::string> names;
  std::set<int> paired;
  for (const Entry& pair : pairs.items()) {
    const std::vector<Entry> ends = pair.items();
    if (ends.size() != 2) pair.refuse("two taps, counted from 0");
    const int last = static_cast<int>(taps.size()) - 1, from = ends[0].whole(0, last), to = ends[1].whole(0, last);
    paired.insert({from, to});
    const std::string name = fmt::format("taps_{}_{}", from, to);
    if (std::count(names.begin(), names.end(), name) == 0) {
      c.probes.push_back(inline_map({{"quantity", "voltage"},
                                     {"name", name},
                                     {"from", site_of(c, taps[from])},
                                     {"to", site_of(c, taps[to])},
                                     {"inductive", "false"}}));
    }
    names.push_back(name);
  }
  for (std::size_t i = 0; i < taps.size(); ++i) {
    if (paired.count(static_cast<int>(i)) == 0) taps[i].drop("this tap is in no pair");
  }
  pairs.approximate("FiQuS's taps see only the resistive voltage. These take it along the tape, without the joints");
  return names;
}

std::vector<std::string> detectors_of(const Context& c, const std::vector<std::string>& watched) {
  const Entry detection = c.root["quench_detection"];
  const auto one_for_each = [&](const Entry& list) {
    if (list.items().size() != watched.size()) list.refuse("one value for each of voltage_tap_pairs");
    return list.items();
  };
  if (watched.empty()) {
    detection.drop("no pair of taps is watched");
    return {};
  }
  const std::vector<Entry> thresholds = one_for_each(detection["voltage_thresholds"]),
                           times = one_for_each(detection["discrimination_times"]);
  std::vector<std::string> detectors;
  detectors.reserve(watched.size());
  for (std::size_t i = 0; i < watched.size(); ++i) {
    detectors.push_back(inline_map({{"probe", watched[i]},
                                    {"threshold", number(thresholds[i].positive(), "V")},
                                    {"discrimination_time", nonzero(times[i].non_negative(), "s")}}));
  }
  return detectors;
}

std::string cryocooler_of(Context& c, const Entry& options) {
  const Entry mass = options["lumpedMass"];
  Fields cold_mass;
  if (const double volume = mass["volume"].non_negative(0); volume > 0) {
    Material material(mass["material"], mass);
    if (!material.base) material.base = {"copper", 295};  // FiQuS's default
    cold_mass = material.declare(c, "cold_mass", true);
    cold_mass.emplace_back("volume", number(volume, "m3"));
    mass["volume"].approximate("the cold mass has one temperature throughout");
  } else {
    mass.drop("it has no volume");
  }
  return block_map({{"model", "rde_418d4"},
                    {"count", number(options["coolingPowerMultiplier"].positive(1))},
                    {"static_load", nonzero(options["staticHeatLoadPower"].non_negative(0), "W")},
                    {"cold_mass", inline_map(cold_mass)}});
}

}  // namespace

std::string source_of(const Context& c) {
  c.solve["materialParametersUseCoilField"].drop_unless(true, "Volute's materials always feel the whole field");
  c.solve["hackRemoveHeatingFirstWindingElement"].drop_unless(false, "Volute heats every cell");
  if (const Entry mu = c.solve["air"]["permeability"]; mu && std::abs(mu.number() / (4e-7 * M_PI) - 1) > 1e-3)
    mu.drop("Volute's air has the permeability of free space");
  const Entry boundary = c.solve["boundaryConditions"];
  const bool no_field = !boundary || boundary.says("vanishingTangentialElectricField");
  if (c.physics == "thermal") c.root["power_supply"].drop("a thermal run has no current");
  return block_map({{"current", c.physics == "thermal" ? "[[0, 0]]" : rows(current_of(c))},
                    {"background_field", no_field ? "" : nonzero(boundary["imposedAxialField"].number(), "T")}});
}

std::string circuit_of(Context& c) {
  const Entry circuit = c.solve["EECircuit"], crowbar = c.root["power_supply"]["R_crowbar"],
              extraction = c.root["quench_protection"]["energy_extraction"], trigger = extraction["t_trigger"];
  const std::vector<std::string> watched = add_taps(c);
  if (!circuit["enable"].flag(false) || c.physics == "thermal") {
    for (const Entry& entry : {circuit, crowbar, extraction, c.root["quench_detection"]})
      entry.drop("without EECircuit.enable and a current, nothing opens the supply");
    return {};
  }
  const std::vector<std::string> detectors = detectors_of(c, watched);
  constexpr double never = 99999;  // FiQuS's default
  const double open_at = trigger.number(never) - c.start;
  const bool timed = detectors.empty() && trigger.number(never) != never && open_at > 0;
  if (timed) {
    trigger.approximate("with no detection, the supply opens at this time. FiQuS 2026.10.1 would never open it");
  } else {
    trigger.drop("as in FiQuS 2026.10.1, only detection opens the supply; see circuit.open_at and circuit.dump_delay");
  }
  const double closed = circuit["ResistanceCrowbarClosedSwitch"].non_negative(1e-6);
  return block_map({{"series_inductance", nonzero(circuit["inductanceInSeriesWithPancakeCoil"].non_negative(0), "H")},
                    {"detection", block_list(detectors)},
                    {"open_at", timed ? number(open_at, "s") : ""},
                    {"crowbar_resistance", number(crowbar.non_negative(0) + closed, "Ohm")},
                    {"dump_resistance", nonzero(extraction["R_EE"].non_negative(0), "Ohm")}});
}

std::string heaters_of(const Context& c) {
  const Entry heater = c.solve["imposedPowerDensity"], power = heater["power"], far_end = heater["endArcLength"];
  if (power.non_negative(0) == 0 || c.physics == "magnetic") {
    heater.drop("it has no power, or the run no heat");
    return {};
  }
  const double from = c.pancake.turn_at(heater["startArcLength"].non_negative(0), 0),
               beyond = c.pancake.turn_at(far_end.non_negative(), 0), to = std::min(beyond, c.pancake.turns);
  if (from >= c.pancake.turns) {
    heater["startArcLength"].refuse(
        fmt::format("less than the length of a pancake's tape, {:.6g} m", c.pancake.length_to(c.pancake.turns, 0)));
  }
  if (to <= from) far_end.refuse("more than startArcLength");
  if (beyond > to) far_end.approximate("the heater ends with the tape, and keeps all its power");
  const double start = std::max(0.0, heater["startTime"].number(0) - c.start),
               end = heater["endTime"].number() - c.start;
  if (end <= start) {
    heater.drop("it is never on during the run");
    return {};
  }
  for (const Entry& entry : {heater["startTime"], heater["startArcLength"]}) {
    if (!entry) entry.approximate_or_default("FiQuS 2026.10.1 itself refuses a heater without this key", "0");
  }
  if (c.pancakes > 1) power.approximate("the arc length names no pancake, so they all share this power");
  std::vector<std::string> heaters;
  for (int p = 1; p <= c.pancakes; ++p) {
    heaters.push_back(inline_map({{"pancake", c.pancakes > 1 ? number(p) : ""},
                                  {"from", fmt::format("{:.9g}", from)},
                                  {"to", fmt::format("{:.9g}", to)},
                                  {"power", number(power.number() / c.pancakes, "W")},
                                  {"start", nonzero(start, "s")},
                                  {"end", number(end, "s")}}));
  }
  return block_list(heaters);
}

std::string cooling_of(Context& c) {
  const Entry options = c.solve["terminals"]["cryocoolerOptions"], convection = c.solve["convectiveCooling"],
              h = convection["heatTransferCoefficient"], bath = convection["exteriorBathTemperature"];
  std::string ends = c.solve["terminals"]["cooling"].choice(
      {{"fixedTemperature", "fixed"}, {"adiabatic", "adiabatic"}, {"cryocooler", "cryocooler"}}, true);
  if (ends == "cryocooler" && options["coolingPowerMultiplier"].non_negative(1) == 0) ends = "adiabatic";
  if (ends != "cryocooler") options.drop("no cryocooler works");

  const std::string coolant = h.says("nitrogenBath") ? "nitrogen"
                              : h.says("heliumBath") ? "helium"
                                                     : nonzero(h.non_negative(0), "W/m2/K");
  if (coolant.empty()) {
    bath.drop("no bath cools the magnet");
  } else if (bath.non_negative(4.2) != c.temperature) {
    (bath ? bath : h).approximate(fmt::format("the bath is at the initial temperature, {:g} K", c.temperature));
  }
  // FiQuS cools only the bores of a magnet with effective turns.
  const bool faces = !c.geometry["homogenizedLogic"].flag(false);
  return block_map({{"temperature", number(c.temperature, "K")},
                    {"lead_ends", ends},
                    {"bores", coolant},
                    {"faces", faces ? coolant : ""},
                    {"cryocooler", ends == "cryocooler" ? cryocooler_of(c, options) : ""}});
}

std::string time_of(const Context& c) {
  const Entry time = c.solve["time"], adaptive = time["adaptiveSteppingSettings"],
              fixed = time["fixedSteppingSettings"];
  if (c.start != 0) time["start"].approximate("the deck's clock starts at 0, and all its times are shifted");
  double longest = 0;
  if (time["timeSteppingType"].choice({{"adaptive", ""}, {"fixed", "fixed"}}, true).empty() && (adaptive || !fixed)) {
    longest = adaptive["maximumStep"].non_negative(0);
    fixed.drop("the steps are adaptive");
  } else {
    for (const Entry& interval : fixed.items()) longest = std::max(longest, interval["step"].positive());
    for (const Entry& entry : {time["timeSteppingType"], fixed})
      entry.approximate("Volute's steps adapt, and the longest fixed step is their limit");
    adaptive.drop("the steps are fixed");
  }
  const Entry stop = c.solve["stopWhenTemperatureReaches"];
  if (stop.non_negative(0) > 0 && stop.number() <= c.temperature)
    stop.refuse("0, or more than the initial temperature");
  return inline_map({{"end", number(c.end - c.start, "s")},
                     {"max_step", nonzero(longest, "s")},
                     {"stop_at_temperature", nonzero(stop.non_negative(0), "K")}});
}

}  // namespace volute::fiqus
