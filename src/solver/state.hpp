#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "physics/instruments/instruments.hpp"
#include "physics/mechanics/deformation.hpp"
#include "src/model/network.hpp"

// The state of a run, as plain values. A state's vectors are not changed once it is accepted, so copies share them.
namespace volute {

/// Times that differ only by rounding are one.
constexpr double time_resolution = 1e-12;

inline bool same_time(double a, double b) { return std::abs(a - b) <= time_resolution * std::min(a, b); }
inline bool is_due(double deadline, double now) { return now >= deadline || same_time(now, deadline); }

/// The magnet and its circuit at one time.
struct State : Solution {
  double time{};
  Vector enthalpy;        ///< This rank's share [J]
  Array<AtPoints> loads;  ///< Only a starting guess for the next step
  Losses losses;
  double magnetic_energy{};  ///< [J]
  double moment{};           ///< Of all currents, along z [A m^2]
  double peak_rise{};        ///< [K]
  double rise_size{};        ///< The peak rise, or the largest fall if that is more

  double coil_energy{};  ///< What the lumped coils add to the magnetic energy [J]

  BranchValues branches;  ///< The ports' currents follow from these, and are part of H too
  Conduction conduction;
  double current{}, voltage{};  ///< Of the first magnet among the branches

  // Of the step that led here
  bool has_opened{};  ///< Some switch had opened
  double heater_power{};
  /// Branches jump at a corner. These are their values just after it, if the step began at one.
  std::optional<BranchValues> starting_branches;

  Readings readings;

  std::shared_ptr<const Deformation> deformation;  ///< Null without mechanics
  std::vector<double> tilt_fields;                 ///< As the currents have felt them, if they do
  double tilt_power{};                             ///< That their change takes from the currents [W]

  /// Of the branches, and so of the ports and the magnet.
  void set_currents(const Netlist& netlist, std::vector<double> currents) {
    assign(h.port_currents, netlist.port_currents(currents));
    current = currents[netlist.magnet];
    branches.currents = std::move(currents);
  }
};

/// The states since the last corner, at most three, and the latest first.
using History = std::deque<State>;

/// A size for each quantity whose error is controlled.
struct Norms {
  double energy{};  ///< Of the field [J]
  double power{};   ///< Of the controlled loss [W]
  double rise{};    ///< [K]
};

/// What the choice of steps remembers.
struct StepControl {
  double next_step = HUGE_VAL;       ///< [s]
  Norms peaks;                       ///< So far
  std::vector<double> branch_peaks;  ///< Of a capacitor's voltage, and of any other branch's current
  double peak_reach{};               ///< The largest part of its full swing that a supply or the background has made
  int cautious_steps{};              ///< How many more may hardly grow, after one was rejected
  bool at_corner{};                  ///< Though the schedule has none now
  /// How many more are left to a state from another mesh, whose loss is not its own at first.
  int settling_steps{};

  static constexpr int after_new_mesh = 5;
  [[nodiscard]] bool is_on_new_mesh() const { return settling_steps == after_new_mesh; }
};

/// Where the switches and the detectors stand. Times are infinite until they have come.
struct CircuitState {
  // By branch
  Conduction conduction;
  std::vector<double> acted_at;
  std::vector<double> opening_current;  ///< That a switch is still bringing to 0, as it was when that began; or 0 [A]

  double detected_at = HUGE_VAL;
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
