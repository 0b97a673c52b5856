#pragma once

#include <array>
#include <vector>

#include "discretization/core/views.hpp"

namespace volute {

/// The last of `count` rising values that is at most x, or else the first; but never the very last of two or more.
KOKKOS_INLINE_FUNCTION int interval_of(double x, const double* values, int count) {
  int low = 0;
  for (int high = count - 1; high - low > 1;) {
    const int middle = (low + high) / 2;
    (values[middle] <= x ? low : high) = middle;
  }
  return low;
}

/// Curves for kernels to read, each linear between its rows and held outside them. Copies share the rows.
class CurveTable {
 public:
  static constexpr int none = -1;

  struct Point {
    double value, slope;
  };

  CurveTable() = default;
  explicit CurveTable(const std::vector<std::vector<std::array<double, 2>>>& curves) {
    std::vector<int> start{0};
    std::vector<double> x, y;
    for (const auto& rows : curves) {
      for (const auto& row : rows) x.push_back(row[0]), y.push_back(row[1]);
      start.push_back(static_cast<int>(x.size()));
    }
    start_ = to_device("curves::start", start);
    x_ = to_device("curves::x", x);
    y_ = to_device("curves::y", y);
  }

  KOKKOS_INLINE_FUNCTION Point operator()(int curve, double x) const {
    const int first = start_(curve), last = start_(curve + 1) - 1;
    if (!(x > x_(first))) return {y_(first), 0};
    if (x >= x_(last)) return {y_(last), 0};
    const int k = first + interval_of(x, &x_(first), last - first + 1);
    const double slope = (y_(k + 1) - y_(k)) / (x_(k + 1) - x_(k));
    return {y_(k) + slope * (x - x_(k)), slope};
  }

 private:
  Array<int> start_;
  Vector x_, y_;
};

}  // namespace volute
