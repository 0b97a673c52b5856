#include "src/solver/step_solver.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <optional>

#include "discretization/fem/vectors.hpp"
#include "physics/observables.hpp"
#include "src/phase.hpp"
#include "src/solver/anderson.hpp"

namespace volute {
namespace {

double knob(const char* name, double otherwise) { return getenv(name) ? atof(getenv(name)) : otherwise; }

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
      tolerance_(tolerance),
      change_(magnetic.halo.new_vector("step::change")),
      trial_(magnetic.halo.new_vector("step::trial")),
      thermal_change_("step::thermal_change", thermal != nullptr ? thermal->halo.indices().size() : 0),
      quick_path_(magnetic.halo.new_vector("step::quick_path")) {}

State StepSolver::initial_state() const {
  State state;
  state.x = magnetic_.halo.new_vector("state::x");
  state.rise = Vector("state::rise", thermal_change_.extent(0));
  state.enthalpy = Vector("state::enthalpy", thermal_change_.extent(0));
  state.loads = copy_of(magnetic_.conductors.loads);
  return state;
}

State StepSolver::predict(double time, double current, const Multistep& weights, const History& history) const {
  State state{time, current, weighted(weights.predictor, history, &State::x),
              weighted(weights.predictor, history, &State::rise)};
  if (history.size() == 1) combine(state.x, 1, state.x, current - history.front().current, quick_path_);
  return state;
}

StepSolver::Result StepSolver::solve(double time, double current, const Multistep& weights, const History& history,
                                     const Scales& scales) {
  const Phase phase("stepping");
  Result result{false, predict(time, current, weights, history)};
  State& state = result.state;
  const Vector predicted_x = copy_of(state.x), predicted_rise = copy_of(state.rise);
  MagneticStep step{weights.rate, weighted(weights.history, history, &State::x), current, weights.rate * current};
  double predicted_loss = 0;
  for (std::size_t k = 0; k < history.size(); ++k) {
    step.source_slope += weights.history[k] * history[k].current;
    predicted_loss += weights.predictor[k] * telling_loss(history[k].losses);
  }
  Kokkos::deep_copy(magnetic_.conductors.loads, history.front().loads);
  result.converged = converge(state, step, weighted(weights.history, history, &State::enthalpy), scales);
  if (!result.converged) return result;

  if (!has_quick_path_ && current != 0) {
    combine(quick_path_, 1 / current, state.x, 0, state.x);
    has_quick_path_ = true;
  }
  magnetic_.linearise(state.x, step);
  state.voltage = magnetic_.voltage(quick_path_);
  state.magnetic_energy = magnetic_.energy(state.x, current);
  state.loads = copy_of(magnetic_.conductors.loads);
  state.enthalpy = Vector("state::enthalpy", state.rise.extent(0));
  combine(predicted_x, 1, state.x, -1, predicted_x);
  result.surprise = {magnetic_.energy(predicted_x, 0), std::abs(telling_loss(state.losses) - predicted_loss)};
  if (thermal_ != nullptr) {
    thermal_->heat.enthalpy(state.rise, state.enthalpy);
    state.peak_rise = world::max(peak_rise(thermal_->heat.cells, state.rise));
    combine(predicted_rise, 1, state.rise, -1, predicted_rise);
    result.surprise.rise = thermal_->halo.max_abs(predicted_rise);
  }
  result.converged = std::isfinite(state.voltage + state.magnetic_energy + state.peak_rise);
  return result;
}

// Each iteration freezes the materials, takes a Newton step for H, and then one for T. The first iterations settle the
// tape on its load lines, which crosses the power law's knee in one go. Should that stall, the rest are plain Newton
// steps with a line search, which always lower the step's energy.
bool StepSolver::converge(State& state, const MagneticStep& step, const Vector& enthalpy_history,
                          const Scales& scales) {
  static const int quick_iterations = static_cast<int>(knob("QUICK", 12)), most_iterations = 30;
  static const double zf = knob("ZF", 1), eta = knob("ETA", 1), forcing = knob("FORCE", 0.1), lt = knob("LT", 0.2),
                      verbose = knob("VERB", 0);
  const Conductors& conductors = magnetic_.conductors;
  std::optional<Anderson> anderson;
  if (thermal_ != nullptr) anderson.emplace(thermal_->halo);
  double power = scales.power, previous_error = 0;
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    const bool plain = iteration >= quick_iterations;
    {
      const Phase phase("laws");
      conductors.update_material(state.x, step.source, state.rise);
    }
    if (plain) state.losses = magnetic_.settle(state.x, step.source, 0).losses;
    magnetic_.linearise(state.x, step);
    // Squared energy norms are powers, so they compare with the loss.
    const double allowed = eta * eta * tolerance_ * tolerance_ * power;
    const long before = magnetic_.counts().iterations;
    const LinearSolver::Result linear = magnetic_.solve(change_, step.rate, [&](double size) {
      return power > 0 ? std::max(0.1 * allowed, std::min(forcing * forcing * size, 1e-3 * power)) : 1e-8 * size;
    });
    if (!linear.converged) return false;
    if (plain) {
      search_line(state.x, step);
    } else {
      combine(state.x, 1, state.x, -1, change_);
    }
    const Conductors::Settled settled = magnetic_.settle(state.x, step.source, plain ? 0 : zf * step.rate);
    const double loss = telling_loss(settled.losses), loss_change = std::abs(loss - telling_loss(state.losses));
    state.losses = settled.losses;
    if (!std::isfinite(loss)) return false;
    power = std::max(scales.power, scales.growth * loss);

    double rise_error = 0;
    if (thermal_ != nullptr) {
      if (!thermal_->solve(thermal_change_, state.rise, step.rate, enthalpy_history, conductors.field, conductors.heat))
        return false;
      if (iteration < knob("AND", 2)) {
        combine(state.rise, 1, state.rise, -1, thermal_change_);
      } else {
        anderson->advance(state.rise, thermal_change_);
      }
      const double rise = std::max(scales.rise, scales.growth * thermal_->halo.max_abs(state.rise));
      rise_error = ratio(thermal_->halo.max_abs(thermal_change_), lt * tolerance_ * rise);
    }

    // What is left after an iteration is its change times c / (1 - c), at a contraction c.
    const double norm_error = std::sqrt(ratio(linear.size, eta * eta * tolerance_ * tolerance_ * power));
    const double loss_error = iteration == 0 ? 0 : ratio(loss_change, lt * tolerance_ * power);
    const double error = std::max({norm_error, loss_error, rise_error});
    const double contraction = iteration == 0 ? 0.5 : std::clamp(ratio(error, previous_error), 0.1, 0.8);
    const double mismatch = plain ? 0 : ratio(settled.mismatch, knob("MM", 1) * tolerance_ * power);
    const double linear_error = ratio(linear.error, 0.25 * eta * eta * tolerance_ * tolerance_ * power);
    if (verbose > 1 && world::is_root())
      std::printf("   it %d cg %ld norm %.3g loss %.3g rise %.3g mismatch %.3g lin %.3g\n", iteration,
                  magnetic_.counts().iterations - before, norm_error, loss_error, rise_error, mismatch, linear_error);
    if (std::max({error * contraction / (1 - contraction), mismatch, linear_error}) <= 1) return true;
    previous_error = error;
  }
  return false;
}

// The energy is convex along the line, so its slope rises through zero once. The slope grows like a high power, so the
// search interpolates its inverse hyperbolic sine.
void StepSolver::search_line(const Vector& x, const MagneticStep& step) {
  const double start = magnetic_.slope_along(change_);
  const auto slope_at = [&](double length) {
    combine(trial_, 1, x, -length, change_);
    static_cast<void>(magnetic_.settle(trial_, step.source, 0));
    magnetic_.linearise(trial_, step);
    return std::asinh(-magnetic_.slope_along(change_) / start);
  };
  if (!(start > 0)) return;
  double low = 0, low_slope = std::asinh(-1.0), high = 0, high_slope = 0, length = 1;
  for (int trial = 0; trial < 12; ++trial) {
    const double slope = slope_at(length);
    if (std::abs(slope) < 0.1) break;
    (slope < 0 ? low : high) = length;
    (slope < 0 ? low_slope : high_slope) = slope;
    length = high == 0 ? 2 * length : low + (high - low) * std::clamp(low_slope / (low_slope - high_slope), 0.1, 0.9);
  }
  Kokkos::deep_copy(x, trial_);
}

}  // namespace volute
