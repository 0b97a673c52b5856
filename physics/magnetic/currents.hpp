#pragma once

#include <cstdint>

#include "discretization/fem/cells.hpp"
#include "physics/winding/magnet.hpp"

namespace volute {

/// One value for each current mode of a cell, and a spare one that is zero.
struct Modes {
  double at[max_sides]{};

  KOKKOS_INLINE_FUNCTION double& operator[](int mode) { return at[mode]; }
  KOKKOS_INLINE_FUNCTION double operator[](int mode) const { return at[mode]; }
};

/// A unit of an unknown sends `weight` units of current through a cell, in by one side and out by another. The
/// cell's last side stands at the spare place of Modes.
struct CurrentPath {
  int unknown{};
  std::uint8_t in{}, out{};
  std::int16_t weight = 1;

  KOKKOS_FORCEINLINE_FUNCTION double drop(const Modes& voltages) const {
    return weight * (voltages[out] - voltages[in]);
  }
};

/// A bundle's cell in the seam is skewed by one tape. The current along the tape is uniform over its thickness, while
/// what crosses its two faces is not, so J.n at a point shows a radial current that is not there, and that would
/// stiffen the whole winding. Its mean is right, and is used at every point instead.
/// Where tapes in hand divide the seam, a current could then circle through its cells and two tapes with no resistance.
/// So a little of what differs from the mean is `kept`.
struct SeamMean {
  bool used{};
  double kept{};
  Modes across;  ///< The mean of J.n for each mode [1/m^2]

  /// A current density in the tape's frame, as the resistive terms see it.
  template <class Real>
  KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Real> seen(const Vec3Of<Real>& density, const Modes& currents) const {
    if (!used) return density;
    double mean = 0;
    for (int m = 0; m < max_modes; ++m) mean += across[m] * currents[m];
    return {uniform<Real>((1 - kept) * mean) + kept * density.x, density.y, density.z};
  }
};

/// J = curl H in the conductors, by Stokes's theorem on each side.
struct Currents {
  Currents() = default;
  Currents(const Subdomain& subdomain, const Cells& cells);

  double per_ampere = 1;  ///< As in Cells
  Array<int> path_start;
  Array<CurrentPath> paths;
  Array<SeamMean> seam_means;

  /// [A]
  KOKKOS_INLINE_FUNCTION Modes of_cell(int cell, const MagneticField& h) const {
    Modes result;
    for (int k = path_start(cell); k < path_start(cell + 1); ++k) {
      const CurrentPath path = paths(k);
      const double value = path.weight * h.coefficient(path.unknown, per_ampere);
      result[path.out] += value;
      result[path.in] -= value;
    }
    result[max_modes] = 0;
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

KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Pack> current_density(const PackedBases& bases, int point,
                                                         const Mat3Of<Pack>& jacobian, const Modes& currents) {
  Vec3Of<Pack> sum;
  for (int m = 0; m < max_modes; ++m) sum += currents[m] * at(bases.current_mode[m], point);
  return (1 / determinant(jacobian)) * (jacobian * sum);
}

}  // namespace volute
