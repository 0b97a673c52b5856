#include "src/simulation/resumption.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/deck/resume_rules.hpp"
#include "io/files/errors.hpp"
#include "io/results/folder.hpp"
#include "src/model/geometry.hpp"
#include "src/simulation/stored_state.hpp"

namespace volute {
namespace {

void check_same_turns(const deck::Deck& earlier, const deck::Deck& deck) {
  const MagnetPlan was = plan_of(earlier), now = plan_of(deck);
  const auto same = [](const EffectiveTurn& a, const EffectiveTurn& b) {
    return a.first == b.first && a.resolved == b.resolved;
  };
  for (std::size_t p = 0; p < was.pancakes.size(); ++p) {
    const auto &old_layers = was.pancakes[p].layers, &layers = now.pancakes[p].layers;
    if (std::equal(old_layers.begin(), old_layers.end(), layers.begin(), layers.end(), same)) continue;
    const auto is_here = [&](const deck::Heater& heater) { return heater.pancake == static_cast<int>(p) + 1; };
    const bool heated = std::any_of(deck.heaters.begin(), deck.heaters.end(), is_here) ||
                        std::any_of(earlier.heaters.begin(), earlier.heaters.end(), is_here);
    throw InputError(
        fmt::format("{}this resolves other turns of pancake {} than the run that is resumed. List them under "
                    "model.resolve from the start{}.",
                    deck.locate(heated && deck.model.resolve_heaters ? "heaters" : "magnet.defects"), p + 1,
                    heated ? ", or start with model.resolve_heaters: false" : ""));
  }
}

}  // namespace

Resumption::Resumption(FoundCheckpoint found, const deck::Deck& deck) : FoundCheckpoint(std::move(found)) {
  const RunState run = restore_numbers(checkpoint);
  const CircuitState& circuit = run.circuit;
  const bool protection_acts = circuit.stage != CircuitState::Stage::supplying || std::isfinite(circuit.detected_at) ||
                               std::any_of(circuit.above_since.begin(), circuit.above_since.end(),
                                           [](double time) { return std::isfinite(time); });
  const deck::Deck earlier =
      deck::check_resumable(deck, {checkpoint.get<std::string>("deck"), run.now().time, protection_acts});
  if (!deck.mesh.file) check_same_turns(earlier, deck);
}

std::unique_ptr<WholeModel> Resumption::model(const deck::Deck& deck) {
  const auto takes_the_fields = [&](const WholeModel& whole) {
    fields = restore_fields(checkpoint, whole).value_or(std::vector<WholeFields>());
    return !fields.empty();
  };
  const std::filesystem::path stored_mesh = file.parent_path() / checkpoint_mesh;
  if (!deck.mesh.file && !file.empty()) {
    try {
      auto stored = std::make_unique<WholeModel>(deck, stored_mesh);
      if (takes_the_fields(*stored)) return stored;
    } catch (const InputError&) {  // It can be made again
    }
    warnings.push_back(fmt::format("{} is missing or damaged, so the mesh was made again", checkpoint_mesh));
  }
  auto whole = std::make_unique<WholeModel>(deck);
  if (takes_the_fields(*whole)) return whole;
  if (deck.mesh.file || file.empty())
    throw InputError(deck.locate(deck.mesh.file ? "mesh.file" : "mesh") +
                     "this is not the mesh of the run that is resumed.");
  throw InputError(fmt::format("{}: is missing or damaged, and this Volute makes another mesh.", stored_mesh.string()));
}

}  // namespace volute
