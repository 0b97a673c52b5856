#pragma once

#include "discretization/fem/magnetic_field.hpp"

namespace volute {

/// The fields at one time, with their ghosts filled. The thermal ones are empty in a magnetic run.
struct Solution {
  MagneticField h;
  double background{};  ///< Along z [T]
  Vector rise;          ///< Of the temperature, above the initial one [K]
  Vector curvature;     ///< Of the rise across bundles: see PeakRecovery
};

}  // namespace volute
