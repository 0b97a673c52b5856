#include "discretization/mesher/sweep_path.hpp"

#include <algorithm>
#include <cmath>

#include "discretization/core/vec3.hpp"

namespace volute {

SweepPath::SweepPath(const MagnetPlan& plan) : length_(plan.straight_length) {
  for (const PancakePlan& pancake : plan.pancakes)
    radius_ += (pancake.inner_radius + pancake.turns * pancake.pitch / 2) / static_cast<double>(plan.pancakes.size());
  straight_ = length_ / (2 * pi * radius_ + 2 * length_);
  quarter_ = 0.25 - straight_ / 2;
}

SweepPlane SweepPath::at(double turn) const {
  if (length_ == 0) return {0, 2 * pi * turn, turn};
  const auto part_of_straight = [&](double start) {
    const double along = turn - start;
    return along < 1e-14 ? 0 : (along > straight_ - 1e-14 ? 1 : along / straight_);
  };
  const double upper = part_of_straight(quarter_), lower = part_of_straight(3 * quarter_ + straight_);
  return {length_ * (0.5 - upper + lower), pi / 2 * (turn - straight_ * (upper + lower)) / quarter_, turn};
}

double SweepPath::turn_of(const Point& point) const {
  const double centre = std::clamp(point[0], -length_ / 2, length_ / 2);
  const double theta = std::atan2(std::abs(point[1]), point[0] - centre);
  const double upper = theta / (pi / 2) * quarter_ + (length_ > 0 ? (0.5 - centre / length_) * straight_ : 0);
  return point[1] < 0 && upper > 1e-12 ? 1 - upper : upper;
}

double SweepPath::length_to(double turn, double radius) const {
  const double theta = at(turn).theta;
  return turn * (2 * pi * radius_ + 2 * length_) + (radius - radius_) * theta;
}

double SweepPath::turn_after(double length, double radius) const {
  double low = 0, high = 1;
  for (int halving = 0; halving < 52; ++halving) {
    const double middle = (low + high) / 2;
    (length_to(middle, radius) < length ? low : high) = middle;
  }
  return high;
}

std::vector<double> SweepPath::equal_planes(int sectors) const {
  std::vector<double> turns;
  const auto divide = [&](double from, double span, int count) {
    for (int k = 0; k < count; ++k) turns.push_back(from + span * k / count);
  };
  if (length_ == 0) {
    divide(0, 1, sectors);
    return turns;
  }
  const int bend = (sectors + 3) / 4;
  // The field hardly changes along a straight side, so a long one takes no more cells than a bend.
  const int straight = static_cast<int>(std::min<double>(std::ceil(straight_ * bend / quarter_), 2 * bend));
  divide(0, quarter_, bend);
  divide(quarter_, straight_, straight);
  divide(quarter_ + straight_, 2 * quarter_, 2 * bend);
  divide(3 * quarter_ + straight_, straight_, straight);
  divide(1 - quarter_, quarter_, bend);
  return turns;
}

std::vector<double> SweepPath::completed(std::vector<double> turns) const {
  std::vector<double> needed{0};
  if (length_ > 0) needed = {0, quarter_, quarter_ + straight_, 3 * quarter_ + straight_, 1 - quarter_};
  for (std::size_t k = turns.size(); k-- > 0;) {
    if (std::abs(at(turns[k]).axis_x) < length_ / 2) turns.push_back(1 - turns[k]);
  }
  std::sort(turns.begin(), turns.end());
  std::vector<double> result = needed;
  double latest = -1;
  for (const double turn : turns) {
    const auto is_near = [&](double other) { return std::abs(turn - other) < resolution; };
    if (!is_near(latest) && turn < 1 - resolution && std::none_of(needed.begin(), needed.end(), is_near))
      result.push_back(latest = turn);
  }
  std::sort(result.begin(), result.end());
  return result;
}

std::vector<SweepPlane> SweepPath::planes(const std::vector<double>& turns) const {
  std::vector<SweepPlane> result;
  for (const double turn : turns) {
    SweepPlane plane = at(turn);
    if (!result.empty()) {
      const SweepPlane& last = result.back();
      plane.axis_place = last.axis_place + (plane.axis_x < last.axis_x) - (plane.axis_x > last.axis_x);
    }
    result.push_back(plane);
  }
  // Twins share a node, so they must agree to the last bit.
  std::vector<double> centres;
  for (SweepPlane& plane : result) {
    if (plane.axis_place == static_cast<int>(centres.size())) centres.push_back(plane.axis_x);
    plane.axis_x = centres.at(plane.axis_place);
  }
  return result;
}

}  // namespace volute
