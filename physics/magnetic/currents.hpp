#pragma once

#include <cstdint>

#include "discretization/fem/cells.hpp"
#include "physics/magnet.hpp"

namespace volute {

/// One value for each current mode of a cell.
struct Modes {
  double at[max_modes]{};

  KOKKOS_INLINE_FUNCTION double& operator[](int mode) { return at[mode]; }
  KOKKOS_INLINE_FUNCTION double operator[](int mode) const { return at[mode]; }
};

/// The current that a unit of one unknown sends out through each side of a cell.
struct TermCurrents {
  std::int8_t out[max_modes]{};

  KOKKOS_INLINE_FUNCTION double dot(const Modes& values) const {
    double sum = 0;
    for (int m = 0; m < max_modes; ++m) sum += out[m] * values[m];
    return sum;
  }
};

/// A cell's share of the contact resistance on each of its sides [Ohm]. Two cells take half of a whole contact each.
/// A half contact is all the resolved cell's, since the bundle holds the other half in its bulk.
struct SideResistances {
  double at[max_sides]{};
};

/// A bundle's cell in the seam is skewed by one tape. The current along the tape is uniform over its thickness, while
/// what crosses its two faces is not, so J.n at a point shows a radial current that is not there, and that would
/// stiffen the whole winding. Its mean is right, and is used at every point instead.
struct SeamMean {
  bool used{};
  Modes across;  ///< The mean of J.n for each mode [1/m^2]
};

/// J = curl H in the conductors, by Stokes's theorem on each side.
struct Currents {
  Currents() = default;
  Currents(const Subdomain& subdomain, const Cells& cells, const MagnetLaws& laws);

  Array<int> term_start;
  Array<EdgeTerm> terms;
  Array<TermCurrents> of_term;
  Array<SideResistances> contacts;
  Array<SeamMean> seam_means;

  /// [A]
  KOKKOS_INLINE_FUNCTION Modes of_cell(int cell, const Vector& x, double source) const {
    Modes result;
    for (int t = term_start(cell); t < term_start(cell + 1); ++t) {
      const int unknown = terms(t).unknown;
      const double value = unknown == prescribed ? source : x(unknown);
      for (int m = 0; m < max_modes; ++m) result[m] += of_term(t).out[m] * value;
    }
    return result;
  }
};

/// How much of a mode's current leaves through a side.
KOKKOS_INLINE_FUNCTION int mode_on_side(const ReferenceCell& reference, int mode, int side) {
  const int last = reference.sides - 1;
  return mode >= last ? 0 : (side == last ? -1 : static_cast<int>(mode == side));
}

KOKKOS_INLINE_FUNCTION double side_current(const ReferenceCell& reference, const Modes& currents, int side) {
  double sum = 0;
  for (int m = 0; m < max_modes; ++m) sum += mode_on_side(reference, m, side) * currents[m];
  return sum;
}

/// At a Gauss point, in the axes that the Jacobian maps to [A/m^2].
KOKKOS_INLINE_FUNCTION Vec3 current_density(const ReferenceCell& reference, int point, const Mat3& jacobian,
                                            const Modes& currents) {
  Vec3 sum;
  for (int m = 0; m < max_modes; ++m) sum += currents[m] * reference.current_mode[point][m];
  return (1 / determinant(jacobian)) * (jacobian * sum);
}

/// The same in the tape's frame, as the resistive terms see it.
KOKKOS_INLINE_FUNCTION Vec3 tape_current_density(const ReferenceCell& reference, int point, const Mat3& jacobian,
                                                 const SeamMean& seam, const Modes& currents) {
  Vec3 density = current_density(reference, point, jacobian, currents);
  if (!seam.used) return density;
  density.x = 0;
  for (int m = 0; m < max_modes; ++m) density.x += seam.across[m] * currents[m];
  return density;
}

}  // namespace volute
