#include "io/deck/checker.hpp"

#include "io/text/strings.hpp"

namespace volute::deck {

Checker::Checker(Deck& checked, Findings& found) : deck(checked), findings(found) {
  // A deck's own material may take the name of a later built-in one, so that adding one breaks no deck.
  constexpr int reserved_names = 12;
  const auto& built_ins = built_in_materials();
  const auto add_built_in = [&](const std::string& name) { materials_.emplace(name, name); };
  std::for_each_n(built_ins.begin(), reserved_names, add_built_in);
  materials_known_ = findings.valid("materials");
  for (const auto& entry : deck.materials) {
    const std::string& name = entry.first;
    const auto [other, is_new] = materials_.emplace(text::lower(text::trim(name)), name);
    if (is_new) continue;
    const bool built_in = std::count(built_ins.begin(), built_ins.end(), other->first) > 0;
    findings.error("materials." + name,
                   fmt::format("{} is already {} material, whatever its letter case. Choose another name.",
                               text::in_quotes(other->second), built_in ? "a built-in" : "a"));
  }
  std::for_each(built_ins.begin() + reserved_names, built_ins.end(), add_built_in);
}

bool Checker::find_material(MaterialChoice& material, const std::string& key) {
  if (!findings.valid(key)) return false;
  const auto known = materials_.find(text::lower(text::trim(material.name)));
  if (known != materials_.end()) {
    material.name = known->second;
    material.is_own = deck.materials.count(material.name) > 0;
    return true;
  }
  // If `materials` itself could not be read, the name may well be in it.
  if (!materials_known_ && deck.materials.empty()) {
    findings.suppress(key);
    return false;
  }
  std::vector<std::string> names = built_in_materials();
  constexpr std::size_t max_listed = 30;
  for (auto own = deck.materials.begin(); own != deck.materials.end() && names.size() < max_listed; ++own) {
    names.push_back(text::excerpt(own->first));
  }
  const auto guess = text::nearest(material.name, names);
  refuse(key, text::in_quotes(material.name) + (guess ? " (did you mean \"" + *guess + "\"?)" : ""),
         "a name defined under materials, or one of " + text::join(names, "and"));
  return false;
}

void Checker::check_normal_conductor(MaterialChoice& material, const std::string& key) {
  if (find_material(material, key) && (material.name == "rebco" || is_insulator(material))) {
    refuse(key, text::in_quotes(material.name), "a normal conductor, such as copper");
  }
}

void Checker::check_solid(MaterialChoice& material, const std::string& key) {
  if (find_material(material, key) && material.name == "rebco")
    refuse(key, "\"rebco\"", "a normal conductor or an insulator, such as stainless_steel or kapton");
}

bool Checker::find_tape(const std::string& name, const std::string& key) {
  if (name.empty() || deck.tapes.count(name) > 0) return true;
  std::vector<std::string> names;
  names.reserve(deck.tapes.size());
  for (const auto& entry : deck.tapes) names.push_back(text::excerpt(entry.first));
  if (findings.valid("tapes"))
    refuse(key, text::in_quotes(name),
           "a name defined under tapes" + (names.empty() ? "" : ": " + text::join(names, "or")));
  findings.suppress(key);
  return false;
}

bool Checker::has_pancake(int pancake, std::size_t count, const std::string& key) {
  if (!findings.valid(key)) return false;
  const char* const limit = deck.magnet.nested.empty() ? "magnet.pancakes" : "the pancakes of all stacks";
  if (pancake <= static_cast<int>(count)) return true;
  refuse(key, pancake, fmt::format("at most {}, {}", limit, count));
  return false;
}

}  // namespace volute::deck
