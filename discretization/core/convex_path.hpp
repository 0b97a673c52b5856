#pragma once

#include <array>
#include <vector>

#include "discretization/core/vec3.hpp"

namespace volute {

/// A closed curve of arcs and lines with no kink, in the plane z = 0. It runs anticlockwise, starts where it heads
/// along +y, and has its centroid at the origin. It is a plain value, for kernels too.
struct ConvexPath {
  static constexpr int most_pieces = 32;

  struct Piece {
    double x{}, y{}, theta{};            ///< Its start, and the angle of the outward normal there
    double radius{}, angle{}, length{};  ///< The first two are 0 for a line

    /// Of the point that lies a part of the way along it.
    KOKKOS_INLINE_FUNCTION Vec3 normal(double part) const {
      return {::cos(theta + part * angle), ::sin(theta + part * angle), 0};
    }

    KOKKOS_INLINE_FUNCTION Vec3 point(double part) const {
      const Vec3 first = normal(0);
      return Vec3{x, y, 0} +
             (angle > 0 ? radius * (normal(part) - first) : (part * length) * Vec3{-first.y, first.x, 0});
    }
  };

  /// The nearest point of the curve to another, and how far outside that is.
  struct Foot {
    int piece{};
    double part{}, offset = -HUGE_VAL;
  };

  ConvexPath() = default;
  /// From each piece's radius, angle and length. They must close.
  explicit ConvexPath(const std::vector<std::array<double, 3>>& sizes);

  // A convex curve lies inside all its tangents, so the foot is that of the tangent which the point is furthest beyond.
  KOKKOS_INLINE_FUNCTION Foot foot_of(const Vec3& at) const {
    Foot best;
    for (int k = 0; k < count; ++k) {
      const Piece& piece = pieces[k];
      const Vec3 first = piece.normal(0), away = Vec3{at.x - piece.x, at.y - piece.y, 0} + piece.radius * first;
      const double turned = ::remainder(::atan2(away.y, away.x) - piece.theta - piece.angle / 2, 2 * pi);
      const double wanted = piece.angle > 0 ? 0.5 + turned / piece.angle : cross(first, away).z / piece.length;
      const double part = ::fmax(0.0, ::fmin(wanted, 1.0)), offset = dot(away, piece.normal(part)) - piece.radius;
      constexpr double tie = 1e-12;  // With a neighbour's end [m]
      if (offset > best.offset + (wanted == part ? -tie : tie)) best = {k, part, offset};
    }
    return best;
  }

  int count = 0;  ///< With none, there is no path
  double perimeter{}, least_radius = HUGE_VAL;
  Piece pieces[most_pieces]{};
};

}  // namespace volute
