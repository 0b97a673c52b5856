#pragma once

#include <string>

#include "physics/materials/critical_fits.hpp"
#include "physics/materials/measured_tape.hpp"
#include "physics/materials/sampled_law.hpp"

namespace volute {

/// A tape's critical current: the shape of a law, scaled through one measured point.
struct CriticalCurrent {
  enum class Law { constant, succi, wesche, sampled, fleiter, kim, hilton, table };

  Law law = Law::constant;
  double scale = 0;    ///< The critical current where the shape is 1 [A]
  SampledLaw samples;  ///< The shape of Law::sampled
  MeasuredTape table;
  jc_fits::Kim kim;
  double critical_temperature{};  ///< Of the fits that hold at one temperature, which fall linearly to it [K]
  double sense = 1;               ///< -1 mirrors the table's angles

  /// The law that gives `amperes` at the stated point. Throws std::invalid_argument if the law is zero there, or if
  /// the current is negative.
  [[nodiscard]] CriticalCurrent scaled(double amperes, double T, double B, double angle = pi / 2) const;

  /// Throws std::invalid_argument for an unknown name.
  static Law law_named(const std::string& name);

  /// The same as the next, for host code, which cannot read the samples.
  [[nodiscard]] double from_host(double T, double B, double angle = pi / 2) const;

  KOKKOS_INLINE_FUNCTION bool depends_on_angle() const { return law >= Law::fleiter; }

  /// At T [K], |B| [T] and B's angle from the tape's normal [rad]: Ic [A], and n if the law has any.
  KOKKOS_INLINE_FUNCTION MeasuredTape::Value at(double T, double B, double angle) const {
    if (law != Law::table) return {scale * shape(T, ::fabs(B), angle), 0};
    const MeasuredTape::Value measured = table(T, ::fabs(B), sense * angle);
    return {scale * measured.critical, measured.exponent};
  }

  KOKKOS_INLINE_FUNCTION double operator()(double T, double B, double angle = pi / 2) const {
    return at(T, B, angle).critical;
  }

 private:
  KOKKOS_INLINE_FUNCTION double shape(double T, double B, double angle) const {
    if (law == Law::succi) return jc_fits::succi(T, B);
    if (law == Law::constant) return 1;
    if (law == Law::sampled) return samples(T, B);
    if (law == Law::fleiter) return jc_fits::fleiter(T, B, angle);
    if (law == Law::wesche) return jc_fits::wesche(T, B);
    return ::fmax(0.0, 1 - T / critical_temperature) * (law == Law::kim ? kim(B, angle) : jc_fits::hilton(B, angle));
  }
};

}  // namespace volute
