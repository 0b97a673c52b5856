#include "discretization/core/convex_path.hpp"

#include <algorithm>

namespace volute {

ConvexPath::ConvexPath(const std::vector<std::array<double, 3>>& sizes) {
  Vec3 at, moment;
  double theta = 0, area = 0;
  for (const auto& [radius, angle, length] : sizes) {
    const Piece& piece = pieces[count++] = {at.x, at.y, theta, radius, angle, length};
    // The triangle from the start to its chord, and the segment of a circle beyond that.
    const Vec3 end = piece.point(1);
    const double triangle = cross(at, end).z / 2, segment = radius * radius * (angle - std::sin(angle)) / 2;
    area += triangle + segment;
    moment += (triangle / 3) * (at + end) + segment * (at - radius * piece.normal(0)) +
              (2 * std::pow(radius * std::sin(angle / 2), 3) / 3) * piece.normal(0.5);
    at = end;
    theta += angle;
    perimeter += length;
    if (angle > 0) least_radius = std::min(least_radius, radius);
  }
  for (int k = 0; k < count; ++k) pieces[k].x -= moment.x / area, pieces[k].y -= moment.y / area;
}

}  // namespace volute
