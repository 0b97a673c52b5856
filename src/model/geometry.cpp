#include "src/model/geometry.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "discretization/mesher/effective_turns.hpp"
#include "io/deck/limits.hpp"
#include "io/files/errors.hpp"
#include "io/files/mesh_limits.hpp"
#include "src/model/fittings.hpp"
#include "src/model/laws.hpp"
#include "src/model/netlist.hpp"
#include "src/model/sectors.hpp"

namespace volute {
namespace {

/// What `auto` stands for where the mesh cannot change.
constexpr int fixed_bundle = 10, fixed_axial = 5;

/// Of its whole turns.
std::vector<EffectiveTurn> layers_of(const deck::Deck& deck, const std::vector<Defect>& defects, int pancake) {
  const deck::Model& model = deck.model;
  const int turns = static_cast<int>(deck.pancakes[pancake - 1].turns);
  std::set<int> resolved, alone;
  const auto add = [&](std::set<int>& to, int first, int last) {
    for (int turn = std::max(first, 0); turn <= std::min(last, turns - 1); ++turn) to.insert(turn);
  };
  // A bundle would share the current evenly among insulated tapes.
  const deck::Pancake& given = deck.pancakes[pancake - 1];
  if (model.method == deck::Method::reference || (given.tapes > 1 && !given.tape_contact.conducting)) {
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
  if (freedom_of(deck).turns) {
    // A bundle of one turn would cost nearly as much as that turn itself.
    std::vector<EffectiveTurn> layers = bundle_turns(turns, 2 + std::clamp((turns + 5) / 8, 3, 10), resolved, alone);
    for (EffectiveTurn& layer : layers) layer.resolved = layer.turns == 1;
    return layers;
  }
  const int size = bundle_size(deck);
  return bundle_turns(turns, model.effective_turns.value_or(2 + (std::max(turns - 2, 0) + size - 1) / size), resolved,
                      alone);
}

std::vector<double> levels_of(const deck::Deck& deck) {
  if (freedom_of(deck).width) return {0, 0.25, 0.75, 1};
  return axial_levels(deck.mesh.axial.is_auto() ? fixed_axial : deck.mesh.axial.count, deck.mesh.axial_grading);
}

}  // namespace

int bundle_size(const deck::Deck& deck) {
  return deck.model.turns_per_bundle.is_auto() ? fixed_bundle : deck.model.turns_per_bundle.count;
}

Freedom freedom_of(const deck::Deck& deck) {
  if (deck.mesh.has_roles || !is_curved(deck)) return {};
  const deck::Model& model = deck.model;
  return {deck.mesh.azimuthal.is_auto(),
          model.turns_per_bundle.is_auto() && !model.effective_turns && model.method == deck::Method::extra &&
              model.resolve_defects && model.resolve_heaters,
          deck.mesh.axial.is_auto() && deck.mesh.axial_grading == 1};
}

std::string describe(const MagnetPlan& plan) {
  std::set<std::size_t> layers, cells;
  for (const PancakePlan& pancake : plan.pancakes)
    layers.insert(pancake.layers.size()), cells.insert(pancake.levels.size() - 1);
  const auto range = [](const std::set<std::size_t>& counts) {
    return counts.size() == 1 ? std::to_string(*counts.begin())
                              : fmt::format("{} to {}", *counts.begin(), *counts.rbegin());
  };
  return fmt::format("{} sectors, {} effective turns and {} axial cells", plan.planes.size(), range(layers),
                     range(cells));
}

MagnetPlan plan_of(const deck::Deck& deck, std::optional<double> seam) {
  static_assert(deck::most_path_pieces == ConvexPath::most_pieces);
  static_assert(static_cast<int>(deck::TerminalKind::slit) == static_cast<int>(Ends::slit_rings) &&
                static_cast<int>(deck::TerminalKind::tape) == static_cast<int>(Ends::crossovers));
  MagnetPlan plan;
  plan.straight_length = deck.magnet.straight_length;
  plan.path = ConvexPath(deck.path);
  plan.strands = deck.strands();
  for (const deck::PlacedPlate& plate : deck.plates)
    plan.plates.push_back({plate.lower, plate.upper, meshed_thickness(deck, plate), plate.slit});
  plan.terminal_thickness = deck.magnet.terminals.thickness;
  plan.lead_length = deck.magnet.terminals.lead_length;
  plan.curved = is_curved(deck);
  const std::vector<double> levels = levels_of(deck);
  plan.air_cells = std::max(plan.air_cells, static_cast<int>(levels.size()) - 1);
  plan.air_size = deck.mesh.air.size;
  plan.air_growth = deck.mesh.air.growth;

  const double sectors =
      std::max<double>({4.0, 1.0 * deck.mesh.azimuthal.count, 1.0 * deck.mesh.azimuthal.places.size()});
  double cells = 0;
  const std::vector<Defect> defects = defects_of(deck);
  for (const deck::Pancake& given : deck.pancakes) {
    std::vector<EffectiveTurn> layers = layers_of(deck, defects, static_cast<int>(plan.pancakes.size()) + 1);
    if (given.turns != std::floor(given.turns)) layers.push_back({static_cast<int>(given.turns), 1, true});
    cells += static_cast<double>(layers.size() * levels.size()) * sectors * plan.strands;
    const double radius = given.inner_radius + (deck.path.empty() ? 0 : deck.side_length / pi);
    plan.pancakes.push_back({layers,
                             given.turns,
                             radius,
                             given.pitch,
                             given.width,
                             given.bottom,
                             given.stack,
                             levels,
                             {},
                             static_cast<Ends>(given.terminals),
                             given.overband ? given.overband->thickness : 0,
                             is_tapped(deck, static_cast<int>(plan.pancakes.size()))});
    if (cells <= max_winding_cells) continue;
    throw InputError(
        fmt::format("{}the winding would have over {} million cells, which is the limit. Lower "
                    "mesh.azimuthal, mesh.axial or model.effective_turns.",
                    deck.locate("mesh"), max_winding_cells / 1'000'000));
  }
  lay_out_sectors(deck, plan, seam);
  return plan;
}

}  // namespace volute
