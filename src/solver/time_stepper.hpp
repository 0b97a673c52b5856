#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "src/solver/step_solver.hpp"
#include "src/solver/waveform.hpp"

namespace volute {

struct Schedule {
  Waveform source, background;
  double end{}, tolerance{};
  double max_step{};
  std::vector<double> landings;       ///< Times that steps must land on, in order
  std::vector<double> defect_starts;  ///< Times at which the losses jump
  std::vector<double> watched_rises;  ///< Steps go only just past these peak rises
  double least_rise{};                ///< Smaller rises need no relative accuracy [K]

  /// The times between 0 and the end after which the solution is not smooth, in order.
  [[nodiscard]] std::vector<double> corners() const;
};

/// Times that differ only by rounding are one.
bool is_among(const std::vector<double>& times, double time);

/// Chooses steps so that each adds a relative error below the tolerance to the field, the loss and the temperature.
/// It starts afresh at every corner.
class TimeStepper {
 public:
  /// Refers to the solver. When a defect starts, `start_defects` is given a time between that corner and the next.
  TimeStepper(StepSolver& solver, Schedule schedule, std::function<void(double time)> start_defects);

  [[nodiscard]] const State& state() const { return history_.front(); }
  [[nodiscard]] bool finished() const { return state().time >= schedule_.end; }

  /// Takes a step, or from a corner two, since the second checks the first. Throws RunFailure if no step is small
  /// enough.
  std::vector<State> advance(std::int64_t& rejected_steps);

 private:
  [[nodiscard]] double next_time(double step, int count) const;
  [[nodiscard]] Scales scales_for(const State& state, Drive drive) const;
  [[nodiscard]] double reach_of(Drive drive) const;
  [[nodiscard]] double part_before_overshoot(const State& next) const;
  [[nodiscard]] double attempt(double time, History& history, bool judge_loss);

  StepSolver& solver_;
  Schedule schedule_;
  std::function<void(double)> start_defects_;
  std::vector<double> corners_, landings_;
  History history_;
  double step_;
  Drive full_swing_;
  double peak_reach_ = 0;
  Scales peaks_;
  int cautious_steps_ = 0;
};

}  // namespace volute
