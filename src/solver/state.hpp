#pragma once

#include "physics/magnetic/conductors.hpp"

namespace volute {

/// What drives a magnet.
struct Drive {
  double current{};     ///< [A]
  double background{};  ///< Along z [T]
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
};

/// What errors are measured against.
struct Scales {
  double energy{};  ///< [J]
  double power{};   ///< [W]
  double rise{};    ///< [K]
  /// While the drive is still small, the factor by which all three will grow with it.
  double growth = 1;
  /// A loss below this times the energy needs no relative accuracy. A superconductor alone starts with next to none
  /// [1/s].
  double least_decay{};
};

/// Terminals count for little here: a poor one would hide all that happens in the winding.
inline double telling_loss(const Losses& losses) { return losses.winding + losses.contact + 0.01 * losses.terminal; }

}  // namespace volute
