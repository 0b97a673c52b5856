// A run's mesh: building each rank's systems on it, judging it after each step, and changing it.
#include <fmt/format.h>

#include "discretization/partition/subdomains.hpp"
#include "src/model/geometry.hpp"
#include "src/model/laws.hpp"
#include "src/process/memory_pages.hpp"
#include "src/simulation/run.hpp"

namespace volute {
namespace {

/// The sides of the magnet's polygon; 0 if it is round, or unknown.
int flat_sectors_of(const deck::Deck& deck, const Model& model) {
  if (model.mesh.is_curved()) return 0;
  return static_cast<int>(deck.mesh.file ? model.sectors.size() : plan_of(deck).planes.size());
}

}  // namespace

void Run::build_systems(LinearMethod method) {
  Summary& summary = record_.summary;
  mesh_control_->follow(*model_);
  can_change_mesh_ = mesh_control_->can_change();
  flat_sectors_ = flat_sectors_of(deck_, *model_);
  laws_.cooler.area = model_->placement.cooler_area;
  const Subdomain subdomain =
      subdomain_of(*model_->topology, model_->ids, model_->magnetic, model_->thermal, model_->sectors, ranks_);
  if (!can_change_mesh_) model_->topology.reset();
  systems_.emplace(ranks_, deck_, subdomain, laws_, model_->placement, method, timers_);
  solver_.emplace(*systems_, deck_);
  const LocalIndices &fields = subdomain.magnetic.indices, &temperatures = subdomain.thermal.indices;
  const int owned = fields.owned + temperatures.owned;
  const bool is_largest = fields.total + temperatures.total >= summary.unknowns;
  if (is_largest || costs_.share.cells == 0) {
    costs_.share = {systems_->cells.count, systems_->cells.conductor_count, owned,
                    fields.size() + temperatures.size() - owned};
    summary.linear_solver = name_of(method);
  }
  if (!is_largest) return;
  summary.effective_turns = model_->windings.effective_turns;
  summary.magnetic_unknowns = fields.total;
  summary.thermal_unknowns = temperatures.total;
  summary.unknowns = summary.magnetic_unknowns + summary.thermal_unknowns;
}

void Run::start_stepping() {
  stepper_.emplace(*systems_, *solver_, *circuit_, state_, Schedule(deck_, netlist_), [this](const State& trial) {
    return circuit_->sees_event(trial) || std::any_of(observers_.begin(), observers_.end(), [&](const auto& observer) {
             return observer->sees_event(trial, record_);
           });
  });
}

// Of the two steps from a corner, the conductors hold only the second.
void Run::judge_mesh() {
  if (stepper_->has_pending_step()) return;
  const Phase phase(timers_, "error_estimate");
  solver_->revisit(now());
  mesh_control_->judge(to_host(sample_cells(systems_->magnetic.conductors, now())), state_.history, record_.errors);
}

void Run::adapt_mesh() {
  if (!can_change_mesh_ || finished_ || stepper_->has_pending_step()) return;
  const Phase phase(timers_, "mesh_changes");
  MeshControl::Change change = mesh_control_->next_model(state_, record_.errors, stepper_->is_at_corner());
  if (!change.model) {
    if (!change.warning.empty() && !has_event(record_.summary, "mesh_limited"))
      record_.add_event(now(), "mesh_limited", "a finer mesh was left out: " + change.warning);
    return;
  }

  State state = now();
  const double enthalpy = total_enthalpy(state, ranks_);
  const CarriedFields carried = carry_over(deck_, ranks_, model_.get(), fields_of(state, *systems_, *model_),
                                           to_host(state.h.port_currents), *change.model);
  add_linear_counts(record_.summary);
  stepper_.reset();
  solver_.reset();
  systems_.reset();
  model_ = std::move(change.model);
  release_freed_pages();
  build_systems(change.method);
  take_over(state, carried, netlist_.port_currents(state.branches.currents), enthalpy, *systems_, *solver_);
  // The step that led here has been read and written, and its readings stay what they were.
  state.readings = now().readings;
  state.peak_rise = now().peak_rise;
  go_on_from(std::move(state));
  start_stepping();
}

/// Starts afresh, from a state that has come from another mesh.
void Run::go_on_from(State state) {
  state_.history = {std::move(state)};
  state_.control.settling_steps = StepControl::after_new_mesh;
  const std::string words = describe(model_->plan.value());
  const int unknowns =
      systems_->magnetic.halo.indices().total + (systems_->thermal ? systems_->thermal->halo.indices().total : 0);
  record_.add_event(now(), "mesh_changed", fmt::format("the mesh changed to {}, with {} unknowns", words, unknowns));
}

}  // namespace volute
