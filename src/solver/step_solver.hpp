#pragma once

#include <optional>

#include "src/solver/anderson.hpp"
#include "src/solver/multistep.hpp"
#include "src/solver/state.hpp"
#include "src/solver/systems.hpp"

namespace volute {

/// What errors are measured against.
struct ErrorScales : Norms {
  /// While the drive is still small, the factors by which energy and power, and the rise, will grow with it.
  double growth = 1, rise_growth = 1;
  /// A loss below this times the energy needs no relative accuracy. A superconductor alone starts with next to none
  /// [1/s].
  double least_decay{};
};

/// What is given for the end of a step.
struct StepInput {
  double time{};
  double background{};  ///< [T]
  const Netlist& netlist;
  std::vector<Setting> settings;
  Conduction conduction;  ///< To try first
  ErrorScales scales;
};

/// Solves for H, T and the circuit's currents at the end of one time step, by Newton's method. It refers to the
/// systems.
class StepSolver {
 public:
  StepSolver(Systems& systems, const deck::Deck& deck);

  /// Of no current and no heat.
  [[nodiscard]] State initial_state(double background);

  /// Works out what follows from a state's fields alone: the loads, the enthalpy, the peaks, and the readings but for
  /// voltages.
  void complete(State& state);

  /// Makes the conductors hold the material and heat of a state, as outputs need. No later step depends on it.
  void revisit(const State& state);

  struct Result {
    State state;
    Norms prediction_error;  ///< How far it is from the history's extrapolation. The energy is that of the difference
    /// The same for a capacitor's voltage, and for the current of a winding or an inductor that no supply sets; else 0.
    std::vector<double> branch_errors;
  };

  /// `weights` are those of the history's times. Gives nothing if it does not converge.
  std::optional<Result> solve(const StepInput& input, const Multistep& weights, const History& history);

 private:
  /// One step's equations, in which d/dt of each quantity is `rate` times it, plus its history.
  struct Equations {
    const StepInput& input;
    const Network& network;
    double rate{};
    MagneticField h_history;
    Vector enthalpy_history;
    double background_slope{};
    double winding_loss_before{};
    Vector rise_before;
    std::optional<Conductors::LoadTrend> load_trend;
    bool boiling_changed{};                     ///< Within the history
    std::optional<MagneticField> steady_field;  ///< If there is one, the materials keep its B
    std::vector<double> tilt_history, tilt_before;

    [[nodiscard]] FieldRate rate_of(const MagneticField& h) const;
    [[nodiscard]] std::vector<double> rates_of(const std::vector<double>& tilt_fields) const;
  };

  /// Of one iteration for H.
  struct FieldUpdate {
    double error{};      ///< Its change, over what is allowed
    bool is_accurate{};  ///< The tangents and the linear solver have met their own conditions
  };

  /// a - factor * b
  static std::vector<double> less(std::vector<double> a, const std::vector<double>& b, double factor = 1) {
    for (std::size_t k = 0; k < a.size(); ++k) a[k] -= factor * b[k];
    return a;
  }

  [[nodiscard]] bool newton(State& state, const Equations& equations);
  [[nodiscard]] std::optional<FieldUpdate> update_field(State& state, const Equations& equations, bool first,
                                                        bool on_load_lines, double& power);
  [[nodiscard]] std::optional<double> update_heat(State& state, const Equations& equations, int iteration,
                                                  Anderson& anderson);
  [[nodiscard]] double allowed_heat_error(const State& state, const ErrorScales& scales) const;
  [[nodiscard]] std::optional<Result> solve_with(const Network& network, const StepInput& input,
                                                 const Multistep& weights, const History& history);
  [[nodiscard]] std::optional<MagneticField> steady_field(const State& predicted, const History& history);
  [[nodiscard]] bool find_responses(double rate, double background);
  void add_responses(const MagneticField& h, const std::vector<double>& amperes) const;
  [[nodiscard]] std::vector<double> port_voltages() const;

  /// What Newton's method takes away from the branches' currents, and its squared energy norm [W].
  struct CircuitChange {
    std::vector<double> currents;
    double size{};
  };
  [[nodiscard]] std::optional<CircuitChange> change_circuit(const State& state, const Equations& equations);
  void complete_heat(State& state) const;
  /// Finds its deformation. The instruments may have its loads already.
  void deform(State& state, bool has_loads) const;

  static constexpr int after_stall = 8;  ///< Steps

  Systems& systems_;
  MagneticSystem& magnetic_;
  ThermalSystem* thermal_;            ///< Null in a magnetic run
  const MechanicalSystem* feedback_;  ///< Null unless the deformation acts on the currents
  double tolerance_;
  bool has_currents_;  ///< False in a thermal run, where H stays zero
  bool is_insulated_;  ///< Somewhere the current has no way round a weak spot
  MagneticField change_;
  Vector thermal_change_;
  /// By port: what H gains for each ampere of a quick change of its current. Empty until there has been one.
  std::vector<MagneticField> responses_;
  double first_contraction_ = 1;  ///< A step's second change over its first
  int wary_steps_ = 0;            ///< How many more may take a steady field, since an iteration stalled
  double held_time_ = -1;         ///< Of the state whose heat the conductors hold
};

}  // namespace volute
