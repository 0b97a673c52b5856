#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "src/model/waveform.hpp"
#include "src/solver/circuit.hpp"
#include "src/solver/step_solver.hpp"

namespace volute {

struct Schedule {
  Waveform source, background;
  double end{}, tolerance{};
  double max_step{};
  std::vector<double> landings;       ///< Times that steps must land on, in order
  std::vector<double> defect_starts;  ///< Times at which the losses jump
  std::vector<double> switches;       ///< Further corners, such as those of heaters
  std::vector<double> watched_rises;  ///< Steps go only just past these peak rises
  double least_rise{};                ///< Smaller rises need no relative accuracy [K]
  bool heat_driven{};                 ///< The temperature changes even without a current

  /// The times between 0 and the end after which the solution is not smooth, in order.
  [[nodiscard]] std::vector<double> corners() const;
};

/// Times that differ only by rounding are one.
bool is_among(const std::vector<double>& times, double time);

/// What the stepper asks of the rest of a run.
struct StepHooks {
  /// Sets the defects and heaters for a step that ends at `time`. No corner comes before `stretch_end`.
  std::function<void(double stretch_end, double time)> prepare;
  /// Fills in the readings of the state that was solved last.
  std::function<void(State&, const MagneticStep&)> read;
  std::vector<Watcher*> watchers;  ///< The circuit is one
};

/// Chooses steps so that each adds a relative error below the tolerance to the field, the loss and the temperature.
/// It starts afresh at every corner, and ends a step where a watcher sees a change.
class TimeStepper {
 public:
  /// Refers to the solver and the circuit. The history has the state at t = 0, or those of a checkpoint.
  TimeStepper(StepSolver& solver, const Circuit& circuit, Schedule schedule, StepHooks hooks, History history);

  [[nodiscard]] const std::vector<double>& corners() const { return corners_; }
  [[nodiscard]] const History& history() const { return history_; }
  [[nodiscard]] const State& state() const { return history_.front(); }
  [[nodiscard]] bool finished() const { return is_due(schedule_.end, state().time); }

  /// Takes a step, or from a corner two, since the second checks the first. The caller shows them to the watchers.
  /// Throws RunFailure if no step is small enough.
  std::vector<State> advance(std::int64_t& rejected_steps);

  /// Makes the present time a corner.
  void restart() { restarting_ = true; }

  /// All but the history.
  void keep(Archive& archive);

 private:
  /// Steps from the present state, which are taken or dropped together.
  struct Trial {
    History history;
    double error{};  ///< Over the tolerance; infinity if one does not converge
  };

  [[nodiscard]] double next_stop(const std::vector<double>& times) const;
  [[nodiscard]] double next_time(double step, int count) const;
  [[nodiscard]] Scales scales_for(const State& state, Drive drive) const;
  [[nodiscard]] double reach_of(Drive drive) const;
  [[nodiscard]] double part_before_overshoot(const State& next) const;
  [[nodiscard]] double attempt(double time, History& history, bool judge_loss);
  [[nodiscard]] Trial try_until(double end, int count);
  [[nodiscard]] bool sees_change(const Trial& trial, int count) const;
  [[nodiscard]] Trial cut_back(Trial trial, int count);
  void take(Trial trial, int count);

  StepSolver& solver_;
  const Circuit& circuit_;
  Schedule schedule_;
  StepHooks hooks_;
  std::vector<double> corners_, landings_;
  History history_;
  double step_;
  Drive full_swing_;
  double peak_reach_ = 0;
  Scales peaks_;
  double hottest_;  ///< The highest peak rise since the start, or since the run was resumed
  int cautious_steps_ = 0;
  bool restarting_ = false;
};

}  // namespace volute
