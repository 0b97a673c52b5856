#pragma once

#include <vector>

namespace volute {

/// The weights of one step. With one earlier value it is backward Euler, and with two BDF2. With three it is the mean
/// of BDF2 and BDF3 (the numerical differentiation formula NDF2): A-stable and second-order, with half of BDF2's error.
struct Multistep {
  /// `earlier` has one to three times, the latest first.
  Multistep(double time, const std::vector<double>& earlier);

  /// dy/dt = rate * y + the sum of history[k] * earlier y[k].
  double rate{};
  std::vector<double> history;
  /// Extrapolates the earlier values.
  std::vector<double> predictor;
  /// Turns y less its prediction into the error that the step adds. With two earlier values, that is the error of the
  /// Euler step before this one; with one there is no estimate.
  double error_factor{};
};

}  // namespace volute
