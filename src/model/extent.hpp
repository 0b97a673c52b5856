#pragma once

#include <algorithm>
#include <cmath>

namespace volute {

/// The least and the greatest of some values.
struct Extent {
  double low = HUGE_VAL, high = -HUGE_VAL;

  void add(double value) { *this = {std::min(low, value), std::max(high, value)}; }
  [[nodiscard]] double size() const { return high - low; }
  [[nodiscard]] double middle() const { return (low + high) / 2; }
};

}  // namespace volute
