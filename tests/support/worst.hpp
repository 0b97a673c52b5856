#pragma once

#include <cmath>

namespace volute::test {

/// Keeps the largest size of many errors. Unlike std::max, it does not lose a NaN.
inline void keep_worst(double& worst, double error) {
  if (std::isnan(error) || std::abs(error) > worst) worst = std::abs(error);
}

}  // namespace volute::test
