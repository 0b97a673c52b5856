#include "discretization/mesher/sweep_path.hpp"

#include <algorithm>
#include <cmath>

#include "discretization/core/vec3.hpp"

namespace volute {
namespace {

std::vector<SweepPlane> racetrack(const MagnetPlan& plan) {
  double radius = 0;
  for (const PancakePlan& pancake : plan.pancakes)
    radius += (pancake.inner_radius + pancake.turns * pancake.pitch / 2) / static_cast<double>(plan.pancakes.size());
  const int quarter = (plan.sectors + 3) / 4;
  const double length = plan.straight_length, step = pi / (2 * quarter), perimeter = 2 * pi * radius + 2 * length;
  // The field hardly changes along a straight side, so a long one takes no more cells than a bend.
  const int straight = static_cast<int>(std::min<double>(std::ceil(length / (radius * step)), 2 * quarter));

  std::vector<SweepPlane> planes;
  int bent = 0, place = 0;
  double travelled = 0;
  const auto advance = [&](int count, int bend, int shift) {
    for (int k = 0; k < count; ++k, bent += bend, place += shift) {
      planes.push_back(
          {length * (0.5 - static_cast<double>(place) / straight), bent * step, travelled / perimeter, place});
      travelled += bend != 0 ? radius * step : length / straight;
    }
  };
  advance(quarter, 1, 0);
  advance(straight, 0, 1);
  advance(2 * quarter, 1, 0);
  advance(straight, 0, -1);
  advance(quarter, 1, 0);
  return planes;
}

}  // namespace

std::vector<SweepPlane> sweep_path(const MagnetPlan& plan) {
  if (plan.straight_length > 0) return racetrack(plan);
  std::vector<SweepPlane> planes(plan.sectors);
  for (int k = 0; k < plan.sectors; ++k)
    planes[k] = {0, 2 * pi * k / plan.sectors, static_cast<double>(k) / plan.sectors};
  return planes;
}

}  // namespace volute
