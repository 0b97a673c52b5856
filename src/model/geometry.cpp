#include "src/model/geometry.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "discretization/mesher/effective_turns.hpp"
#include "io/input_error.hpp"

namespace volute {
namespace {

std::vector<EffectiveTurn> layers_of(const deck::Deck& deck, int pancake) {
  const deck::Model& model = deck.model;
  const int turns = deck.magnet.turns;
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
  for (const deck::Defect& defect : deck.magnet.defects) {
    if (defect.pancake != pancake) continue;
    add(extra && model.resolve_defects ? resolved : alone, static_cast<int>(std::floor(defect.from)) - 1,
        static_cast<int>(std::ceil(defect.to)));
  }
  for (const deck::Resolve& further : model.resolve) {
    if (further.pancake == pancake) resolved.insert(further.turns.begin(), further.turns.end());
  }
  const int count = model.effective_turns
                        ? *model.effective_turns
                        : 2 + (std::max(turns - 2, 0) + model.turns_per_bundle - 1) / model.turns_per_bundle;
  return bundle_turns(turns, count, resolved, alone);
}

}  // namespace

Stack stack_of(const deck::Deck& deck) {
  const deck::Magnet& magnet = deck.magnet;
  Stack stack;
  stack.inner_radius = magnet.inner_radius;
  stack.tape_thickness = deck.tape.thickness();
  stack.tape_width = deck.tape.width;
  stack.gap = magnet.pancakes > 1 ? magnet.gap : 0;
  stack.terminal_thickness = magnet.terminals.thickness;
  stack.lead_length = magnet.terminals.lead_length;
  stack.sectors = deck.mesh.azimuthal;
  stack.axial_cells = deck.mesh.axial;
  stack.axial_grading = deck.mesh.axial_grading;
  stack.air_size = deck.mesh.air.size;
  stack.air_growth = deck.mesh.air.growth;

  constexpr double most_cells = 1e7;  // Keeps the count of matrix entries within 32 bits
  double cells = 0;
  for (int pancake = 1; pancake <= magnet.pancakes; ++pancake) {
    stack.pancakes.push_back(layers_of(deck, pancake));
    cells += static_cast<double>(stack.pancakes.back().size()) * stack.sectors * (stack.axial_cells + 1);
    if (cells <= most_cells) continue;
    throw InputError(
        fmt::format("{}the winding would have over {:.0f} million cells, which is the limit. Lower "
                    "mesh.azimuthal, mesh.axial or model.effective_turns.",
                    deck.locate("mesh"), most_cells / 1e6));
  }
  return stack;
}

}  // namespace volute
