#pragma once

#include <cmath>

#include <Kokkos_Macros.hpp>

namespace volute {

/// In the tape's plane: along its length, and over its width.
struct InPlane {
  double along{}, axial{};

  KOKKOS_INLINE_FUNCTION double size() const { return ::sqrt(along * along + axial * axial); }
};

KOKKOS_INLINE_FUNCTION InPlane operator*(double s, const InPlane& v) { return {s * v.along, s * v.axial}; }
KOKKOS_INLINE_FUNCTION InPlane operator+(const InPlane& a, const InPlane& b) {
  return {a.along + b.along, a.axial + b.axial};
}
KOKKOS_INLINE_FUNCTION double dot(const InPlane& a, const InPlane& b) { return a.along * b.along + a.axial * b.axial; }

/// The straight line that touches a law E(J) at one point.
struct Tangent {
  double secant{};   ///< |E| / |J| there [Ohm m]
  double excess{};   ///< d|E|/d|J| less the secant [Ohm m]
  double current{};  ///< |J| there [A/m^2]
  InPlane direction;

  KOKKOS_INLINE_FUNCTION InPlane field(const InPlane& j) const {
    return secant * j + (excess * (dot(direction, j) - current)) * direction;
  }
  KOKKOS_INLINE_FUNCTION InPlane field_at_touch() const { return (secant * current) * direction; }
};

/// A power-law superconductor in parallel with normal metal, both referred to the tape's whole section.
/// A point of the law is named by its load u, the superconductor's current over its critical current:
///   E = ec |u|^(n-1) u,   J = jc u + sigma E.
/// Unlike J or E, the load stays well scaled from no current to far above jc, and at jc = 0.
struct TapeLaw {
  double jc;     ///< [A/m^2]
  double sigma;  ///< Of the normal metal [S/m]
  double ec;     ///< [V/m]
  double n;

  KOKKOS_INLINE_FUNCTION Tangent tangent(const InPlane& load) const {
    const double u = load.size(), p = ec * steepness(u);
    const InPlane direction = u > 0 ? (1 / u) * load : InPlane{};
    if (jc <= 0) return {1 / sigma, 0, sigma * p * u, direction};
    const double secant = p / (jc + sigma * p);
    return {secant, n * p / (jc + n * sigma * p) - secant, (jc + sigma * p) * u, direction};
  }

  /// Shares the current density j between superconductor and metal.
  KOKKOS_INLINE_FUNCTION InPlane load(const InPlane& j) const {
    const double size = j.size();
    return size > 0 ? (load(size) / size) * j : InPlane{};
  }

  /// Where the law meets the line through (j, e) on which J rises by `admittance` for each unit that E falls.
  KOKKOS_INLINE_FUNCTION InPlane load_on_line(const InPlane& j, const InPlane& e, double admittance) const {
    return TapeLaw{jc, sigma + admittance, ec, n}.load(j + admittance * e);
  }

 private:
  /// u^(n-1). The usual whole exponents take a few products.
  KOKKOS_INLINE_FUNCTION double steepness(double u) const {
    int bits = static_cast<int>(n) - 1;
    if (bits + 1 != n) return ::pow(u, n - 1);
    if (u < 1e-3 && bits > 12) return 0;  // Below 1e-39, and on the way to slow subnormal numbers
    double result = 1;
    for (; bits > 1; bits >>= 1, u *= u) {
      if ((bits & 1) != 0) result *= u;
    }
    return bits > 0 ? result * u : result;
  }

  /// J(u) is convex, so Newton's method falls to the root from the smaller of the two single-branch loads.
  KOKKOS_INLINE_FUNCTION double load(double j) const {
    const double metal = sigma * ec;
    double u = jc > 0 ? j / jc : HUGE_VAL;
    if (u > 1e3 || metal * steepness(u) > jc) u = ::fmin(u, ::pow(j / metal, 1 / n));
    if (jc <= 0) return u;
    for (int iteration = 0; iteration < 50; ++iteration) {
      const double shunt = metal * steepness(u);
      const double step = ((jc + shunt) * u - j) / (jc + n * shunt);
      u -= step;
      if (n * step < 1e-6 * u) break;  // What is left is the square of this
    }
    return u;
  }
};

}  // namespace volute
