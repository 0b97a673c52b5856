#pragma once

#include <functional>
#include <vector>

// Least squares for a model whose every value is a costly and slightly noisy run.
namespace volute::analysis {

using Numbers = std::vector<double>;

struct LeastSquares {
  int unknowns{};  ///< Each is the logarithm of a key over its start, so all start at 0
  /// Model less measurement, over the measurement's noise, at each of some points. Empty where there is no model.
  std::function<std::vector<Numbers>(const std::vector<Numbers>& points)> residuals;
  int at_once = 1;      ///< So many points cost no more time than one
  double signal{};      ///< The norm of the measurements, over their noise
  double resolution{};  ///< The part of that by which the model may be off by chance
};

struct Minimum {
  Numbers point, residuals;
  Numbers errors;  ///< Standard ones; infinite where the measurements leave an unknown open
  std::vector<Numbers> correlations;
  bool converged{};
  std::vector<Numbers> influences;  ///< By unknown: how far it moves for each unit that a residual falls
};

/// By MINPACK's Levenberg-Marquardt method. There must be a model at 0, and more residuals than unknowns.
/// `before_the_end` learns of the point that is about to be tried last. Throws RunFailure where an unknown has no model
/// on either side.
Minimum find_minimum(const LeastSquares& problem, const std::function<void(const Numbers&)>& before_the_end = {});

}  // namespace volute::analysis
