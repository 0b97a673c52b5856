#include "physics/materials/material.hpp"

#include <cmath>
#include <cstddef>
#include <map>
#include <stdexcept>
#include <utility>

#include "physics/materials/builtin.hpp"
#include "physics/materials/curves.hpp"

namespace volute {
namespace {

constexpr std::array<std::pair<const char*, Material (*)(double)>, 4> pure_metals = {
    {{"copper", builtin::copper}, {"silver", builtin::silver}, {"tin", builtin::tin}, {"indium", builtin::indium}}};

constexpr std::array<std::pair<const char*, Material (*)()>, 10> compounds = {
    {{"rebco", builtin::rebco},
     {"hastelloy", builtin::hastelloy},
     {"solder", builtin::solder},
     {"stainless_steel", builtin::stainless_steel},
     {"aluminium", builtin::aluminium},
     {"brass", builtin::brass},
     {"kapton", builtin::kapton},
     {"g10", builtin::g10},
     {"aluminium_1100", builtin::aluminium_1100},
     {"g10_warp", builtin::g10_warp}}};

curves::Curve checked_curve(Rows rows, const std::string& property) {
  if (rows.empty()) throw std::invalid_argument(property + " needs at least one row [T, value]");
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto [T, value] = rows[i];
    const std::string where = property + ", row " + std::to_string(i + 1);
    if (!std::isfinite(T) || (i > 0 && T <= rows[i - 1][0]))
      throw std::invalid_argument(where + ": temperatures must be finite and increase");
    if (!std::isfinite(value) || value <= 0)
      throw std::invalid_argument(where + ": the value must be finite and positive");
  }
  return curves::linear(std::move(rows));
}

}  // namespace

std::vector<std::string> builtin_material_names() {
  std::vector<std::string> names;
  names.reserve(pure_metals.size() + compounds.size());
  for (const auto& entry : pure_metals) names.emplace_back(entry.first);
  for (const auto& entry : compounds) names.emplace_back(entry.first);
  return names;
}

Material builtin_material(const std::string& name, double rrr) {
  for (const auto& [known, make] : pure_metals) {
    if (name != known) continue;
    if (!std::isfinite(rrr) || rrr <= 1) throw std::invalid_argument("the rrr of " + name + " must be above 1");
    return make(rrr);
  }
  for (const auto& [known, make] : compounds)
    if (name == known) return make();

  std::string message = "no material is named \"" + name + "\"; the built-in ones are";
  for (const std::string& known : builtin_material_names()) message.append(" ").append(known).append(",");
  message.pop_back();
  throw std::invalid_argument(message);
}

std::array<double, 2> builtin_range(const std::string& name) {
  static const std::map<std::string, std::array<double, 2>> others{
      {"copper", {2, 300}}, {"silver", {2, 400}}, {"tin", {2, 400}}, {"indium", {4, 295}}, {"brass", {5, 110}}};
  const auto found = others.find(name);
  return found != others.end() ? found->second : std::array<double, 2>{4, 300};
}

Material tabulated_material(Rows resistivity, Rows conductivity, Rows heat_capacity) {
  Material material;
  material.resistivity = curves::field_free(checked_curve(std::move(resistivity), "resistivity"));
  material.conductivity = curves::field_free(checked_curve(std::move(conductivity), "conductivity"));
  material.heat_capacity = checked_curve(std::move(heat_capacity), "heat_capacity");
  return material;
}

}  // namespace volute
