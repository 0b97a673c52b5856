#pragma once

#include <deque>

#include "src/solver/magnetic_system.hpp"
#include "src/solver/multistep.hpp"
#include "src/solver/state.hpp"
#include "src/solver/thermal_system.hpp"

namespace volute {

/// The states since the source's last corner, the latest first.
using History = std::deque<State>;

/// Converges both fields at the end of one time step. It refers to the systems; the thermal one may be null.
class StepSolver {
 public:
  StepSolver(MagneticSystem& magnetic, ThermalSystem* thermal, double tolerance);

  /// No current, and no heat.
  [[nodiscard]] State initial_state(double background) const;

  struct Result {
    bool converged{};
    State state;
    /// How far the state is from its prediction, each as in Scales. The energy is that of the difference.
    Scales surprise;
  };

  /// `weights` are those of the history's times.
  Result solve(double time, Drive drive, const Multistep& weights, const History& history, const Scales& scales);

 private:
  [[nodiscard]] bool find_quick_path(double rate, double background);
  [[nodiscard]] State predict(double time, Drive drive, const Multistep& weights, const History& history) const;
  [[nodiscard]] bool converge(State& state, const MagneticStep& step, const Vector& enthalpy_history,
                              const Scales& scales);

  MagneticSystem& magnetic_;
  ThermalSystem* thermal_;
  double tolerance_;
  Vector change_, thermal_change_;
  /// The unknowns for each ampere of a quick change of current, once there has been one.
  Vector quick_path_;
  bool has_quick_path_ = false;
  double first_contraction_ = 1;  ///< A step's second change over its first
};

}  // namespace volute
