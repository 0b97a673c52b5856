#pragma once

#include <cmath>

#include "discretization/core/vec3.hpp"

/// Published shapes of Jc, at T [K], |B| [T] and an angle from the tape's normal [rad]. docs/tape.md has their sources.
namespace volute::jc_fits {

/// u^1.45 (1 + B / (0.5769453 u))^-0.48175 (1 - b)^2, with u = 1 - T / 85 and b = B / (200 u^1.4).
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Real succi(const Real& T, const Real& B) {
  const Real u = T >= 85 ? uniform<Real>(1) : 1 - T / 85, log_u = logarithm(u);
  const Real b = B * (1.0 / 200) * exponential(-1.4 * log_u);
  const Real value = exponential(1.45 * log_u - 0.48175 * logarithm(1 + B / (0.5769453 * u))) * (1 - b) * (1 - b);
  return T >= 85 ? Real{} : (b >= 1 ? Real{} : value);
}

/// Fleiter and Ballarino's: a peak in the tape's plane, on the branch for a field along its normal [A/m^2].
KOKKOS_INLINE_FUNCTION double fleiter(double T, double B, double angle) {
  const auto square = [](double x) { return x * x; };
  const double t = ::fmax(T, 0.0) / 93, u = 1 - t;
  if (u <= 0) return 0;
  const double f = ::pow(1 - ::pow(t, 1.4), 4.45) + 0.1 * u, b_plane = B / (250 * f), b_normal = B / (140 * u);
  if (b_plane >= 1 || b_normal >= 1) return 0;
  const double in_plane = 6.83e13 / 250 * ::pow(f, 0.63) * square(square(1 - b_plane)) * (1 - b_plane);
  if (B == 0) return in_plane;
  const double normal = 1.86e12 / B * ::sqrt(b_normal * (1 - b_normal)) * square(1 - b_normal) * ::pow(u, 2.44);
  if (normal >= in_plane) return in_plane;
  const double width = 0.03 + 0.25 * ::exp(-0.06 * B * ::exp(0.058 * T));
  const double off_plane = ::fabs(angle - pi * ::floor(angle / pi) - pi / 2);
  return normal + (in_plane - normal) / (1 + ::pow(off_plane / width, 1.85));
}

/// The elliptical Kim law, at one temperature.
struct Kim {
  double field{}, anisotropy{}, exponent{};

  KOKKOS_INLINE_FUNCTION double operator()(double B, double angle) const {
    return ::pow(1 + B * ::hypot(anisotropy * ::sin(angle), ::cos(angle)) / field, -exponent);
  }
};

/// Hilton, Gavrilin and Trociewitz's, at 4.2 K [A for 4 mm].
KOKKOS_INLINE_FUNCTION double hilton(double B, double angle) {
  const double omega = 2.15 * ::pow(B + ::pow(2.15, -5.0 / 3), 3.0 / 5);  // 1 in no field
  return 8870 / ::pow(B + 13.8, 1.3) + 18500 / ::pow(B + 13.8, 0.809) / ::hypot(omega * ::cos(angle), ::sin(angle));
}

/// The fit of fusion magnets, held below 0.5 T since it diverges [A/m^2].
KOKKOS_INLINE_FUNCTION double wesche(double T, double B) {
  if (T >= 90) return 0;
  const double field = ::fmax(B, 0.5), irreversible = 132.5 * ::pow(1 - T / 90, 1.54121), b = field / irreversible;
  return b >= 1 ? 0 : 1.82962e8 / field * ::pow(irreversible, 1.96679) * ::pow(b, 0.5875) * ::pow(1 - b, 1.7);
}

}  // namespace volute::jc_fits
