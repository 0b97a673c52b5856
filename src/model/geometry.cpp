#include "src/model/geometry.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "discretization/mesher/effective_turns.hpp"
#include "io/files/errors.hpp"
#include "io/files/mesh_limits.hpp"
#include "src/model/laws.hpp"

namespace volute {
namespace {

/// Of its whole turns.
std::vector<EffectiveTurn> layers_of(const deck::Deck& deck, const std::vector<Defect>& defects, int pancake) {
  const deck::Model& model = deck.model;
  const int turns = static_cast<int>(deck.pancakes[pancake - 1].turns);
  std::set<int> resolved, alone;
  const auto add = [&](std::set<int>& to, int first, int last) {
    for (int turn = std::max(first, 0); turn <= std::min(last, turns - 1); ++turn) to.insert(turn);
  };
  if (model.method == deck::Method::reference) {
    add(resolved, 0, turns - 1);
    return bundle_turns(turns, turns, resolved, alone);
  }
  const bool extra = model.method == deck::Method::extra;
  if (extra) resolved = {0, turns - 1};
  const auto add_around = [&](const auto& stretch, std::set<int>& to) {
    if (stretch.pancake == pancake)
      add(to, static_cast<int>(std::floor(stretch.from)) - 1, static_cast<int>(std::ceil(stretch.to)));
  };
  for (const Defect& defect : defects) add_around(defect, extra && model.resolve_defects ? resolved : alone);
  for (const deck::Heater& heater : deck.heaters) {
    if (model.resolve_heaters) add_around(heater, extra ? resolved : alone);
  }
  for (const deck::Resolve& further : model.resolve) {
    if (further.pancake == pancake) {
      for (const int turn : further.turns) add(resolved, turn, turn);
    }
  }
  const int count = model.effective_turns
                        ? *model.effective_turns
                        : 2 + (std::max(turns - 2, 0) + model.turns_per_bundle - 1) / model.turns_per_bundle;
  return bundle_turns(turns, count, resolved, alone);
}

}  // namespace

MagnetPlan plan_of(const deck::Deck& deck) {
  MagnetPlan plan;
  plan.straight_length = deck.magnet.straight_length;
  plan.terminal_thickness = deck.magnet.terminals.thickness;
  plan.lead_length = deck.magnet.terminals.lead_length;
  plan.sectors = deck.mesh.azimuthal;
  plan.axial_cells = deck.mesh.axial;
  plan.axial_grading = deck.mesh.axial_grading;
  plan.air_size = deck.mesh.air.size;
  plan.air_growth = deck.mesh.air.growth;

  double cells = 0;
  const std::vector<Defect> defects = defects_of(deck);
  for (const deck::Pancake& given : deck.pancakes) {
    std::vector<EffectiveTurn> layers = layers_of(deck, defects, static_cast<int>(plan.pancakes.size()) + 1);
    if (given.turns != std::floor(given.turns)) layers.push_back({static_cast<int>(given.turns), 1, true});
    cells += static_cast<double>(layers.size()) * plan.sectors * (plan.axial_cells + 1);
    plan.pancakes.push_back(
        {layers, given.turns, given.inner_radius, given.pitch, given.width, given.bottom, given.stack});
    if (cells <= max_winding_cells) continue;
    throw InputError(
        fmt::format("{}the winding would have over {} million cells, which is the limit. Lower "
                    "mesh.azimuthal, mesh.axial or model.effective_turns.",
                    deck.locate("mesh"), max_winding_cells / 1'000'000));
  }
  return plan;
}

}  // namespace volute
