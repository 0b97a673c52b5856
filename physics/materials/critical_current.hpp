#pragma once

#include <cmath>
#include <string>

#include "physics/materials/sampled_law.hpp"

namespace volute {

/// A tape's critical current: the shape of a law, scaled through one measured point.
struct CriticalCurrent {
  enum class Law { constant, succi, sampled };

  Law law = Law::constant;
  double scale = 0;    ///< The critical current where the shape is 1 [A]
  SampledLaw samples;  ///< The shape of Law::sampled

  /// The law that gives `amperes` at the stated point. Throws std::invalid_argument if the law is zero there, or if
  /// the current is negative.
  static CriticalCurrent scaled(Law law, double amperes, double at_temperature, double at_field,
                                const SampledLaw& samples = {});

  /// Throws std::invalid_argument for an unknown name.
  static Law law_named(const std::string& name);

  /// The same as the next, for host code, which cannot read the samples.
  [[nodiscard]] double from_host(double T, double B) const;

  /// [A], at T [K] and |B| [T].
  KOKKOS_INLINE_FUNCTION double operator()(double T, double B) const {
    if (law == Law::sampled) return scale * samples(T, ::fabs(B));
    return law == Law::succi ? scale * succi_shape(T, ::fabs(B)) : scale;
  }

 private:
  /// Succi, Ballarino et al. 2024, for 1.9 to 90 K and up to 45 T:
  /// u^1.45 (1 + B / (0.5769453 u))^-0.48175 (1 - b)^2, with u = 1 - T / 85 and b = B / (200 u^1.4).
  KOKKOS_INLINE_FUNCTION static double succi_shape(double T, double B) {
    const double u = 1 - T / 85;
    if (u <= 0) return 0;
    const double log_u = ::log(u);
    const double b = B * (1.0 / 200) * ::exp(-1.4 * log_u);
    if (b >= 1) return 0;
    return ::exp(1.45 * log_u - 0.48175 * ::log(1 + B / (0.5769453 * u))) * (1 - b) * (1 - b);
  }
};

}  // namespace volute
