#include "src/solver/step_solver.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "discretization/fem/vectors.hpp"
#include "src/phase.hpp"
#include "src/solver/anderson.hpp"

namespace volute {
namespace {

constexpr int most_iterations = 20;
/// However long the steps may be, each is solved this well.
constexpr double loosest_tolerance = 1e-3;
/// Of the tolerance, for the loss and the temperature, so that step control sees the error in time and not this one.
constexpr double iteration_share = 0.2;

Vector weighted(const std::vector<double>& weights, const History& history, Vector State::*member) {
  std::vector<Vector> vectors;
  for (const State& state : history) vectors.push_back(state.*member);
  Vector sum("step::vector", vectors.front().extent(0));
  combine(sum, weights, vectors);
  return sum;
}

template <class View>
View copy_of(const View& view) {
  View copy(Kokkos::view_alloc(view.label(), Kokkos::WithoutInitializing), view.extent(0));
  Kokkos::deep_copy(copy, view);
  return copy;
}

/// 0 where both vanish.
double ratio(double error, double allowed) { return error == 0 ? 0 : error / allowed; }

}  // namespace

StepSolver::StepSolver(MagneticSystem& magnetic, ThermalSystem* thermal, double tolerance)
    : magnetic_(magnetic),
      thermal_(thermal),
      tolerance_(std::min(tolerance, loosest_tolerance)),
      change_(magnetic.halo.new_vector("step::change")),
      thermal_change_("step::thermal_change", thermal != nullptr ? thermal->halo.indices().size() : 0),
      quick_path_(magnetic.halo.new_vector("step::quick_path")) {}

State StepSolver::initial_state(double background) const {
  State state{0, {0, background}};
  state.x = magnetic_.halo.new_vector("state::x");
  state.rise = Vector("state::rise", thermal_change_.extent(0));
  state.curvature = Vector("state::curvature", thermal_change_.extent(0));
  state.enthalpy = Vector("state::enthalpy", thermal_change_.extent(0));
  state.loads = copy_of(magnetic_.conductors.loads);
  return state;
}

/// A step from rest to one ampere, with no other cause of current.
bool StepSolver::find_quick_path(double rate, double background) {
  const Vector rest = magnetic_.halo.new_vector("step::rest");
  Kokkos::deep_copy(magnetic_.conductors.loads, AtPoints{});
  magnetic_.conductors.update_material(rest, 0, Vector("step::no_rise", thermal_change_.extent(0)), background);
  magnetic_.linearise(rest, {rate, rest, 1, rate});
  if (!magnetic_.solve(change_, rate, [](double size) { return 1e-8 * size; }).converged) return false;
  combine(quick_path_, -1, change_, 0, change_);
  return true;
}

State StepSolver::predict(double time, Drive drive, const Multistep& weights, const History& history) const {
  State state{time, drive, weighted(weights.predictor, history, &State::x),
              weighted(weights.predictor, history, &State::rise)};
  if (history.size() == 1) combine(state.x, 1, state.x, drive.current - history.front().drive.current, quick_path_);
  return state;
}

StepSolver::Result StepSolver::solve(double time, Drive drive, const Multistep& weights, const History& history,
                                     const Scales& scales) {
  const Phase phase("stepping");
  const double current = drive.current;
  if (!has_quick_path_ && current != 0) {
    has_quick_path_ = find_quick_path(weights.rate, drive.background);
    if (!has_quick_path_) return {};
  }
  Result result{false, predict(time, drive, weights, history)};
  State& state = result.state;
  const Vector predicted_x = copy_of(state.x), predicted_rise = copy_of(state.rise);
  MagneticStep step{weights.rate, weighted(weights.history, history, &State::x), current, weights.rate * current};
  double predicted_loss = 0;
  for (std::size_t k = 0; k < history.size(); ++k) {
    step.source_slope += weights.history[k] * history[k].drive.current;
    step.background_slope += weights.history[k] * (history[k].drive.background - drive.background);
    predicted_loss += weights.predictor[k] * telling_loss(history[k].losses);
  }
  Kokkos::deep_copy(magnetic_.conductors.loads, history.front().loads);
  if (history.size() == 1) first_contraction_ = 1;
  result.converged = converge(state, step, weighted(weights.history, history, &State::enthalpy), scales);
  if (!result.converged) return result;

  magnetic_.linearise(state.x, step);
  state.voltage = magnetic_.voltage(quick_path_);
  state.magnetic_energy = magnetic_.energy(state.x, current);
  state.moment = magnetic_.moment(state.x, current);
  state.loads = copy_of(magnetic_.conductors.loads);
  state.enthalpy = Vector("state::enthalpy", state.rise.extent(0));
  combine(predicted_x, 1, state.x, -1, predicted_x);
  result.surprise = {magnetic_.energy(predicted_x, 0), std::abs(telling_loss(state.losses) - predicted_loss)};
  if (thermal_ != nullptr) {
    thermal_->heat.enthalpy(state.rise, state.enthalpy);
    state.curvature = thermal_->peaks.curvature(state.rise);
    state.peak_rise = world::max(thermal_->peaks.peak_rise(state.rise, state.curvature));
    combine(predicted_rise, 1, state.rise, -1, predicted_rise);
    result.surprise.rise = thermal_->halo.max_abs(predicted_rise);
  }
  result.converged = std::isfinite(state.voltage + state.magnetic_energy + state.peak_rise);
  return result;
}

// Each iteration freezes the materials, takes a Newton step for H, and then one for T. The first is linearised about
// the loads of the step before, since the predicted J may lie far past the power law's knee.
bool StepSolver::converge(State& state, const MagneticStep& step, const Vector& enthalpy_history,
                          const Scales& scales) {
  const Conductors& conductors = magnetic_.conductors;
  std::optional<Anderson> anderson;
  if (thermal_ != nullptr) anderson.emplace(thermal_->halo);
  double power = scales.power, previous_error = 0;
  // Squared energy norms are powers. They must be small beside the loss, and beside the field's energy over a step.
  const auto allowed = [&] {
    return tolerance_ * tolerance_ * (scales.energy > 0 ? std::min(power, step.rate * scales.energy) : power);
  };
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    const bool first = iteration == 0;
    {
      const Phase phase("laws");
      conductors.update_material(state.x, step.source, state.rise, state.drive.background);
      if (!first) conductors.share_current(state.x, step.source);
    }
    magnetic_.linearise(state.x, step);
    // A tenth of each change is left to the next iteration. Even a good prediction is improved, or it would drift.
    const LinearSolver::Result linear = magnetic_.solve(change_, step.rate, [&](double size) {
      return power > 0 ? std::max((first ? 1e-3 : 0.1) * allowed(), std::min(1e-2 * size, 1e-3 * power)) : 1e-8 * size;
    });
    if (!linear.converged) return false;
    if (first) {
      combine(state.x, 1, state.x, -1, change_);
    } else {
      magnetic_.descend(state.x, step.source, change_, linear.size);
    }
    const Conductors::Settled settled = magnetic_.settle(state.x, step.source, first ? step.rate : 0);
    const double loss = telling_loss(settled.losses), loss_change = first ? 0 : loss - telling_loss(state.losses);
    if (!std::isfinite(loss)) return false;
    state.losses = settled.losses;
    const double least_loss = scales.energy > 0 ? 0 : scales.least_decay * magnetic_.energy(state.x, step.source);
    power = std::max(scales.power, scales.growth * std::max(loss, least_loss));
    double error = std::max(std::sqrt(ratio(linear.size, allowed())),
                            ratio(std::abs(loss_change), iteration_share * tolerance_ * power));

    if (thermal_ != nullptr) {
      if (!thermal_->solve(thermal_change_, state.rise, step.rate, enthalpy_history, conductors.field, conductors.heat))
        return false;
      if (iteration < 2) {  // Until then the change is that of H settling, and says nothing of the coupling
        combine(state.rise, 1, state.rise, -1, thermal_change_);
      } else {
        anderson->advance(state.rise, thermal_change_);
      }
      const double rise = std::max(scales.rise, scales.growth * thermal_->halo.max_abs(state.rise));
      error = std::max(error, ratio(thermal_->halo.max_abs(thermal_change_), iteration_share * tolerance_ * rise));
    }

    // What an iteration leaves is its change times c / (1 - c), at a contraction c. The first goes by the latest step
    // that took two, with less trust as that recedes.
    if (first) first_contraction_ = std::min(2 * first_contraction_, 0.8);
    if (iteration == 1) first_contraction_ = std::clamp(ratio(error, previous_error), 0.005, 0.8);
    const double contraction = first ? first_contraction_ : std::clamp(ratio(error, previous_error), 0.1, 0.8);
    const bool on_the_law = settled.mismatch <= (first ? iteration_share : 1) * tolerance_ * power;
    if (error * contraction <= 1 - contraction && on_the_law && linear.error <= 0.25 * allowed()) return true;
    previous_error = error;
  }
  return false;
}

}  // namespace volute
