#include "src/simulation/resumption.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/deck/resume_rules.hpp"
#include "io/exodus/exodus.hpp"
#include "io/files/errors.hpp"
#include "io/results/folder.hpp"
#include "src/adaptation/mesh_sizing.hpp"
#include "src/simulation/stored_mesh.hpp"
#include "src/simulation/stored_state.hpp"

namespace volute {
namespace {

void check_same_turns(const deck::Deck& earlier, const deck::Deck& deck) {
  const MagnetPlan was = plan_of(earlier), now = plan_of(deck);
  for (std::size_t p = 0; p < was.pancakes.size(); ++p) {
    if (has_same_layers(was.pancakes[p], now.pancakes[p])) continue;
    const auto is_here = [&](const deck::Heater& heater) { return heater.pancake == static_cast<int>(p) + 1; };
    const bool heated = std::any_of(deck.heaters.begin(), deck.heaters.end(), is_here) ||
                        std::any_of(earlier.heaters.begin(), earlier.heaters.end(), is_here);
    throw InputError(
        fmt::format("{}this resolves other turns of pancake {} than the run that is resumed. List them under "
                    "model.resolve from the start{}.",
                    deck.locate(heated && deck.model.resolve_heaters ? "heaters" : "magnet.defects"), p + 1,
                    deck.mesh.air.cells == deck::AirCells::swept ? ", or use --from" : ""));
  }
}

bool has_swept_air(const deck::Deck& deck) { return deck.mesh.air.cells == deck::AirCells::swept; }

bool is_same_mesh(const MagnetPlan& first, const MagnetPlan& second) {
  return has_same_cells(first, second) && first.curved == second.curved && first.air_cells == second.air_cells &&
         first.air_size == second.air_size && first.air_growth == second.air_growth;
}

bool fixes_no_more(const deck::Deck& deck, const deck::Deck& earlier) {
  const Freedom now = freedom_of(deck), was = freedom_of(earlier);
  return now.sectors >= was.sectors && now.turns >= was.turns && now.width >= was.width;
}

// In a bundle, the joint is only the seam.
void check_same_joints(const deck::Deck& deck, const MagnetPlan& plan) {
  for (const PancakePlan& pancake : plan.pancakes) {
    if ((pancake.layers.front().resolved && pancake.layers.back().resolved) || pancake.ends == Ends::crossovers ||
        plan.pancakes.front().joints[0] < 1.001 * (1 - plan.planes.back()))
      continue;
    throw InputError(deck.locate("model.method") +
                     "the stored run's joints are longer than its seam, so their turns must stay resolved. Use extra.");
  }
}

}  // namespace

// Only a swept mesh that Volute made can hand its state to another.
Resumption::Resumption(FoundCheckpoint found, const deck::Deck& deck, bool branch)
    : FoundCheckpoint(std::move(found)), is_branch_(branch && !deck.mesh.file && has_swept_air(deck)) {
  const RunState run = restore_numbers(checkpoint);
  const CircuitState& circuit = run.circuit;
  const auto has_come = [](double time) { return std::isfinite(time); };
  deck::Past past{checkpoint.get<std::string>("deck"), run.now().time, has_come(circuit.detected_at), is_branch_};
  past.protection_acts =
      past.protection_acts || std::any_of(circuit.above_since.begin(), circuit.above_since.end(), has_come) ||
      (deck.elements().empty() && std::any_of(circuit.acted_at.begin(), circuit.acted_at.end(), has_come));
  for (std::size_t b = 0; b < std::min(deck.elements().size(), circuit.acted_at.size()); ++b) {
    past.is_idle.push_back(deck.elements()[b].kind == ElementKind::contactor ? !has_come(circuit.acted_at[b])
                                                                             : run.control.branch_peaks[b] == 0);
  }
  earlier_ = deck::check_resumable(deck, past);
  if (!deck.mesh.file && !is_branch_ && !freedom_of(deck).turns) check_same_turns(earlier_, deck);
}

// Checkpoints before format 3 have their mesh in a file beside them.
std::unique_ptr<Model> Resumption::stored_model(const deck::Deck& deck, const std::optional<MagnetPlan>& plan) {
  const auto takes_the_fields = [&](const Model& whole) {
    fields = restore_fields(checkpoint, whole).value_or(std::vector<NumberedFields>());
    return !fields.empty();
  };
  const std::filesystem::path beside = file.parent_path() / checkpoint_mesh;
  std::optional<Mesh> mesh = restore_mesh(checkpoint);
  if (mesh || (!deck.mesh.file && !file.empty())) {
    try {
      std::vector<std::string> notes;
      auto stored = whole_model(deck, plan, mesh ? std::move(*mesh) : read_exodus(beside, notes));
      if (takes_the_fields(*stored)) return stored;
    } catch (const InputError&) {  // It can be made again
    }
    warnings.push_back(fmt::format("{} is missing or damaged, so the mesh was made again",
                                   mesh ? "the checkpoint's mesh" : checkpoint_mesh));
  }
  auto whole = deck.mesh.file ? whole_model(deck) : whole_model(deck, plan);
  if (takes_the_fields(*whole)) return whole;
  if (deck.mesh.file || file.empty())
    throw InputError(deck.locate(deck.mesh.file ? "mesh.file" : "mesh") +
                     "this is not the mesh of the run that is resumed.");
  throw InputError(fmt::format("{}: is missing or damaged, and this Volute makes another mesh.", beside.string()));
}

std::unique_ptr<Model> Resumption::model(const deck::Deck& deck) try {
  if (deck.mesh.file && checkpoint.variables.count("mesh.points") == 0) {
    auto whole = stored_model(deck, std::nullopt);
    shown = whole->plan;
    return whole;
  }
  const MagnetPlan was = restore_plan("plan", plan_of(earlier_), checkpoint);
  if (!has_swept_air(deck)) return stored_model(deck, was);
  shown = restore_plan("shown", was, checkpoint);
  const double seam = 1 - was.planes.back();
  const MagnetPlan start = plan_of(deck, seam);
  if (is_same_mesh(start, plan_of(earlier_, seam)) && fixes_no_more(deck, earlier_)) return stored_model(deck, was);
  check_same_joints(deck, start);

  MeshSizing sizing(start);
  sizing.keep(was);
  other_plan = sizing.applied_to(start, freedom_of(deck));
  return stored_model(earlier_, was);
} catch (const MeshError& error) {
  throw InputError(fmt::format("{}: {}.", file.string(), error.what()));
}

}  // namespace volute
