#pragma once

#include "discretization/fem/cells.hpp"

// A cell's matrix of (k grad T, grad T'), in two forms.
namespace volute {

/// Minus the conductance between each pair of a cell's nodes. Each row adds up to zero [W/K].
struct Conductances {
  AtNodes row[max_nodes];

  KOKKOS_FORCEINLINE_FUNCTION void join(int a, int b, double conductance) {
    row[a].at[b] -= conductance;
    row[b].at[a] -= conductance;
    row[a].at[a] += conductance;
    row[b].at[b] += conductance;
  }
};

/// At each Gauss point of a cell: the map of gradients into the tape's frame, and there the conductivity times the
/// point's volume.
struct ConductionPoints {
  Mat3Of<Pack> map[max_points / pack_width];
  Vec3Of<Pack> weighted[max_points / pack_width];

  /// k u . v, times the volume, for two gradients on the reference cell.
  KOKKOS_FORCEINLINE_FUNCTION Pack product(int point, const Vec3Of<Pack>& u, const Vec3Of<Pack>& v) const {
    const Vec3Of<Pack>&k = weighted[point / pack_width], a = map[point / pack_width] * u,
          b = map[point / pack_width] * v;
    return k.x * a.x * b.x + k.y * a.y * b.y + k.z * a.z * b.z;
  }
};

/// By Gauss quadrature, which suits any cell. Where a cell conducts far better one way than another, some of these
/// conductances are negative, and nodes beside a steep rise of temperature undershoot.
KOKKOS_INLINE_FUNCTION Conductances galerkin_conductances(const PackedBases& bases, const ConductionPoints& points) {
  Conductances result;
  for (int q = 0; q < bases.points; q += pack_width) {
#pragma GCC unroll 8
    for (int a = 0; a < max_nodes; ++a) {
      for (int b = 0; b < a; ++b)
        result.join(a, b, -sum_of_lanes(points.product(q, at(bases.gradient[a], q), at(bases.gradient[b], q))));
    }
  }
  return result;
}

namespace two_point {

/// The reference cell's gradient of the sum of two nodes' functions: for an upright edge, a coordinate of the base.
KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Pack> gradient_of_pair(const PackedBases& bases, int point, int a, int b) {
  return at(bases.gradient[a], point) + at(bases.gradient[b], point);
}

KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Pack> axis(double x, double y, double z) {
  return {uniform<Pack>(x), uniform<Pack>(y), uniform<Pack>(z)};
}

/// The conduction along a coordinate, weighted by the functions of some nodes, which are the bits of `nodes`.
KOKKOS_FORCEINLINE_FUNCTION double share(const PackedBases& bases, const Pack* along, unsigned nodes) {
  Pack sum{};
  for (int q = 0; q < bases.points; q += pack_width) {
    for (int a = 0; a < max_nodes; ++a) {
      if (((nodes >> a) & 1) != 0) sum += along[q / pack_width] * at(bases.shape[a], q);
    }
  }
  return sum_of_lanes(sum);
}

/// A base that is skewed against the tape, as in the seam, conducts along one diagonal in place of its sides. That
/// keeps the energy of a uniform gradient, as long as the sides across the tape have that much to give.
///
/// A bundle conducts far better along the tape than across, so they seldom have. More on the diagonal would short its
/// turns. It then gets less skew, with the same conductance across. What the spiral would have carried across by the
/// rest of the skew goes on the sides: the seam is `seam_turns` of that way.
KOKKOS_FORCEINLINE_FUNCTION void join_quadrilateral(const PackedBases& bases, const ConductionPoints& points,
                                                    double seam_turns, Conductances& result) {
  Pack xx[max_points / pack_width], xy[max_points / pack_width], yy[max_points / pack_width];
  for (int q = 0; q < bases.points; q += pack_width) {
    xx[q / pack_width] = points.product(q, axis(1, 0, 0), axis(1, 0, 0));
    xy[q / pack_width] = points.product(q, axis(1, 0, 0), axis(0, 1, 0));
    yy[q / pack_width] = points.product(q, axis(0, 1, 0), axis(0, 1, 0));
  }
  for (int first = 0; first <= 4; first += 4) {
    const double across = share(bases, xx, 15U << first), along = share(bases, yy, 15U << first),
                 skew = share(bases, xy, 15U << first);
    double diagonal = ::fabs(skew), on_sides = across - diagonal;
    if (on_sides < 0 && diagonal < 0.75 * along) {
      const double unskewed = greater(0.0, across - skew * skew / along);
      diagonal = unskewed / (0.5 + ::sqrt(greater(0.0, 0.25 - unskewed / along)));
      on_sides = seam_turns * (skew * skew - diagonal * diagonal) / along;
    }
    result.join(first + (skew > 0 ? 0 : 1), first + (skew > 0 ? 2 : 3), diagonal);
    const auto join_sides = [&](const Pack* direction, double kept, int a, int b, int c, int d) {
      result.join(first + a, first + b, greater(0.0, kept) * share(bases, direction, (1U << a | 1U << b) << first));
      result.join(first + c, first + d, greater(0.0, kept) * share(bases, direction, (1U << c | 1U << d) << first));
    };
    join_sides(xx, on_sides / across, 0, 1, 3, 2);
    join_sides(yy, 1 - diagonal / along, 0, 3, 1, 2);
  }
}

/// A wedge of the seam is a right triangle in the tape's own coordinates, and conducts along its two legs.
KOKKOS_FORCEINLINE_FUNCTION void join_triangle(const PackedBases& bases, const ConductionPoints& points,
                                               Conductances& result) {
  Pack towards[3][max_points / pack_width];
  double opposite[3]{}, own[3]{};
  for (int q = 0; q < bases.points; q += pack_width) {
    for (int a = 0; a < 3; ++a) {
      const int b = (a + 1) % 3, c = (a + 2) % 3;
      const Vec3Of<Pack> rising = gradient_of_pair(bases, q, a, a + 3);
      own[a] += sum_of_lanes(towards[a][q / pack_width] = points.product(q, rising, rising));
      opposite[a] +=
          sum_of_lanes(points.product(q, gradient_of_pair(bases, q, b, b + 3), gradient_of_pair(bases, q, c, c + 3)));
    }
  }
  // The squared cosine at a corner is opposite^2 * own, over the product of all three of `own`.
  int right = 0;
  for (int a = 1; a < 3; ++a) {
    if (opposite[a] * opposite[a] * own[a] < opposite[right] * opposite[right] * own[right]) right = a;
  }
  for (int first = 0; first <= 3; first += 3) {
    for (int a = 0; a < 3; ++a) {
      if (a != right) result.join(first + right, first + a, share(bases, towards[a], 7U << first));
    }
  }
}

}  // namespace two_point

/// For the upright hexahedra and wedges of a winding and its rings: heat flows along the edges, each of which takes
/// the conduction in its direction from the part of the cell that is near it. No conductance is negative, so no node
/// gets colder than the coldest of its neighbours.
KOKKOS_INLINE_FUNCTION Conductances two_point_conductances(const PackedBases& bases, int nodes,
                                                           const ConductionPoints& points, double seam_turns) {
  Conductances result;
  if (nodes == 8) {
    two_point::join_quadrilateral(bases, points, seam_turns, result);
  } else {
    two_point::join_triangle(bases, points, result);
  }
  Pack zz[max_points / pack_width];
  for (int q = 0; q < bases.points; q += pack_width)
    zz[q / pack_width] = points.product(q, two_point::axis(0, 0, 1), two_point::axis(0, 0, 1));
  for (int a = 0, base = nodes / 2; a < base; ++a)
    result.join(a, a + base, two_point::share(bases, zz, 1U << a | 1U << (a + base)));
  return result;
}

}  // namespace volute
