#pragma once

#include <cmath>
#include <vector>

#include <Kokkos_Core.hpp>

#include "discretization/core/pack.hpp"
#include "physics/materials/solid.hpp"

namespace volute {

/// Conductivity across a bundle of turns [W/m/K]: each tape is in series with one contact. The second argument is
/// the contact's conductance times the tape's thickness [W/m/K].
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Real bundle_conductivity(const Real& k_across, double conductance_times_thickness) {
  return 1 / (1 / k_across + 1 / conductance_times_thickness);
}

struct Enthalpy {
  double value;  ///< Above 1 K [J/m^3]
  double slope;  ///< Exactly the derivative of the value: the heat capacity [J/m^3/K]
};

/// The laws of several solids, sampled once so that kernels can read them. Copies share the samples.
class SolidTable {
 public:
  using Enthalpy = volute::Enthalpy;

  static constexpr double min_temperature = 1;     ///< [K]
  static constexpr double max_temperature = 1000;  ///< [K]
  static constexpr double max_field = 100;         ///< [T]

  SolidTable() = default;
  explicit SolidTable(const std::vector<Solid>& solids);

  /// Where some pairs of T and |B| lie in the table.
  template <class Real>
  struct Places {
    KOKKOS_FORCEINLINE_FUNCTION Places(const Real& T, const Real& B)
        : temperature(temperature_coordinate(T)), field(field_coordinate(B)) {}
    Real temperature, field;
  };

  /// At one of those. Continuous in T and |B|, and held outside the table. `solid` indexes the constructor's list.
  template <class Real>
  KOKKOS_FORCEINLINE_FUNCTION SolidProperties properties(int solid, const Places<Real>& places, int index) const {
    const Position t = locate(lane(places.temperature, index), temperature_cells);
    const Position b = locate(lane(places.field, index), field_cells);
    const double* cold = &properties_(solid, t.cell, b.cell, 0);
    const double* warm = &properties_(solid, t.cell + 1, b.cell, 0);
    double v[num_properties];
    for (int p = 0; p < num_properties; ++p) {
      const double low = cold[p] + b.fraction * (cold[p + num_properties] - cold[p]);
      const double high = warm[p] + b.fraction * (warm[p + num_properties] - warm[p]);
      v[p] = low + t.fraction * (high - low);
    }
    return {v[0], v[1], v[2], v[3], v[4]};
  }

  /// The exact integral of a heat capacity that is linear in T between nodes and held outside the table, hence
  /// C1 and increasing for every T.
  KOKKOS_INLINE_FUNCTION Enthalpy enthalpy(int solid, double T) const {
    const double inside = clamp(T, min_temperature, max_temperature);
    const EnthalpyPiece& piece = enthalpy_(solid, locate(temperature_coordinate(inside), enthalpy_cells).cell);
    const double rise = inside - piece.temperature;
    const double capacity = piece.capacity + piece.capacity_slope * rise;
    return {piece.value + 0.5 * (piece.capacity + capacity) * rise + capacity * (T - inside), capacity};
  }

  /// The state at the cold end of a cell. Public because nvcc refuses a View of a private type.
  struct EnthalpyPiece {
    double temperature, value, capacity, capacity_slope;
  };

 private:
  static constexpr int num_properties = 5;
  static constexpr int temperature_cells = 768;
  static constexpr int field_cells = 64;
  static constexpr int enthalpy_cells = 2048;  // Finer, since tabulated heat capacities have sharp corners.

  static constexpr double log_max_temperature = 6.907755278982137;
  static constexpr double root_max_field = 10;
  static constexpr double root_field_knee = 4;

  struct Position {
    int cell;
    double fraction;
  };

  /// Sends NaN to `low`, so that a diverged iterate cannot index outside the table.
  template <class Real>
  KOKKOS_FORCEINLINE_FUNCTION static Real clamp(const Real& x, double low, double high) {
    return x > low ? (x < high ? x : uniform<Real>(high)) : uniform<Real>(low);
  }

  /// From 0 to 1 over the table, logarithmic because the laws are close to powers of T.
  template <class Real>
  KOKKOS_FORCEINLINE_FUNCTION static Real temperature_coordinate(const Real& T) {
    return logarithm(clamp(T, min_temperature, max_temperature)) * (1 / log_max_temperature);
  }

  /// From 0 to 1 over the table, crowding the nodes at low field, where a pure metal's magnetoresistance sets in.
  template <class Real>
  KOKKOS_FORCEINLINE_FUNCTION static Real field_coordinate(const Real& B) {
    const Real root = square_root(clamp<Real>(B < 0 ? -B : B, 0, max_field));
    return (1 + root_field_knee / root_max_field) * root / (root + root_field_knee);
  }

  KOKKOS_INLINE_FUNCTION static Position locate(double coordinate, int cells) {
    const double x = coordinate * cells;
    const int cell = x < cells ? static_cast<int>(x) : cells - 1;
    return {cell, x - cell};
  }

  /// The inverses of the two coordinates.
  static double temperature_at(int node, int cells);
  static double field_at(int node);

  void sample_properties(const std::vector<Solid>& solids);
  void integrate_heat_capacities(const std::vector<Solid>& solids);

  Kokkos::View<double****, Kokkos::LayoutRight> properties_;     ///< (solid, T node, B node, property)
  Kokkos::View<EnthalpyPiece**, Kokkos::LayoutRight> enthalpy_;  ///< (solid, T cell)
};

}  // namespace volute
