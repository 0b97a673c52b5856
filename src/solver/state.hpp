#pragma once

#include <array>
#include <deque>
#include <optional>

#include "physics/instruments/instruments.hpp"

// The state of a run, as plain values. A state's vectors are not changed once it is accepted, so copies share them.
namespace volute {

/// Times that differ only by rounding are one.
constexpr double time_resolution = 1e-12;

inline bool same_time(double a, double b) { return std::abs(a - b) <= time_resolution * std::min(a, b); }
inline bool is_due(double deadline, double now) { return now >= deadline || same_time(now, deadline); }

/// What the magnet is connected to during a step: one loop, through all its ports in series.
struct Supply {
  /// The supply keeps to the source's current as far as this allows. With 0 it is a short circuit [V].
  double voltage_limit = HUGE_VAL;
  double resistance{}, inductance{};  ///< In series
  bool breaking{};                    ///< Its voltage is a breaker's

  [[nodiscard]] bool has_opened() const { return voltage_limit == 0 || breaking; }
};

/// The magnet and its loop at one time.
struct State : Solution {
  double time{};
  Vector enthalpy;        ///< This rank's share [J]
  Array<AtPoints> loads;  ///< Only a starting guess for the next step
  Losses losses;
  double magnetic_energy{};  ///< [J]
  double moment{};           ///< Of all currents, along z [A m^2]
  double peak_rise{};        ///< [K]
  double rise_size{};        ///< The peak rise, or the largest fall if that is more

  std::vector<double> port_voltages;  ///< Their currents are part of H
  double current{}, voltage{};        ///< Of the loop, and over all ports
  double supply_voltage{};
  int at_limit{};  ///< The sign of that voltage if it is at its limit, and else 0

  // Of the step that led here
  Supply supply;
  double heater_power{};
  /// The voltage and the supply's jump at a corner. These are their values just after it, if the step began at one.
  std::optional<std::array<double, 2>> starting_voltages;

  Readings readings;
};

/// The states since the last corner, at most three, and the latest first.
using History = std::deque<State>;

/// A size for each quantity whose error is controlled.
struct Norms {
  double energy{};   ///< Of the field [J]
  double power{};    ///< Of the controlled loss [W]
  double rise{};     ///< [K]
  double current{};  ///< Where the circuit sets it [A]
};

/// What the choice of steps remembers.
struct StepControl {
  double next_step = HUGE_VAL;  ///< [s]
  Norms peaks;                  ///< So far
  double peak_reach{};          ///< The largest part of its full swing that the current or the background has made
  int cautious_steps{};         ///< How many more may hardly grow, after one was rejected
  bool at_corner{};             ///< Though the schedule has none now
  /// How many more are left to a state from another mesh, whose loss is not its own at first.
  int settling_steps{};

  static constexpr int after_new_mesh = 5;
  [[nodiscard]] bool is_on_new_mesh() const { return settling_steps == after_new_mesh; }
};

/// Where the switches and the detectors stand. Times are infinite until they have come.
struct CircuitState {
  enum class Stage { supplying, crowbar, dumping, opening, open };  // Checkpoints hold these as 0 to 4

  Stage stage = Stage::supplying;
  int at_limit{};
  double detected_at = HUGE_VAL, opened_at = HUGE_VAL;
  double opening_current{};
  std::vector<double> above_since;  ///< By detector; infinite while it is below its threshold
};

/// All that the next step depends on.
struct RunState {
  History history;
  StepControl control;
  CircuitState circuit;

  [[nodiscard]] const State& now() const { return history.front(); }
};

/// Terminals count for little here: a poor one would hide all that happens in the winding.
inline double controlled_loss(const Losses& losses) { return losses.winding + losses.contact + 0.01 * losses.terminal; }

}  // namespace volute
