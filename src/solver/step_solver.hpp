#pragma once

#include <deque>
#include <optional>

#include "src/solver/magnetic_system.hpp"
#include "src/solver/multistep.hpp"
#include "src/solver/state.hpp"
#include "src/solver/thermal_system.hpp"

namespace volute {

/// The states since the source's last corner, the latest first.
using History = std::deque<State>;

/// Converges both fields and the circuit at the end of one time step. It refers to the systems; the thermal one may be
/// null.
class StepSolver {
 public:
  /// Pinned currents have no way round a weak spot, as in an insulated winding. With none, H stays zero.
  enum class Currents { none, free, pinned };

  StepSolver(MagneticSystem& magnetic, ThermalSystem* thermal, double tolerance, Currents currents);

  /// No current, and no heat.
  [[nodiscard]] State initial_state(double background) const;

  /// Works out what follows from a state's drive, unknowns and rise, and brings the conductors' material up to it.
  void complete(State& state) const;

  struct Result {
    bool converged{};
    State state;
    MagneticStep step;
    /// How far the state is from its prediction, each as in Scales. The energy is that of the difference.
    Scales surprise;
  };

  /// `weights` are those of the history's times.
  Result solve(double time, Drive drive, const Supply& supply, const Multistep& weights, const History& history,
               const Scales& scales);

 private:
  /// One step's equations. With a voltage, the supply holds that, and the current is an unknown.
  struct Problem {
    const Supply& supply;
    const Scales& scales;
    std::optional<double> voltage;
    MagneticStep step;
    Vector enthalpy_history;
    double winding_loss_before{};
  };

  /// Of one iteration for H.
  struct Progress {
    double error{};  ///< Its change, over what is allowed
    bool settled{};  ///< The laws and the linear solver have met their own conditions
  };

  [[nodiscard]] bool find_quick_path(double rate, double background);
  Result solve_as(int at_limit, double time, Drive drive, const Supply& supply, const Multistep& weights,
                  const History& history, const Scales& scales);
  [[nodiscard]] double supply_voltage(const Problem& problem) const;
  [[nodiscard]] std::optional<Progress> improve_field(State& state, Problem& problem, bool first, double& power);
  [[nodiscard]] bool converge(State& state, Problem& problem);
  void complete_heat(State& state) const;

  MagneticSystem& magnetic_;
  ThermalSystem* thermal_;
  double tolerance_;
  Currents currents_;
  Vector change_, thermal_change_;
  /// The unknowns for each ampere of a quick change of current, once there has been one.
  Vector quick_path_;
  bool has_quick_path_ = false;
  double first_contraction_ = 1;  ///< A step's second change over its first
};

}  // namespace volute
