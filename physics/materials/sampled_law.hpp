#pragma once

#include <cmath>
#include <functional>

#include <Kokkos_Core.hpp>

namespace volute {

/// Any function of T [K] and |B| [T], sampled once on the host so that kernels can read it. Copies share the samples.
class SampledLaw {
 public:
  static constexpr double min_temperature = 1, max_temperature = 200, max_field = 100;

  SampledLaw() = default;
  /// Throws std::invalid_argument, with the place, for a value that is negative or not finite.
  explicit SampledLaw(const std::function<double(double, double)>& law);

  /// Bilinear between the samples, and held outside them.
  KOKKOS_INLINE_FUNCTION double operator()(double T, double B) const {
    const double t = within((T - min_temperature) / temperature_step, temperature_cells);
    const double b = within(::log(1 + B / field_knee) / field_step, field_cells);
    const int i = t < temperature_cells ? static_cast<int>(t) : temperature_cells - 1;
    const int j = b < field_cells ? static_cast<int>(b) : field_cells - 1;
    const double cold = samples_(i, j) + (b - j) * (samples_(i, j + 1) - samples_(i, j));
    const double warm = samples_(i + 1, j) + (b - j) * (samples_(i + 1, j + 1) - samples_(i + 1, j));
    return cold + (t - i) * (warm - cold);
  }

 private:
  static constexpr int temperature_cells = 1990, field_cells = 256;
  static constexpr double temperature_step = (max_temperature - min_temperature) / temperature_cells;
  /// Fields are spaced evenly in log(1 + B / knee), since Ic goes as a power of B.
  static constexpr double field_knee = 1e-2, field_step = 9.210440366976517 / field_cells;

  /// Sends NaN to 0.
  KOKKOS_INLINE_FUNCTION static double within(double x, double high) { return x > 0 ? (x < high ? x : high) : 0; }

  Kokkos::View<double**, Kokkos::LayoutRight> samples_;
};

}  // namespace volute
