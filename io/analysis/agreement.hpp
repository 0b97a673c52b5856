#pragma once

#include <optional>

#include "io/analysis/time_curve.hpp"

namespace volute::analysis {

/// How far a curve is from its reference. Each measure is absent where it would divide a difference by zero.
struct Agreement {
  std::optional<double> epsilon;       ///< The largest difference, over the reference's largest size
  std::optional<double> one_minus_r2;  ///< The mean square difference, over the reference's variance in time
};

/// Of two curves that start together, up to a later `end` that both reach.
Agreement agreement(const TimeCurve& reference, const TimeCurve& curve, double end);

/// |difference| / |scale|; 0 if there is no difference, and otherwise absent if there is no scale.
std::optional<double> relative(double difference, double scale);

}  // namespace volute::analysis
