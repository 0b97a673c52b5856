// The tape, its critical current along its length, and its defect.

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/deck/thinning.hpp"
#include "io/fiqus/parts.hpp"
#include "io/text/decode.hpp"
#include "io/text/strings.hpp"
#include "io/text/table.hpp"

namespace volute::fiqus {
namespace {

bool is_superconductor(const Entry& layer) { return layer["name"].text().rfind("HTS", 0) == 0; }

/// It is empty if there is none.
Entry superconductor_in(const Context& c) {
  Entry found = c.root.nothing();
  for (const Entry& layer : c.solve["winding"]["material"].items()) {
    if (!is_superconductor(layer)) continue;
    if (found) layer["name"].refuse("one superconductor only");
    found = layer;
  }
  return found;
}

Entry critical_current_in(const Entry& superconductor) {
  return superconductor.either("IcAtTAndBref", "criticalCurrentAtReferenceTemperatureAndField");
}

/// A winding with a constant resistivity has no superconductor, whatever its materials.
bool superconducts(const Context& c) {
  return superconductor_in(c) && c.solve["winding"]["resistivity"].non_negative(0) == 0;
}

deck::Curve read_table(const Entry& table, const std::string& values_key) {
  if (const Entry csv = table["csvFile"]) {
    const std::filesystem::path file = csv.file();
    const text::Column values = values_key == "criticalCurrentValues" ? text::Column{{"current", "ic", "critical"}, "A"}
                                                                      : text::Column{{"resistivity"}, "Ohm m"};
    return text::parse_table(text::read_text_file(file).text, file.string(), {{{{"length", "turn"}, "m"}, values}})
        .rows;
  }
  const std::vector<double> places = table["lengthValues"].numbers(), values = table[values_key].numbers();
  if (places.empty()) table["lengthValues"].refuse("a list of numbers, or csvFile in its place");
  if (values.size() != places.size())
    table[values_key].refuse(fmt::format("{} numbers, as in lengthValues", places.size()));
  deck::Curve curve;
  for (std::size_t i = 0; i < places.size(); ++i) curve.push_back({places[i], values[i]});
  return curve;
}

std::string superconductor_of(const Context& c, const deck::Curve& critical) {
  const Entry hts = superconductor_in(c), name = hts["name"];
  const std::string law = name.choice({{"HTSSucci", "succi"},
                                       {"HTSFujikura", "fleiter"},
                                       {"HTSSuperPower", "fleiter"},
                                       {"HTSSunam", "fleiter"},
                                       {"HTSTheva", "fleiter"},
                                       {"HTSBenchmark", "kim"}});
  if (law != "succi")
    name.approximate(fmt::format("Volute lacks this fit of Jc, and scales its {} law to the same Ic", law));
  for (const Entry& entry : {hts.either("RRR", "residualResistanceRatio"),
                             hts.either("RRRRefTemp", "residualResistanceRatioReferenceTemperature")})
    entry.drop("only a pure metal has an RRR");
  if (const Entry scaling = hts["jCriticalScalingNormalToWinding"]; scaling.number(1) != 1)
    scaling.drop("in Volute the superconductor adds no resistance across the tape");
  const auto reference = [&](const char* key, const char* old_key) {
    return hts.either(std::string("IcReference") + key, std::string("criticalCurrentReference") + old_key);
  };
  const double angle = std::fmod(reference("Bangle", "FieldAngle").number(90), 360);
  return block_map(
      {{"law", law},
       {"critical_current",
        number(critical.empty() ? critical_current_in(hts).positive() : deck::peak_of(critical), "A")},
       {"at", inline_map({{"temperature", number(reference("Temperature", "Temperature").positive(77), "K")},
                          {"field", number(reference("Bmagnitude", "FieldMagnitude").non_negative(0), "T")},
                          {"angle", angle == 90 ? "" : number(angle, "degrees")}})},
       {"n", number(hts["nValue"].positive(30))},
       {"criterion", number(hts["electricFieldCriterion"].positive(1e-4), "V/m")}});
}

std::string layers_of(Context& c) {
  const Entry winding = c.solve["winding"];
  const std::vector<Entry> given = winding["material"].items();
  std::vector<std::string> layers;
  const auto add = [&](Fields material, double share) {
    material.insert(material.begin() + 1, {"thickness", length(share * c.tape_thickness)});
    layers.push_back(inline_map(material));
  };
  double sum = 0;
  for (const Entry& layer : given) sum += layer["relativeThickness"].positive();
  if (!given.empty() && std::abs(sum - 1) > 1e-3)
    winding["material"].refuse(fmt::format("relative thicknesses that add up to 1, not {:g}", sum));
  // Every tape has a rebco layer, so a normal one gets a token.
  const double token = superconductor_in(c) ? 0 : 1e-3;
  if (token > 0) add({{"material", "rebco"}}, token);
  if (given.empty()) add(Material(winding["material"], winding).declare(c, "winding"), 1 - token);
  for (std::size_t i = 0; i < given.size(); ++i) {
    const Entry& layer = given[i];
    add(is_superconductor(layer) ? Fields{{"material", "rebco"}}
                                 : Material(layer, winding).declare(c, fmt::format("layer_{}", i)),
        layer["relativeThickness"].positive() / sum * (1 - token));
  }
  return block_list(layers);
}

std::string shunt_of(Context& c) {
  const Entry shunt = c.solve["winding"]["shuntLayer"], height = shunt["material"]["relativeHeight"];
  const double share = height.non_negative(0);
  if (share >= 1) height.refuse("a number below 1");
  if (share == 0 || !c.solve["winding"]["material"] || c.solve["winding"]["resistivity"].non_negative(0) > 0) {
    shunt.drop("this tape has no shunt");
    return {};
  }
  Fields fields = Material(shunt["material"], shunt).declare(c, "shunt");
  fields.emplace_back("width", length(share * c.pancake.width));
  return inline_map(fields);
}

}  // namespace

deck::Curve critical_along_tape(const Context& c) {
  const Entry table = critical_current_in(superconductor_in(c));
  if (!superconducts(c) || !table.is_map()) return {};
  deck::Curve critical = along_tape(c, table, "criticalCurrentValues");
  if (deck::peak_of(critical) == 0) table.refuse("some critical current above 0");
  return critical;
}

deck::Curve along_tape(const Context& c, const Entry& table, const std::string& values_key) {
  deck::Curve curve = read_table(table, values_key);
  const Entry unit = table["lengthUnit"];
  const bool by_turn = unit && !unit.says("meter");
  if (by_turn && text::lower(unit.text()).find("turn") == std::string::npos)
    unit.approximate("the positions are taken as turns, as FiQuS does with any unit but meter");
  double before = -1;
  for (auto& [place, value] : curve) {
    if (place < 0 || value < 0 || place < before) {
      table.refuse(
          fmt::format("positions that increase, and no number below 0, unlike the row [{:g}, {:g}]", place, value));
    }
    before = place;
    if (by_turn) place = c.pancake.length_to(place, 0);
  }
  // Two rows at one place are a step, which becomes a slope of 1 um.
  for (std::size_t i = 1; i < curve.size(); ++i) curve[i][0] = std::max(curve[i][0], curve[i - 1][0] + 1e-6);
  return curve;
}

std::string tape_of(Context& c, const deck::Curve& critical) {
  const Entry winding = c.solve["winding"];
  winding["isotropic"].drop_unless(false, "Volute's tape is always anisotropic");
  // It has no effect on a winding of constant resistivity.
  const Entry stack = c.solve["considerNonShuntLayersNormalRadialResistivity"];
  if (!stack.flag(false) && winding["resistivity"].non_negative(0) == 0)
    stack.approximate_or_default("current crosses the tape through its layers as well as its shunt", "false");
  std::string superconductor = "{law: constant, critical_current: 1e-9 A}  # A normal conductor";
  if (superconducts(c)) {
    superconductor = superconductor_of(c, critical);
  } else {
    superconductor_in(c).drop("the winding's constant resistivity takes its place");
    (winding["resistivity"] ? winding["resistivity"] : winding["material"])
        .approximate("the tape has a thin rebco layer too, with a negligible Ic");
  }
  return block_map({{"width", length(c.pancake.width)},
                    {"layers", layers_of(c)},
                    {"shunt", shunt_of(c)},
                    {"superconductor", superconductor}});
}

std::string defects_of(const Context& c, const deck::Deck& intact) {
  const Entry defect = c.solve["localDefects"]["criticalCurrentDensity"], value = defect["value"];
  if (!defect) return {};
  const double from = c.turn(defect["startTurn"]), to = c.turn(defect["endTurn"]);
  if (to < from) defect["endTurn"].refuse("at least startTurn");
  if (to == from || !superconducts(c)) {
    defect.drop("it covers no superconductor");
    return {};
  }
  double factor = 0;
  if (value.non_negative() > 0) {
    const double area = c.pancake.width * c.tape_thickness * superconductor_in(c)["relativeThickness"].positive();
    const double field = std::abs(intact.source.background_field.front()[1]);
    factor = std::min(1.0, value.number() * area / c.laws.critical_current(intact, c.temperature, field));
    value.approximate(
        fmt::format("this Jc becomes a fixed part of the tape's, as at {:g} K and {:g} T", c.temperature, field));
  }
  const double start = std::max(0.0, defect["startTime"].number() - c.start),
               duration = defect["transitionDuration"].non_negative(0);
  if (start > 0) {
    defect["startTime"].approximate(
        "Volute's defect begins at this time, but FiQuS 2026.10.1 resets it to the run's start. To compare the two, "
        "remove start from magnet.defects");
  }
  if (duration > 0) {
    defect["transitionDuration"].approximate(
        "Volute's Jc falls over this time, but FiQuS 2026.10.1 ignores it. To compare the two, remove duration from "
        "magnet.defects");
  }
  return block_list({inline_map({{"pancake", c.pancake_of(defect)},
                                 {"from", number(from)},
                                 {"to", number(to)},
                                 {"jc_factor", fmt::format("{:.6g}", factor)},
                                 {"start", nonzero(start, "s")},
                                 {"duration", nonzero(duration, "s")}})});
}

}  // namespace volute::fiqus
