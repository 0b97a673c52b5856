#pragma once

#include "discretization/core/vec3.hpp"

namespace volute {

/// The straight line that touches a law E(J) at one point.
template <class Real>
struct TangentOf {
  Real secant{};   ///< |E| / |J| there [Ohm m]
  Real excess{};   ///< d|E|/d|J| less the secant [Ohm m]
  Real current{};  ///< |J| there [A/m^2]
  Vec3Of<Real> direction;

  KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Real> field(const Vec3Of<Real>& j) const {
    return secant * j + (excess * (dot(direction, j) - current)) * direction;
  }
  KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Real> field_at_touch() const { return (secant * current) * direction; }
};

/// A power-law superconductor in parallel with normal metal, both referred to the tape's whole section.
/// A point of the law is named by its load u, the superconductor's current over its critical current:
///   E = ec |u|^(n-1) u,   J = jc u + sigma E.
/// Unlike J or E, the load stays well scaled from no current to far above jc, and at jc = 0.
template <class Real>
struct TapeLawOf {
  Real jc;     ///< [A/m^2]
  Real sigma;  ///< Of the normal metal [S/m]
  double ec;   ///< [V/m]
  double n;

  KOKKOS_FORCEINLINE_FUNCTION TangentOf<Real> tangent(const Vec3Of<Real>& load) const {
    const Real u = norm(load), p = ec * steepness(u);
    // Without a superconductor p cancels, even where it is zero.
    const Real weight = jc > 0 ? p : uniform<Real>(1), secant = weight / (jc + sigma * weight);
    const Real excess = jc > 0 ? n * p / (jc + n * sigma * p) - secant : Real{};
    return {secant, excess, (jc + sigma * p) * u, (u > 0 ? 1 / u : Real{}) * load};
  }

  KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Real> field(const Vec3Of<Real>& load) const {
    return (ec * steepness(norm(load))) * load;
  }

  /// Shares the current density j between superconductor and metal.
  KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Real> load(const Vec3Of<Real>& j) const {
    const Real size = norm(j);
    return (size > 0 ? load_of_size(size) / size : Real{}) * j;
  }

  /// Where the law meets the line through (j, e) on which J rises by `admittance` for each unit that E falls.
  /// Only the part of e that goes with j counts. In a saturated turn, a small error in J reverses E or turns it aside,
  /// and a load that followed would be wrong by the whole of Jc.
  KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Real> load_on_line(const Vec3Of<Real>& j, const Vec3Of<Real>& e,
                                                        double admittance) const {
    const Real power = dot(e, j), gain = power > 0 ? admittance * power / dot(j, j) : Real{};
    return TapeLawOf{jc, sigma + admittance, ec, n}.load((1 + gain) * j);
  }

 private:
  /// u^(n-1). The usual whole exponents take a few products.
  KOKKOS_FORCEINLINE_FUNCTION Real steepness(const Real& u) const {
    int bits = static_cast<int>(n) - 1;
    if (bits + 1 != n) return power(u, n - 1);
    const double least = bits > 12 ? 1e-3 : 0;  // Below 1e-39, and on the way to slow subnormal numbers
    Real square = u < least ? Real{} : u, result = uniform<Real>(1);
    for (; bits > 1; bits >>= 1, square *= square) {
      if ((bits & 1) != 0) result *= square;
    }
    return bits > 0 ? result * square : result;
  }

  /// J(u) is convex, so Newton's method falls to the root from the smaller of the two single-branch loads.
  KOKKOS_FORCEINLINE_FUNCTION Real load_of_size(const Real& j) const {
    const Real metal = sigma * ec;
    Real u = jc > 0 ? j / jc : uniform<Real>(HUGE_VAL), shunt = metal * steepness(u);
    if (any_lane(u > 1e3) || any_lane(shunt > jc)) {
      const Real in_metal = power(j / metal, 1 / n);
      u = in_metal < u ? in_metal : u;
      shunt = metal * steepness(u);
    }
    for (int iteration = 0; iteration < 50; ++iteration) {
      const Real step = jc > 0 ? ((jc + shunt) * u - j) / (jc + n * shunt) : Real{};
      u -= step;
      if (!any_lane(n * step > 1e-6 * u)) break;  // What is left is the square of this
      shunt = metal * steepness(u);
    }
    return u;
  }
};

using Tangent = TangentOf<double>;
using TapeLaw = TapeLawOf<double>;

}  // namespace volute
