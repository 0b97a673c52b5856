#pragma once

#include <cmath>

#include <Kokkos_Macros.hpp>

namespace volute {

/// The heat that a surface gives to a bath, q = h(|T - T_bath|) (T - T_bath).
struct CoolingLaw {
  enum class Kind { adiabatic, helium, nitrogen, constant };

  struct Flux {
    double q;      ///< Out of the solid [W/m^2]
    double slope;  ///< dq/dT [W/m^2/K]; negative past the peak of nucleate boiling
  };

  static constexpr double helium_crisis = 0.5253;  ///< The excess at which nucleate boiling gives way to a film [K]

  Kind kind = Kind::adiabatic;
  double h = 0;  ///< Read by Kind::constant only [W/m^2/K]

  /// Continuous and odd in `excess`, which is T - T_bath [K].
  KOKKOS_INLINE_FUNCTION Flux flux(double excess) const {
    const double size = ::fabs(excess);
    const Coefficient c = coefficient(size);
    return {c.value * excess, c.value + c.slope * size};
  }

 private:
  /// h and its derivative by the excess.
  struct Coefficient {
    double value, slope;
  };

  KOKKOS_INLINE_FUNCTION Coefficient coefficient(double excess) const {
    if (kind == Kind::helium) return helium_pool(excess);
    if (kind == Kind::nitrogen) return nitrogen_pool(excess);
    return {kind == Kind::constant ? h : 0, 0};
  }

  /// Boiling at 4.2 K, matched to CERN's steam-materials: a logistic step from nucleate to film boiling.
  KOKKOS_INLINE_FUNCTION static Coefficient helium_pool(double excess) {
    constexpr double film = 750, sharpness = 100;
    if (excess > 1.5) return {film, 0};  // The step is below rounding here, and its exponential would overflow later.
    const double root = ::sqrt(excess);
    const double nucleate = 5e4 * excess * root - 250;
    const double step = 1 / (1 + ::exp(sharpness * (excess - helium_crisis)));
    return {film + nucleate * step, (7.5e4 * root - sharpness * nucleate * (1 - step)) * step};
  }

  /// Boiling at 77 K, linear between values of CERN's steam-materials.
  KOKKOS_INLINE_FUNCTION static Coefficient nitrogen_pool(double excess) {
    constexpr int count = 19;
    constexpr double nodes[count] = {0, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 25, 30, 35, 40, 45, 50, 56, 214};
    constexpr double values[count] = {0,    87.8, 226,  406, 863, 1405, 1976, 2522, 2991, 3326,
                                      3347, 2124, 1261, 693, 358, 194,  136,  129,  139.8};
    for (int i = 1; i < count; ++i) {
      if (excess < nodes[i]) {
        const double slope = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - 1]);
        return {values[i - 1] + slope * (excess - nodes[i - 1]), slope};
      }
    }
    return {values[count - 1], 0};
  }
};

}  // namespace volute
