#include "src/simulation/resumption.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/deck/resume_rules.hpp"
#include "io/files/errors.hpp"
#include "io/results/folder.hpp"
#include "src/model/geometry.hpp"
#include "src/simulation/stored_state.hpp"
#include "src/solver/circuit.hpp"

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

std::unique_ptr<WholeModel> Resumption::model(const deck::Deck& deck) {
  const auto is_the_same = [&](const WholeModel& whole) {
    const std::vector<double>&was = checkpoint.arrays["mesh"], now = whole.fingerprint();
    return std::equal(was.begin(), was.end(), now.begin(), now.end(),
                      [](double a, double b) { return std::abs(a - b) <= 1e-11 * std::abs(a); });
  };
  if (!deck.mesh.file) {
    try {
      auto stored = std::make_unique<WholeModel>(deck, origin / checkpoint_mesh);
      if (is_the_same(*stored)) return stored;
    } catch (const InputError&) {  // It can be made again
    }
    warnings.push_back(fmt::format("{} is missing or damaged, so the mesh was made again", checkpoint_mesh));
  }
  auto whole = std::make_unique<WholeModel>(deck);
  if (is_the_same(*whole)) return whole;
  if (deck.mesh.file) throw InputError(deck.locate("mesh.file") + "this is not the mesh of the run that is resumed.");
  throw InputError(fmt::format("{}: is missing or damaged, and this Volute makes another mesh.",
                               (origin / checkpoint_mesh).string()));
}

std::optional<Resumption> find_resumption(const deck::Deck& deck, const std::filesystem::path& folder, bool resume,
                                          const std::optional<std::filesystem::path>& from) {
  std::error_code absent;
  if (from && equivalent(*from, folder, absent))
    throw InputError(
        fmt::format("{}: --from needs another folder than -o. To go on in place, use --resume.", folder.string()));
  std::filesystem::path origin = folder;
  std::optional<FoundCheckpoint> found;
  // A branch that was killed while it copied has no summary yet, and nothing of its own.
  if (resume && (!from || exists(folder / "summary.json"))) found = find_checkpoint(folder);
  if (!found && from) {
    origin = *from;
    found = find_checkpoint(origin);
    if (!found) throw InputError(fmt::format("{}: there is no run with a checkpoint here.", origin.string()));
  }
  if (!found) return std::nullopt;
  Checkpoint& checkpoint = found->checkpoint;
  Archive archive(checkpoint.arrays, true);
  const deck::Deck earlier =
      deck::check_sequel(deck, {checkpoint.texts["deck"], time_of(checkpoint), Circuit::has_acted(archive)});
  if (!deck.mesh.file) check_same_turns(earlier, deck);
  return Resumption{std::move(*found), origin};
}

}  // namespace volute
