#pragma once

#include <cstdint>
#include <vector>

#include "src/solver/circuit.hpp"
#include "src/solver/event_time.hpp"
#include "src/solver/schedule.hpp"
#include "src/solver/step_solver.hpp"

namespace volute {

/// Chooses steps so that each adds a relative error below the tolerance to the field, the loss and the temperature.
/// It starts afresh at every corner, and ends a step just after an event.
class TimeStepper {
 public:
  /// Refers to the first four, and moves the run's history and control on.
  TimeStepper(Systems& systems, StepSolver& solver, const Circuit& circuit, RunState& run, Schedule schedule,
              SeesEvent sees_event);

  [[nodiscard]] const Schedule& schedule() const { return schedule_; }

  /// Puts another in its place, which agrees with it up to now. The next steps start as if no corner came for
  /// `stretch` seconds, or a new schedule after every step would bring the run to a standstill before the next one.
  void reschedule(Schedule schedule, double stretch);

  /// Takes one step, which ends at `until` at the latest. Throws RunFailure if none is small enough.
  void advance(double until, std::int64_t& rejected_steps);

  [[nodiscard]] bool is_at_corner() const {
    return run_.control.at_corner || state().time == 0 || is_scheduled_corner();
  }

  /// From a corner two steps are solved at once, since the second checks the first. Then the second is pending.
  [[nodiscard]] bool has_pending_step() const { return pending_step_.has_value(); }

 private:
  /// Steps from the present state, which are taken or dropped together.
  struct Trial {
    History history;
    double error{};  ///< Over the tolerance; infinity if one does not converge
  };

  [[nodiscard]] const State& state() const { return run_.now(); }
  [[nodiscard]] bool is_scheduled_corner() const;
  [[nodiscard]] double next_stop(const std::vector<double>& times) const;
  [[nodiscard]] double next_landing() const;
  [[nodiscard]] double next_time(double step, int count) const;
  [[nodiscard]] ErrorScales scales_for(const State& state, double reach, double heater_power) const;
  [[nodiscard]] double reach_of(const std::vector<double>& currents, double background) const;
  [[nodiscard]] double circuit_error(const StepSolver::Result& result, double growth) const;
  [[nodiscard]] double part_before_overshoot(const State& next) const;
  [[nodiscard]] double attempt(double time, History& history, bool judge_loss);
  [[nodiscard]] Trial try_until(double end, int count, bool judge_loss);
  [[nodiscard]] bool holds_event(const Trial& trial, int count) const;
  [[nodiscard]] Trial locate_event(Trial trial, int count, bool judge_loss);
  [[nodiscard]] Trial find_step(int count, std::int64_t& rejected_steps);
  void relax(std::int64_t& rejected_steps);
  void accept(State next);

  Systems& systems_;
  StepSolver& solver_;
  const Circuit& circuit_;
  RunState& run_;
  Schedule schedule_;
  SeesEvent sees_event_;
  double until_ = HUGE_VAL;
  std::optional<double> given_stretch_;
  double hottest_;  ///< The highest peak rise since the start, or since the run was resumed
  std::optional<State> pending_step_;
};

}  // namespace volute
