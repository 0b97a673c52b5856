#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "discretization/core/vec3.hpp"
#include "physics/materials/curve_table.hpp"

namespace volute {

/// A tape's measured Ic and n, on a grid of temperatures, fields and angles that kernels can read. Copies share it.
class MeasuredTape {
 public:
  /// T [K], B [T], the angle from the normal [rad], Ic in any unit, and n or 0.
  using Row = std::array<double, 5>;

  struct Value {
    double critical, exponent;
  };

  /// What the rows span.
  struct Extent {
    double coldest, warmest, weakest, strongest;
    double widest_gap;  ///< Between measured angles, after mirroring [rad]
  };

  MeasuredTape() = default;
  /// The rows need form no grid. Some must have an Ic above 0. Above their temperatures Ic falls along a straight line,
  /// to 0 at `critical_temperature`.
  MeasuredTape(std::vector<Row> rows, double critical_temperature);

  Extent extent{};
  bool has_exponents{};

  /// Linear in T, the angle and field_coordinate, for log Ic and n. Above the fields Ic goes on as a power law.
  KOKKOS_INLINE_FUNCTION Value operator()(double T, double B, double angle) const {
    const double* const axis = axes_.data();
    const Position t = locate(T, axis, temperatures_), b = locate(field_coordinate(B), axis + temperatures_, fields_);
    const Position a = locate(angle - pi * ::floor(angle / pi), axis + temperatures_ + fields_, angles_);
    Value sum{0, 0};
    for (int corner = 0; corner < 8; ++corner) {
      const int i = corner & 1, j = (corner >> 1) & 1, k = corner >> 2;
      const double weight = t.weight(i) * b.weight(j) * a.weight(k);
      const Value& node = nodes_(((t.cell + i) * fields_ + b.cell + j) * angles_ + a.cell + k);
      sum = {sum.critical + weight * node.critical, sum.exponent + weight * node.exponent};
    }
    const double left = (critical_temperature_ - T) / (critical_temperature_ - extent.warmest);
    return {::exp(sum.critical) * ::fmax(0.0, ::fmin(left, 1.0)), sum.exponent};
  }

  /// Ic goes as a power of the field, but for a plateau at the self-field of a sample.
  KOKKOS_INLINE_FUNCTION static double field_coordinate(double B) { return ::log(B + 0.05); }

 private:
  struct Position {
    int cell;
    double fraction;

    KOKKOS_INLINE_FUNCTION double weight(int end) const { return end == 0 ? 1 - fraction : fraction; }
  };

  /// Held at the ends, where NaN goes too.
  KOKKOS_INLINE_FUNCTION static Position locate(double x, const double* nodes, int count) {
    const int cell = interval_of(x, nodes, count);
    const double fraction = (x - nodes[cell]) / (nodes[cell + 1] - nodes[cell]);
    return {cell, fraction > 0 ? ::fmin(fraction, 1.0) : 0};
  }

  int temperatures_{}, fields_{}, angles_{};
  double critical_temperature_{};
  Vector axes_;         ///< One after the other
  Array<Value> nodes_;  ///< With log Ic
};

}  // namespace volute
