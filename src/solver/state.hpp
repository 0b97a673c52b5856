#pragma once

#include "physics/instruments/part_temperatures.hpp"
#include "physics/instruments/winding_survey.hpp"

namespace volute {

/// What drives a magnet.
struct Drive {
  double current{};     ///< [A]
  double background{};  ///< Along z [T]
};

/// What the magnet's ports are connected to during a step.
struct Supply {
  /// The supply keeps to the drive's current as far as this allows. With 0 it is a short circuit [V].
  double voltage_limit = HUGE_VAL;
  double resistance{}, inductance{};  ///< In series
};

/// What is read off a state, the same on every rank.
struct Readings {
  std::vector<WindingReading> pancakes;
  std::vector<RiseRange> parts;
  std::vector<double> voltages;  ///< By pancake
  std::vector<double> probes;
  double cold_mass{}, cooler_load{};  ///< [K], [W]
};

/// The magnet at one time. Vectors have their ghosts filled, and the thermal ones are empty in a magnetic run.
struct State {
  double time{};
  Drive drive;
  Vector x, rise;
  Vector curvature;       ///< Of the rise across bundles
  Vector enthalpy;        ///< This rank's share
  Array<AtPoints> loads;  ///< Only a starting guess for the next step
  Losses losses;
  double voltage{}, magnetic_energy{}, peak_rise{};
  double moment{};  ///< Of all currents, along z [A m^2]
  double supply_voltage{};
  int at_limit{};      ///< The sign of that voltage if it is at its limit, and else 0
  double rise_size{};  ///< The peak rise, or the largest fall if that is more
  Readings readings;
};

/// What errors are measured against.
struct Scales {
  double energy{};   ///< [J]
  double power{};    ///< [W]
  double rise{};     ///< [K]
  double current{};  ///< Where the circuit sets it [A]
  /// While the drive is still small, the factors by which the first two, and the rise, will grow with it.
  double growth = 1, rise_growth = 1;
  /// A loss below this times the energy needs no relative accuracy. A superconductor alone starts with next to none
  /// [1/s].
  double least_decay{};
};

/// Terminals count for little here: a poor one would hide all that happens in the winding.
inline double telling_loss(const Losses& losses) { return losses.winding + losses.contact + 0.01 * losses.terminal; }

}  // namespace volute
