#include "src/adaptation/mesh_control.hpp"

#include <fmt/format.h>

#include "io/files/errors.hpp"

namespace volute {

void MeshControl::follow(const Model& model) {
  indicators_.emplace(model, ranks_);
  choice_.reset();
  if (model.plan && freedom_of(deck_).any()) choice_.emplace(deck_, model, ranks_);
  dilutions_ = dilutions_of(deck_, model);
  latest_ = nullptr;
  steps_ = 0;
}

void MeshControl::judge(const std::vector<CellSample>& samples, const History& history, ErrorTally& tally) {
  const State& state = history.front();
  latest_ = &indicators_->update(samples, state.time, tally.peak_rise);
  for (std::size_t k = 0; k < dilutions_.size() && state.peak_rise > std::max(tally.peak_rise, least_rise); ++k) {
    if (state.time > deck_.heaters[k].start && state.time <= deck_.heaters[k].end.value_or(HUGE_VAL))
      tally.rise_share[along_tape] = std::max(tally.rise_share[along_tape], dilutions_[k]);
  }
  expected_ = outlook_.after(history, tally.peak_rise);
  tally.add(*latest_, state, expected_, ranks_);
  if (choice_) tally.drive = std::max(tally.drive, choice_->drive_of(state));
  ++steps_;
  ++since_coarser_;
}

std::string MeshControl::refusal_of(const RunSize& size) const {
  const double unknowns = size.unknowns.magnetic + size.unknowns.thermal;
  if (deck_.mesh.max_unknowns && unknowns > *deck_.mesh.max_unknowns)
    return fmt::format("it would have about {:.0f} unknowns, and mesh.max_unknowns is {}", unknowns,
                       *deck_.mesh.max_unknowns);
  // The old mesh and its state are still there while the new one is made.
  constexpr double with_the_old = 1.2;
  if (fits({with_the_old * size.unknowns.magnetic, with_the_old * size.unknowns.thermal}, size.method, resources_) &&
      size.mesh_fits)
    return {};
  return fmt::format("it would need about {:.2f} GB of memory, and {:.2f} GB are free",
                     with_the_old * size.memory / 1e3, resources_.memory / 1e3);
}

MeshControl::Change MeshControl::next_model(const RunState& run, const ErrorTally& tally, bool at_corner) {
  // After a new mesh or a corner, the first steps show only how the solution starts.
  constexpr int settling = 5, between_tries = 20;
  Change change;
  if (!choice_) return change;
  const History& history = run.history;
  // The mesh for a disturbance comes a few steps before it, so that the two do not start together.
  horizon_ =
      std::max(horizon_, history.front().time + (std::isfinite(run.control.next_step) ? 2 * run.control.next_step : 0));
  if (at_corner) steps_ = std::min(steps_, 1);
  const bool is_time = steps_ > 0 && steps_ % between_tries == 0;
  const double patience = 1 + 0.5 * std::max(0.0, 1 - 1.0 * steps_ / between_tries);
  for (const double eagerness : {1.0, 0.0}) {
    std::optional<MagnetPlan> plan;
    if (latest_ != nullptr && steps_ >= settling && (!is_limited_ || is_time))
      plan = choice_->after({history.front(), expected_, *latest_, tally}, horizon_,
                            {patience, eagerness, since_coarser_ >= between_tries});
    if (!plan && (!is_limited_ || is_time)) plan = choice_->for_disturbances(history.front().time, horizon_);
    if (!plan) break;
    change.warning = refusal_of(estimate_size(deck_, *plan, resources_));
    if (!change.warning.empty()) continue;
    try {
      change.model = swept_model(deck_, ranks_, *plan);
    } catch (const InputError& error) {
      change.warning = error.what();
      continue;
    }
    const RunSize size = size_of(deck_, *change.model, resources_);
    change.method = size.method;
    change.warning = refusal_of(size);
    if (change.warning.empty()) break;
    change.model.reset();
  }
  if (change.model && since_coarser_ >= between_tries) since_coarser_ = 0;
  is_limited_ = !change.model && (is_limited_ || !change.warning.empty());
  return change;
}

}  // namespace volute
