// Refuses mechanics for a magnet that is not round, or whose materials have no elastic data.

#include "io/deck/checker.hpp"
#include "io/text/strings.hpp"

namespace volute::deck {

void check_mechanics(Checker& checker) {
  const Deck& deck = checker.deck;
  if (!deck.mechanics) return;
  if (deck.mesh.has_roles || deck.magnet.straight_length > 0 || !deck.magnet.path.empty()) {
    const char* const cause = deck.magnet.path.empty() ? "magnet.straight_length" : "magnet.path";
    return checker.findings.error("mechanics",
                                  fmt::format("this needs the round pancakes of `magnet`, and the deck has {}.",
                                              deck.mesh.has_roles ? "mesh.blocks" : cause));
  }
  if (!checker.valid({"tape", "tapes", "magnet"})) return;
  std::set<std::string> used;
  const auto use = [&](const MaterialChoice& material) {
    if (material.is_own) used.insert(material.name);
  };
  for (const Pancake& pancake : deck.pancakes) {
    for (const Layer& layer : deck.tape_named(pancake.tape).layers) use(layer.material);
    if (pancake.co_winding) use(pancake.co_winding->material);
    if (pancake.overband) use(pancake.overband->material);
    if (pancake.terminals != TerminalKind::tape) use(deck.magnet.terminals.material);
  }
  for (const std::string& name : used) {
    const UserMaterial& own = deck.materials.at(name);
    std::vector<std::string> lacking;
    if (!own.youngs_modulus) lacking.emplace_back("youngs_modulus");
    if (!own.poisson_ratio) lacking.emplace_back("poisson_ratio");
    if (own.contraction.empty()) lacking.emplace_back("contraction");
    if (!lacking.empty() && checker.valid({"materials." + name}))
      checker.findings.error("materials." + name, fmt::format("mechanics needs the {} of {}.",
                                                              text::join(lacking, "and"), text::in_quotes(name)));
  }
}

}  // namespace volute::deck
