#include "physics/estimates/racetrack.hpp"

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

/// The corners of a polygon of the same area, from +x to +y. Mirrors give the rest.
std::vector<Vec3> quarter_of(double radius, double straight_length, double z) {
  constexpr int chords = 8, straight_parts = 3;
  constexpr double step = pi / 2 / chords;
  const double reach = radius * std::sqrt(step / std::sin(step));
  std::vector<Vec3> corners;
  for (int k = 0; k <= chords; ++k)
    corners.push_back(
        {straight_length / 2 + reach * std::cos(k * step), (k < chords ? reach : radius) * std::sin(k * step), z});
  for (int k = 1; k <= straight_parts && straight_length > 0; ++k)
    corners.push_back({straight_length / 2 * (1 - static_cast<double>(k) / straight_parts), radius, z});
  return corners;
}

/// Calls visit(from, to) along the whole polygon, anticlockwise.
template <class Visit>
void for_chords(const std::vector<Vec3>& quarter, const Visit& visit) {
  for (const double x : {-1, 1}) {
    for (const double y : {-1, 1}) {
      const auto image = [&](std::size_t k) { return Vec3{x * quarter[k].x, y * quarter[k].y, quarter[k].z}; };
      for (std::size_t k = 1; k < quarter.size(); ++k) visit(image(x == y ? k - 1 : k), image(x == y ? k : k - 1));
    }
  }
}

/// Neumann's integral: exact along one polygon, and by two Gauss points on each chord of the other.
double mutual(const Filament& a, const Filament& b, double straight_length) {
  const bool same = a.radius == b.radius && a.z == b.z;
  const std::vector<Vec3> source = quarter_of(a.radius, straight_length, same ? a.z + a.own_distance : a.z);
  const std::vector<Vec3> target = quarter_of(b.radius, straight_length, b.z);
  double sum = 0;
  for (std::size_t k = 1; k < target.size(); ++k) {
    const Vec3 chord = target[k] - target[k - 1];
    for (const double part : {0.5 - std::sqrt(3.0) / 6, 0.5 + std::sqrt(3.0) / 6}) {
      const Vec3 at = target[k - 1] + part * chord;
      for_chords(source, [&](const Vec3& from, const Vec3& to) {
        const double length = norm(to - from), ends = norm(at - from) + norm(at - to);
        sum += dot(chord, to - from) / (2 * length) * std::log((ends + length) / (ends - length));
      });
    }
  }
  return mu0 / pi * sum;
}

double field(const Filament& filament, double straight_length) {
  double sum = 0;
  for_chords(quarter_of(filament.radius, straight_length, filament.z), [&](const Vec3& from, const Vec3& to) {
    const double a = norm(from), b = norm(to);
    sum += cross(from, to).z * (a + b) / (a * b * (a * b + dot(from, to)));
  });
  return mu0 / (4 * pi) * sum;
}

}  // namespace

double mutual_from_straights(const PancakeShape& a, const PancakeShape& b, double straight_length) {
  if (straight_length == 0) return 0;
  const std::vector<Filament> others = filaments_of(b);
  double sum = 0;
  for (const Filament& one : filaments_of(a)) {
    for (const Filament& other : others)
      sum += one.turns * other.turns * (mutual(one, other, straight_length) - mutual(one, other, 0));
  }
  return sum;
}

double field_from_straights(const PancakeShape& pancake, double straight_length) {
  double sum = 0;
  for (const Filament& one : filaments_of(pancake)) sum += one.turns * (field(one, straight_length) - field(one, 0));
  return sum;
}

}  // namespace volute
