#pragma once

// Where a cell lies in space. A flat cell interpolates x, y and z between its nodes. A curved one interpolates the
// radius, the angle and z about its centre of curvature, so that a sector of any size is exactly round.

#include <algorithm>
#include <cmath>

#include "discretization/core/vec3.hpp"
#include "discretization/elements/cell_shape.hpp"

namespace volute {

/// A place about an axis along z, which passes through its centre (x, y). Where the tape runs straight, that moves.
struct Polar {
  double radius{}, theta{}, x{}, y{};  ///< The angle is in rad
};

/// The angle is within half a turn of `near`.
inline Polar polar_of(const Vec3& at, const Vec3& centre, double near = 0) {
  const double x = at.x - centre.x, y = at.y - centre.y;
  return {std::hypot(x, y), near + std::remainder(std::atan2(y, x) - near, 2 * pi), centre.x, centre.y};
}

KOKKOS_INLINE_FUNCTION Vec3 turned_about_z(const Vec3& v, double angle) {
  const double c = ::cos(angle), s = ::sin(angle);
  return {c * v.x - s * v.y, s * v.x + c * v.y, v.z};
}

struct MappedPoint {
  Vec3 position;
  Mat3 jacobian;   ///< From the reference cell
  double theta{};  ///< 0 in a flat cell
};

struct CellGeometry {
  Vec3 corners[max_nodes]{};
  bool curved{};
  Polar polar[max_nodes]{};  ///< If curved. Nodes on the axis have radius 0, and their angle does not count

  /// The point where the nodes' functions have these values and gradients.
  KOKKOS_INLINE_FUNCTION MappedPoint map(int nodes, const double* values, const Vec3* gradients) const {
    MappedPoint point;
    Vec3 dx, dy, dz;
    for (int a = 0; a < nodes; ++a) {
      point.position += values[a] * corners[a];
      dz += (corners[a].z - corners[0].z) * gradients[a];
    }
    if (curved) {
      Polar at;
      Vec3 d_radius, d_theta;  // The second times the radius
      double off_axis = 0;
      for (int a = 0; a < nodes; ++a) {
        at.radius += values[a] * polar[a].radius;
        at.x += values[a] * polar[a].x;
        at.y += values[a] * polar[a].y;
        d_radius += (polar[a].radius - polar[0].radius) * gradients[a];
        dx += (polar[a].x - polar[0].x) * gradients[a];
        dy += (polar[a].y - polar[0].y) * gradients[a];
        if (polar[a].radius == 0) continue;
        off_axis += values[a];
        at.theta += values[a] * polar[a].theta;
      }
      const double scale = off_axis > 0 ? 1 / off_axis : 0;
      point.theta = scale * at.theta;
      for (int a = 0; a < nodes; ++a) {
        if (polar[a].radius > 0) d_theta += (scale * at.radius * (polar[a].theta - point.theta)) * gradients[a];
      }
      const double c = ::cos(point.theta), s = ::sin(point.theta);
      point.position = {at.x + at.radius * c, at.y + at.radius * s, point.position.z};
      dx += c * d_radius - s * d_theta;
      dy += s * d_radius + c * d_theta;
    } else {
      for (int a = 1; a < nodes; ++a) {
        dx += (corners[a].x - corners[0].x) * gradients[a];
        dy += (corners[a].y - corners[0].y) * gradients[a];
      }
    }
    point.jacobian = {{dx.x, dy.x, dz.x}, {dx.y, dy.y, dz.y}, {dx.z, dy.z, dz.z}};
    return point;
  }

  /// The middle of the cell's angles, and half of their span [rad]. Both are 0 in a flat cell.
  struct Arc {
    double middle{}, half{};
  };
  KOKKOS_INLINE_FUNCTION Arc arc() const {
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (int a = 0; curved && a < max_nodes; ++a) {
      if (polar[a].radius > 0) low = ::fmin(low, polar[a].theta), high = ::fmax(high, polar[a].theta);
    }
    return low <= high ? Arc{(low + high) / 2, (high - low) / 2} : Arc{};
  }

  /// A place in coordinates in which the cell is flat: the radius, the length along the turn from the cell's middle,
  /// and z. A flat cell leaves it as it is.
  [[nodiscard]] Vec3 straightened(const Vec3& at) const {
    if (!curved) return at;
    const Vec3 centre{polar[0].x, polar[0].y, 0};
    if (arc().half < 1e-9) return turned_about_z(at - centre, -arc().middle);
    return straightened(polar_of(at, centre, arc().middle), at.z);
  }
  [[nodiscard]] Vec3 straightened(int corner) const {
    return curved ? straightened(polar[corner], corners[corner].z) : corners[corner];
  }

 private:
  [[nodiscard]] Vec3 straightened(const Polar& at, double z) const {
    const double middle = arc().middle;
    const Vec3 moved = turned_about_z({at.x - polar[0].x, at.y - polar[0].y, 0}, -middle);
    return {at.radius, at.radius * (at.theta - middle) + moved.y, z};
  }
};

}  // namespace volute
