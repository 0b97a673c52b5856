#include "physics/estimates/outline.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "physics/winding/magnet.hpp"

namespace volute {
namespace {

/// Stands for a block of a pancake's section.
struct Filament {
  double radius, z, turns;
  double own_distance;  ///< The block's geometric mean distance from itself
};

/// Of nearly square blocks.
std::vector<Filament> filaments_of(const PancakeShape& pancake) {
  const double build = pancake.build(), width = pancake.width;
  const double side = std::max(std::min(build, width) / 2, std::max(build, width) / 12);
  const int across = static_cast<int>(std::ceil(build / side)), along = static_cast<int>(std::ceil(width / side));
  std::vector<Filament> filaments;
  for (int i = 0; i < across; ++i) {
    for (int j = 0; j < along; ++j) {
      filaments.push_back({pancake.inner_radius + build * (i + 0.5) / across,
                           pancake.middle + width * ((j + 0.5) / along - 0.5), pancake.turns / (across * along),
                           0.2235 * (build / across + width / along)});
    }
  }
  return filaments;
}

/// The corners of a polygon that runs beside a path, as far out as that radius is from its tightest bend's. Within an
/// arc they stand out a little, which keeps its area.
std::vector<Vec3> polygon_of(const ConvexPath& path, double radius, double z) {
  constexpr int chords_in_turn = 32, straight_parts = 6;
  std::vector<Vec3> corners;
  for (int k = 0; k < path.count; ++k) {
    const ConvexPath::Piece& piece = path.pieces[k];
    const double offset = radius - path.least_radius, longest = 2 * pi / chords_in_turn;
    const int count = piece.angle > 0
                          ? static_cast<int>(std::ceil(
                                std::max(piece.angle / longest, straight_parts * piece.length / path.perimeter) - 1e-6))
                          : straight_parts;
    const double step = piece.angle / count, bulge = piece.angle > 0 ? (piece.radius + offset) * step * step / 12 : 0;
    for (int chord = 0; chord <= count; ++chord) {
      const double part = 1.0 * chord / count;
      const Vec3 corner = piece.point(part) + (offset + bulge) * piece.normal(part) + Vec3{0, 0, z};
      if (chord > 0 || corners.empty()) {
        corners.push_back(corner);
      } else {
        corners.back() = 0.5 * (corners.back() + corner);
      }
    }
  }
  corners.front() = corners.back() = 0.5 * (corners.front() + corners.back());
  return corners;
}

/// Neumann's integral: exact along one polygon, and by two Gauss points on each chord of the other.
double mutual(const Filament& a, const Filament& b, const ConvexPath& path) {
  const bool same = a.radius == b.radius && a.z == b.z;
  const std::vector<Vec3> source = polygon_of(path, a.radius, same ? a.z + a.own_distance : a.z);
  const std::vector<Vec3> target = polygon_of(path, b.radius, b.z);
  double sum = 0;
  for (std::size_t k = 1; k < target.size(); ++k) {
    const Vec3 chord = target[k] - target[k - 1];
    for (const double part : {0.5 - std::sqrt(3.0) / 6, 0.5 + std::sqrt(3.0) / 6}) {
      const Vec3 at = target[k - 1] + part * chord;
      for (std::size_t j = 1; j < source.size(); ++j) {
        const Vec3 &from = source[j - 1], &to = source[j];
        const double length = norm(to - from), ends = norm(at - from) + norm(at - to);
        sum += dot(chord, to - from) / (2 * length) * std::log((ends + length) / (ends - length));
      }
    }
  }
  return mu0 / (4 * pi) * sum;
}

double field(const Filament& filament, const ConvexPath& path) {
  const std::vector<Vec3> corners = polygon_of(path, filament.radius, filament.z);
  double sum = 0;
  for (std::size_t k = 1; k < corners.size(); ++k) {
    const Vec3 &from = corners[k - 1], &to = corners[k];
    const double a = norm(from), b = norm(to);
    sum += cross(from, to).z * (a + b) / (a * b * (a * b + dot(from, to)));
  }
  return mu0 / (4 * pi) * sum;
}

/// The magnet's own, and a circle.
std::array<ConvexPath, 2> outlines_of(const MagnetShape& shape, double radius) {
  const std::array<double, 3> bend{radius, pi, pi * radius}, side{0, 0, shape.straight_length};
  return {shape.path.count > 0 ? shape.path : ConvexPath({bend, side, bend, side}), ConvexPath({bend, bend})};
}

}  // namespace

double mutual_from_outline(const PancakeShape& a, const PancakeShape& b, const MagnetShape& shape) {
  if (shape.straight_length == 0) return 0;
  const auto [own, circle] = outlines_of(shape, a.inner_radius);
  const std::vector<Filament> others = filaments_of(b);
  double sum = 0;
  for (const Filament& one : filaments_of(a)) {
    for (const Filament& other : others)
      sum += one.turns * other.turns * (mutual(one, other, own) - mutual(one, other, circle));
  }
  return sum;
}

double field_from_outline(const PancakeShape& pancake, const MagnetShape& shape) {
  if (shape.straight_length == 0) return 0;
  const auto [own, circle] = outlines_of(shape, pancake.inner_radius);
  double sum = 0;
  for (const Filament& one : filaments_of(pancake)) sum += one.turns * (field(one, own) - field(one, circle));
  return sum;
}

}  // namespace volute
