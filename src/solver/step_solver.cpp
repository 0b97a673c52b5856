#include "src/solver/step_solver.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "discretization/core/vectors.hpp"
#include "src/process/timers.hpp"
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

StepSolver::StepSolver(MagneticSystem& magnetic, ThermalSystem* thermal, double tolerance, Currents currents)
    : magnetic_(magnetic),
      thermal_(thermal),
      tolerance_(std::min(tolerance, loosest_tolerance)),
      currents_(currents),
      change_(magnetic.halo.new_vector("step::change")),
      thermal_change_("step::thermal_change", thermal != nullptr ? thermal->halo.indices().size() : 0),
      quick_path_(magnetic.halo.new_vector("step::quick_path")) {}

State StepSolver::initial_state(double background) const {
  State state{0, {0, background}};
  state.x = magnetic_.halo.new_vector("state::x");
  state.rise = Vector("state::rise", thermal_change_.extent(0));
  complete(state);
  return state;
}

void StepSolver::complete(State& state) const {
  const Conductors& conductors = magnetic_.conductors;
  conductors.update_material(state.x, state.drive.current, state.rise, state.drive.background);
  conductors.share_current(state.x, state.drive.current);
  state.loads = copy_of(conductors.loads);
  complete_heat(state);
}

void StepSolver::complete_heat(State& state) const {
  state.enthalpy = Vector("state::enthalpy", state.rise.extent(0));
  if (thermal_ == nullptr) return;
  thermal_->heat.enthalpy(state.rise, state.enthalpy);
  state.curvature = thermal_->peaks.curvature(state.rise);
  state.peak_rise = std::max(thermal_->least_peak, world::max(thermal_->peaks.peak_rise(state.rise, state.curvature)));
  state.rise_size = std::max(state.peak_rise, thermal_->halo.max_abs(state.rise));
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

// The step's energy is convex in the current, so if the supply cannot be as it was, the other way is right.
StepSolver::Result StepSolver::solve(double time, Drive drive, const Supply& supply, const Multistep& weights,
                                     const History& history, const Scales& scales) {
  const Phase phase("stepping");
  int at_limit = supply.voltage_limit == 0 ? 1 : (std::isfinite(supply.voltage_limit) ? history.front().at_limit : 0);
  if (!has_quick_path_ &&
      (drive.current != 0 || history.front().drive.current != 0 || std::isfinite(supply.voltage_limit))) {
    has_quick_path_ = find_quick_path(weights.rate, drive.background);
    if (!has_quick_path_) return {};
  }
  const auto solve_now = [&] { return solve_as(at_limit, time, drive, supply, weights, history, scales); };
  Result result = solve_now();
  if (!result.converged || supply.voltage_limit == 0) return result;
  if (at_limit * (result.state.drive.current - drive.current) > 0) {
    at_limit = 0;
    result = solve_now();
  }
  if (!result.converged || at_limit != 0 || std::abs(result.state.supply_voltage) <= supply.voltage_limit)
    return result;
  at_limit = result.state.supply_voltage > 0 ? 1 : -1;
  return solve_now();
}

StepSolver::Result StepSolver::solve_as(int at_limit, double time, Drive drive, const Supply& supply,
                                        const Multistep& weights, const History& history, const Scales& scales) {
  Problem problem{supply,
                  scales,
                  std::nullopt,
                  {weights.rate, weighted(weights.history, history, &State::x)},
                  weighted(weights.history, history, &State::enthalpy),
                  history.front().losses.winding};
  MagneticStep& step = problem.step;
  double predicted_loss = 0, predicted_current = 0;
  for (std::size_t k = 0; k < history.size(); ++k) {
    step.source_slope += weights.history[k] * history[k].drive.current;
    step.background_slope += weights.history[k] * (history[k].drive.background - drive.background);
    predicted_loss += weights.predictor[k] * telling_loss(history[k].losses);
    predicted_current += weights.predictor[k] * history[k].drive.current;
  }
  if (at_limit != 0) problem.voltage = at_limit * supply.voltage_limit;
  step.shift_source(at_limit != 0 ? predicted_current : drive.current);

  Result result{false,
                {time, drive, weighted(weights.predictor, history, &State::x),
                 weighted(weights.predictor, history, &State::rise)}};
  State& state = result.state;
  if (history.size() == 1) {
    combine(state.x, 1, state.x, step.source - predicted_current, quick_path_);
    first_contraction_ = 1;
  }
  const Vector predicted_x = copy_of(state.x), predicted_rise = copy_of(state.rise);
  Kokkos::deep_copy(magnetic_.conductors.loads, history.front().loads);
  if (!converge(state, problem)) return result;

  state.drive.current = step.source;
  state.loads = copy_of(magnetic_.conductors.loads);
  complete_heat(state);
  if (currents_ != Currents::none) {
    magnetic_.linearise(state.x, step);
    state.voltage = magnetic_.voltage(quick_path_);
    state.supply_voltage = problem.voltage ? *problem.voltage : supply_voltage(problem);
    state.at_limit = supply.voltage_limit > 0 ? at_limit : 0;
    state.magnetic_energy = magnetic_.energy(state.x, step.source);
    state.moment = magnetic_.moment(state.x, step.source);
    const double current = at_limit != 0 ? step.source - predicted_current : 0;
    combine(predicted_x, 1, state.x, -1, predicted_x);
    result.surprise = {magnetic_.energy(predicted_x, current), std::abs(telling_loss(state.losses) - predicted_loss), 0,
                       std::abs(current)};
  }
  if (thermal_ != nullptr) {
    combine(predicted_rise, 1, state.rise, -1, predicted_rise);
    result.surprise.rise = thermal_->halo.max_abs(predicted_rise);
  }
  result.step = step;
  result.converged = std::isfinite(state.voltage + state.magnetic_energy + state.peak_rise);
  return result;
}

/// What the magnet and all in series with it need, on the present tangents.
double StepSolver::supply_voltage(const Problem& problem) const {
  return magnetic_.voltage(quick_path_) + problem.supply.resistance * problem.step.source +
         problem.supply.inductance * problem.step.source_slope;
}

// The first iteration is linearised about the loads of the step before, since the predicted J may lie far past the
// power law's knee. `power` is the scale of the loss, which grows with that.
std::optional<StepSolver::Progress> StepSolver::improve_field(State& state, Problem& problem, bool first,
                                                              double& power) {
  const Conductors& conductors = magnetic_.conductors;
  const Scales& scales = problem.scales;
  MagneticStep& step = problem.step;
  // Squared energy norms are powers. They must be small beside the loss, and beside the field's energy over a step.
  const auto allowed = [&] {
    return tolerance_ * tolerance_ * (scales.energy > 0 ? std::min(power, step.rate * scales.energy) : power);
  };
  {
    const Phase phase("laws");
    conductors.update_material(state.x, step.source, state.rise, state.drive.background);
    if (!first) conductors.share_current(state.x, step.source);
  }
  magnetic_.linearise(state.x, step);
  // A tenth of each change is left to the next iteration. Even a good prediction is improved, or it would drift.
  LinearSolver::Result linear = magnetic_.solve(change_, step.rate, [&](double size) {
    return power > 0 ? std::max((first ? 1e-3 : 0.1) * allowed(), std::min(1e-2 * size, 1e-3 * power)) : 1e-8 * size;
  });
  if (!linear.converged) return std::nullopt;
  double source_change = 0;
  if (problem.voltage) {  // The circuit's row, eliminated along the path that the unknowns take with the current
    const auto impedance = magnetic_.follow_source(quick_path_, step.rate,
                                                   problem.supply.resistance + step.rate * problem.supply.inductance);
    if (!impedance) return std::nullopt;
    source_change = (supply_voltage(problem) - *problem.voltage) / *impedance;
    combine(change_, 1, change_, source_change, quick_path_);
    linear.size += *impedance * source_change * source_change;
  }
  const double length = first ? 1 : magnetic_.best_length(state.x, step.source, change_, source_change, linear.size);
  combine(state.x, 1, state.x, -length, change_);
  step.shift_source(-length * source_change);

  const Conductors::Settled settled = magnetic_.settle(state.x, step.source, first ? step.rate : 0);
  const double loss = telling_loss(settled.losses), loss_change = first ? 0 : loss - telling_loss(state.losses);
  if (!std::isfinite(loss)) return std::nullopt;
  state.losses = settled.losses;
  const double least_loss = scales.energy > 0 ? 0 : scales.least_decay * magnetic_.energy(state.x, step.source);
  power = std::max(scales.power, scales.growth * std::max(loss, least_loss));
  // Where J cannot give way, E on the tangent of the step before is short by half the square of its relative change.
  const double rise = settled.losses.winding - problem.winding_loss_before;
  const double bend = first && currents_ == Currents::pinned
                          ? ratio(rise * rise, settled.losses.winding + problem.winding_loss_before)
                          : 0;
  return Progress{std::max(std::sqrt(ratio(linear.size, allowed())),
                           ratio(std::abs(loss_change), iteration_share * tolerance_ * power)),
                  settled.mismatch + bend <= (first ? iteration_share : 1) * tolerance_ * power &&
                      linear.error <= 0.25 * allowed()};
}

// Each iteration freezes the materials, takes a Newton step for H and the current, and then one for T.
bool StepSolver::converge(State& state, Problem& problem) {
  const Conductors& conductors = magnetic_.conductors;
  const Scales& scales = problem.scales;
  std::optional<Anderson> anderson;
  if (thermal_ != nullptr) anderson.emplace(thermal_->halo);
  double power = scales.power, previous_error = 0;
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    const bool first = iteration == 0;
    const std::optional<Progress> field =
        currents_ != Currents::none ? improve_field(state, problem, first, power) : Progress{0, true};
    if (!field) return false;
    double error = field->error;

    if (thermal_ != nullptr) {
      if (!thermal_->solve(thermal_change_, state.rise, problem.step.rate, problem.enthalpy_history, conductors.field,
                           conductors.heat))
        return false;
      if (iteration < 2) {  // Until then the change is that of H settling, and says nothing of the coupling
        combine(state.rise, 1, state.rise, -1, thermal_change_);
      } else {
        anderson->advance(state.rise, thermal_change_);
      }
      const double rise = std::max(scales.rise, scales.rise_growth * thermal_->halo.max_abs(state.rise));
      error = std::max(error, ratio(thermal_->halo.max_abs(thermal_change_), iteration_share * tolerance_ * rise));
    }

    // What an iteration leaves is its change times c / (1 - c), at a contraction c. The first goes by the latest step
    // that took two, with less trust as that recedes.
    if (first) first_contraction_ = std::min(2 * first_contraction_, 0.8);
    if (iteration == 1) first_contraction_ = std::clamp(ratio(error, previous_error), 0.005, 0.8);
    const double contraction = first ? first_contraction_ : std::clamp(ratio(error, previous_error), 0.1, 0.8);
    if (error * contraction <= 1 - contraction && field->settled) return true;
    previous_error = error;
  }
  return false;
}

}  // namespace volute
