// The windings' shape, their contacts and their terminals.

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/deck/limits.hpp"
#include "io/deck/thinning.hpp"
#include "io/fiqus/parts.hpp"

namespace volute::fiqus {
namespace {

constexpr double no_conductance = 1e-6;  ///< [W/m2/K] A deck's must be above 0
constexpr const char* negligible = "the contact's conductance is negligible, not 0";

/// A contact layer, seen as a surface.
struct Layer {
  Layer(const Context& c, const Entry& given)
      : entry(given), material(given["material"], given), rho(given["resistivity"]) {
    const Entry solved = c.solve["contactLayer"]["TSAThicknessSolution"];
    thickness = solved.non_negative(0) > 0 ? solved.number() : c.layer_thickness;
    as_surface = c.solve["contactLayerAsContactResistance"].flag(false);
    if (!as_surface && thickness == 0)
      c.geometry["contactLayer"]["thickness"].refuse("a number above 0, or solve.contactLayerAsContactResistance");
    if (as_surface) thickness = 1;
    if (!material.base || as_surface) {
      if (!rho) rho.refuse("a number, or a material");
      (void)given["thermalConductivity"].non_negative();
    }
    if (material.base) initial = c.laws.material(*material.base, c.temperature);
    insulated = rho.says("perfectlyInsulating") || (!rho && deck::is_insulator(*material.base));
    if (rho.is_map()) along = along_tape(c, rho, "resistivityValues");
    if (rho && !insulated) initial.resistivity = along.empty() ? rho.non_negative() : along.front()[1];
    initial.conductivity = material.conductivity.value_or(initial.conductivity);
  }

  [[nodiscard]] double conductance() const { return std::max(initial.conductivity / thickness, no_conductance); }
  [[nodiscard]] std::string resistance(double resistivity) const {
    return insulated ? "insulated" : number(resistivity * thickness);
  }

  /// Where no strip takes its room.
  [[nodiscard]] Fields alone(const Context& c) const {
    if (conductance() == no_conductance) entry["thermalConductivity"].approximate(negligible);
    entry["specificHeatCapacity"].drop("this contact is a surface, with no heat capacity");
    entry["material"]["name"].approximate(
        fmt::format("this contact keeps its properties of {:g} K, and has no heat capacity", c.temperature));
    return {{"resistance", resistance(initial.resistivity)}, {"conductance", fmt::format("{:.6g}", conductance())}};
  }

  Entry entry;
  Material material;
  Entry rho;
  double thickness{};  ///< By which its properties are scaled: 1 if they are those of a surface already
  bool as_surface{}, insulated{};
  Properties initial;
  deck::Curve along;  ///< Its resistivity, if that varies
};

/// The contact between turns, and the strip that gives it its thickness, heat capacity and thermal resistance. The
/// electrical resistance stays with the contact, so that its loss is counted as the contact's.
Fields between_turns(Context& c, const Layer& layer) {
  const Entry flow = c.solve["heatFlowBetweenTurns"];
  if (!flow.flag(true)) flow.approximate(negligible);
  const bool filled = c.layer_thickness > 0;
  Fields contact, strip;
  if (filled && !layer.as_surface && layer.conductance() > no_conductance) {
    Material filler = layer.material;
    constexpr double alloy = 5e-7;  // [Ohm m] As of steel: next to no current runs along it, and little loss across
    const double own = filler.base ? c.laws.material(*filler.base, c.temperature).resistivity : HUGE_VAL;
    const double wanted = layer.insulated ? HUGE_VAL : layer.initial.resistivity;
    const bool suits = filler.base && (!layer.rho || (own >= alloy / 2 && own <= wanted));
    filler.resistivity.reset();
    if (!suits) filler.resistivity = layer.insulated ? 1e6 : std::clamp(wanted, 1e-12, alloy);
    // What the strip has is left out of the contact, where it matters.
    const double taken = filler.resistivity.value_or(own);
    const double rest = taken < 0.01 * wanted ? wanted : std::max(0.0, wanted - taken);
    if (layer.thickness != c.layer_thickness) {
      const Properties start = filler.at(c, c.temperature);
      filler.conductivity = start.conductivity * c.layer_thickness / layer.thickness;
      layer.entry["TSAThicknessSolution"].approximate(
          fmt::format("it sets the contact's resistance, and its thermal resistance as at {:g} K", c.temperature));
    }
    const double large = 100 * std::max(filler.at(c, 300).conductivity, filler.at(c, c.temperature).conductivity);
    contact = {{"resistance", layer.resistance(rest)},
               {"conductance", fmt::format("{:.2g}", large / c.layer_thickness)}};
    strip = filler.declare(c, "contact_layer", layer.insulated);
    c.geometry["contactLayer"]["thickness"].approximate(
        "the layer is magnet.co_winding, which has its thermal resistance, and the contact has its electrical one");
  } else {
    contact = layer.alone(c);
    if (filled) {
      strip = {{"material", "stainless_steel"}};
      c.geometry["contactLayer"]["thickness"].approximate("a strip of steel takes up this room");
    }
  }
  if (!flow.flag(true)) contact[1].second = number(no_conductance);
  if (filled) strip.emplace_back("thickness", length(c.layer_thickness));
  return {{"contact", inline_map(contact)}, {"co_winding", inline_map(strip)}};
}

std::string terminals_of(Context& c, bool insulated) {
  const Entry inner = c.geometry["terminals"]["inner"]["thickness"],
              outer = c.geometry["terminals"]["outer"]["thickness"], terminals = c.solve["terminals"];
  if (2 * inner.positive() > c.pancake.inner_radius) inner.refuse("at most half of the winding's innerRadius");
  const double thickness = std::min(inner.positive() + outer.positive(), 0.95 * c.pancake.inner_radius);
  for (const Entry& entry : {inner, outer})
    entry.approximate(fmt::format("each ring and its tube become one ring of {}", length(thickness)));
  const Entry touching = terminals["terminalContactLayer"];
  for (const Entry& entry : {terminals["removeVoltageContribution"], touching["removeVoltageContribution"]})
    entry.drop_unless(false, "Volute's voltage includes the terminals; a voltage probe leaves them out");
  const char* const heated = "Volute always heats the terminals and their contacts, and follows their temperature";
  touching["removeResistiveHeating"].drop_unless(false, heated);
  c.solve["resistiveHeatingTerminals"].drop_unless(true, heated);
  c.solve["solveHeatEquationTerminalsTransitionNotch"].drop_unless(true, heated);

  const Layer layer(c, touching);
  if (!layer.along.empty()) layer.rho.refuse("a number");
  if (insulated) layer.rho.drop("current enters an insulated winding only at the tape's ends, with no resistance");
  Fields fields = Material(terminals["material"], terminals).declare(c, "terminal");
  fields.insert(fields.begin(), {"thickness", length(thickness)});
  fields.emplace_back("contact", inline_map(layer.alone(c)));
  fields.emplace_back("lead_length", length(c.geometry["air"]["axialMargin"].positive()));
  return block_map(fields);
}

/// FiQuS measures from the bore of every pancake, so they all have the same rows.
std::string along_tape_of(const Context& c, const deck::Curve& critical, const Layer& layer) {
  deck::Curve resistance = layer.along;
  for (auto& row : resistance) row[1] *= layer.thickness;
  if (critical.empty() && resistance.empty()) return {};
  const std::size_t values = 3 * (critical.size() + resistance.size()) + 10;
  const bool shared = c.pancakes > 1 && 2 * values * c.pancakes < deck::max_alias_values;
  std::vector<std::string> entries;
  for (int p = 1; p <= c.pancakes; ++p) {
    const auto table = [&](const deck::Curve& curve, const std::string& anchor) {
      if (curve.empty() || !shared) return rows(curve);
      return p == 1 ? "&" + anchor + " " + rows(curve) : "*" + anchor;
    };
    entries.push_back(block_map({{"pancake", number(p)},
                                 {"nominal", nonzero(deck::peak_of(critical), "A")},
                                 {"critical_current", table(critical, "ic")},
                                 {"contact_resistance", table(resistance, "contact")}}));
  }
  return block_list(entries);
}

}  // namespace

Fields magnet_of(Context& c, const deck::Curve& critical) {
  const Entry gap = c.geometry["gapBetweenPancakes"];
  if (c.pancakes == 1) gap.drop("there is one pancake");
  if (const Entry shell = c.geometry["contactLayer"]["thinShellApproximation"]; !shell.flag(true))
    shell.approximate("Volute's contacts are always surfaces");
  const Layer layer(c, c.solve["contactLayer"]);
  Fields fields{{"pancakes", c.pancakes > 1 ? number(c.pancakes) : ""},
                {"turns", number(c.pancake.turns)},
                {"inner_radius", length(c.pancake.inner_radius)},
                {"gap", c.pancakes > 1 ? length(gap.positive()) : ""}};
  for (auto& field : between_turns(c, layer)) fields.push_back(std::move(field));
  fields.emplace_back("terminals", terminals_of(c, layer.insulated));
  fields.emplace_back("along_tape", along_tape_of(c, critical, layer));
  return fields;
}

}  // namespace volute::fiqus
