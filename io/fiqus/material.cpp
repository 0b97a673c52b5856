#include <fmt/format.h>

#include "io/fiqus/parts.hpp"

namespace volute::fiqus {
namespace {

/// FiQuS takes a constant of 0 as none.
std::optional<double> constant_in(const Entry& entry) {
  const double value = entry.is_map() || entry.says("perfectlyInsulating") ? 0 : entry.non_negative(0);
  return value > 0 ? std::optional(value) : std::nullopt;
}

bool has_rrr(const deck::MaterialChoice& m) { return m.name == "copper" || m.name == "silver" || m.name == "indium"; }

std::string tabulated(const Context& c, const Material& material, double Properties::*property) {
  std::vector<std::string> items;
  for (const double T : {2, 3, 4, 6, 8, 10, 13, 16, 20, 25, 30, 40, 50, 60, 77, 100, 140, 200, 300, 400})
    items.push_back(fmt::format("[{:g}, {:.4g}]", T, material.at(c, T).*property));
  return inline_list(items);
}

}  // namespace

Material::Material(const Entry& named, const Entry& constants)
    : resistivity(constant_in(constants["resistivity"])),
      conductivity(constant_in(constants["thermalConductivity"])),
      heat_capacity(constant_in(constants["specificHeatCapacity"])),  // Per cubic metre, whatever FiQuS's label says
      source(named) {
  if (!named) return;
  base.emplace().name = named["name"].choice({{"Copper", "copper"},
                                              {"Hastelloy", "hastelloy"},
                                              {"Silver", "silver"},
                                              {"Indium", "indium"},
                                              {"Stainless Steel", "stainless_steel"},
                                              {"Kapton", "kapton"},
                                              {"G10", "g10"}},
                                             !!named["relativeHeight"]);
  const Entry rrr = named.either("RRR", "residualResistanceRatio"),
              reference = named.either("RRRRefTemp", "residualResistanceRatioReferenceTemperature");
  base->rrr = has_rrr(*base) ? rrr.number(100) : 100;
  if (base->rrr <= 1) rrr.refuse("a number above 1");
  if (!has_rrr(*base)) {
    for (const Entry& entry : {rrr, reference}) entry.drop("only a pure metal has an RRR");
  } else if (reference.positive(295) != 273) {
    reference.approximate_or_default("the RRR is taken as it stands, and Volute refers it to 273 K", "295 K");
  }
}

Properties Material::at(const Context& c, double T) const {
  if (!base && !(resistivity && conductivity && heat_capacity))
    source.refuse("a material, or resistivity, thermalConductivity and specificHeatCapacity beside it, each above 0");
  const Properties law = base ? c.laws.material(*base, T) : Properties{};
  return {resistivity.value_or(law.resistivity), conductivity.value_or(law.conductivity),
          heat_capacity.value_or(law.heat_capacity)};
}

Fields Material::declare(Context& c, const std::string& own_name, bool may_insulate) const {
  if (base && !resistivity && !conductivity && !heat_capacity && (may_insulate || !deck::is_insulator(*base)))
    return {{"material", base->name}, {"rrr", has_rrr(*base) ? number(base->rrr) : ""}};
  const auto value = [&](const std::optional<double>& constant, double Properties::*property) {
    return constant ? number(*constant) : tabulated(c, *this, property);
  };
  c.materials.emplace_back(own_name, block_map({{"resistivity", value(resistivity, &Properties::resistivity)},
                                                {"conductivity", value(conductivity, &Properties::conductivity)},
                                                {"heat_capacity", value(heat_capacity, &Properties::heat_capacity)}}));
  source["name"].approximate(resistivity && conductivity && heat_capacity
                                 ? "the constants take the place of all its laws"
                                 : "its laws are tabulated with no field, in materials." + own_name);
  return {{"material", own_name}};
}

}  // namespace volute::fiqus
