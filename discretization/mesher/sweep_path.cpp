#include "discretization/mesher/sweep_path.hpp"

#include <algorithm>
#include <cmath>

#include "discretization/core/vec3.hpp"

namespace volute {

SweepPath::SweepPath(const MagnetPlan& plan)
    : length_(plan.straight_length), strands_(plan.strands), path_(plan.path), on_path_(path_.perimeter / (2 * pi)) {
  for (const PancakePlan& pancake : plan.pancakes)
    radius_ += (pancake.inner_radius + pancake.turns * pancake.pitch / 2) / static_cast<double>(plan.pancakes.size());
  straight_ = length_ / (2 * pi * radius_ + 2 * length_);
  quarter_ = 0.25 - straight_ / 2;
  for (const PancakePlan& pancake : plan.pancakes)
    bore_ = std::min(bore_, pancake.inner_radius - plan.ring_thickness(pancake));
  starts_ = {0};
  for (int k = 0; k < path_.count; ++k) {
    const ConvexPath::Piece& piece = path_.pieces[k];
    starts_.push_back(starts_.back() + (piece.length + (radius_ - on_path_) * piece.angle) / (2 * pi * radius_));
  }
  starts_.back() = 1;
}

std::vector<Bend> SweepPath::bends() const {
  if (path_.count == 0)
    return {{0, quarter_, quarter_}, {0.5 - quarter_, 0.5 + quarter_, quarter_}, {1 - quarter_, 1, quarter_}};
  std::vector<Bend> arcs;
  for (int k = 0; k < path_.count; ++k) {
    if (const double angle = path_.pieces[k].angle; angle > 0)
      arcs.push_back({starts_[k], starts_[k + 1], std::min((starts_[k + 1] - starts_[k]) * pi / 2 / angle, 0.25)});
  }
  return arcs;
}

SweptPlace SweepPath::place(const SweepPlane& plane, double radius) const {
  const Vec3 normal{std::cos(plane.theta), std::sin(plane.theta), 0}, axis{plane.axis_x, 0, 0};
  if (path_.count == 0) return {axis + radius * normal, axis, axis};
  const Vec3 on_path = path_.pieces[plane.piece].point(plane.part);
  const double scale = std::min(radius / bore_, 1.0);
  const auto centre = [&](int piece) {
    return scale * (on_path - (path_.pieces[piece].angle > 0 ? path_.pieces[piece].radius : on_path_) * normal);
  };
  return {scale * (on_path + (std::max(radius, bore_) - on_path_) * normal), centre(plane.piece),
          centre(plane.part > 0 ? plane.piece : (plane.piece + path_.count - 1) % path_.count)};
}

double SweepPath::radius_of(const SweepPlane& plane, const Point& point) const {
  if (path_.count == 0) return std::hypot(point[0] - plane.axis_x, point[1]);
  const Vec3 at{point[0], point[1], 0}, on_bore = place(plane, bore_).point;
  const double beyond = dot(at - on_bore, path_.pieces[plane.piece].normal(plane.part));
  return beyond >= 0 ? bore_ + beyond : bore_ * norm(at) / norm(on_bore);
}

SweepPlane SweepPath::at(double turn) const {
  if (path_.count > 0) {
    const int k =
        static_cast<int>(std::upper_bound(starts_.begin() + 1, starts_.end() - 1, turn + 1e-10) - starts_.begin()) - 1;
    const double part = turn < starts_[k] + 1e-10 ? 0 : (turn - starts_[k]) / (starts_[k + 1] - starts_[k]);
    return {0, path_.pieces[k].theta + part * path_.pieces[k].angle, turn, 0, 0, k, part};
  }
  if (length_ == 0) return {0, 2 * pi * turn, turn};
  const auto part_of_straight = [&](double start) {
    const double along = turn - start;
    return along < 1e-14 ? 0 : (along > straight_ - 1e-14 ? 1 : along / straight_);
  };
  const double upper = part_of_straight(quarter_), lower = part_of_straight(3 * quarter_ + straight_);
  return {length_ * (0.5 - upper + lower), pi / 2 * (turn - straight_ * (upper + lower)) / quarter_, turn};
}

double SweepPath::turn_of(const Point& point) const {
  if (path_.count > 0) {
    const Vec3 given{point[0], point[1], 0}, first = place(at(0), bore_).point;
    const ConvexPath::Foot foot = path_.foot_of(given);
    double turn = starts_[foot.piece] + foot.part * (starts_[foot.piece + 1] - starts_[foot.piece]);
    if (foot.offset < bore_ - on_path_) {  // In the bore, planes meet on the axis
      const auto angle_of = [&](const Vec3& v) { return pi - std::atan2(cross(first, v).z, -dot(first, v)); };
      turn = 0;
      for (int halvings = 1; halvings < 50; ++halvings) {
        const double step = std::ldexp(1.0, -halvings);
        turn += angle_of(place(at(turn + step), bore_).point) < angle_of(given) ? step : 0;
      }
    }
    return turn > 1 - 1e-9 ? 0 : turn;
  }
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
  for (int k = 0; k < path_.count; ++k) {
    const double span = starts_[k + 1] - starts_[k], share = std::max(span, path_.pieces[k].angle / (2 * pi));
    const int least = static_cast<int>(std::ceil(3 * share - 1e-6));  // So that no sector spans over a third of a turn
    divide(starts_[k], span, least * static_cast<int>(std::ceil(sectors * share / least - 1e-6)));
  }
  if (length_ == 0) {
    if (path_.count == 0) divide(0, 1, sectors);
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
  if (path_.count > 0) needed = equal_planes(3);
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

std::vector<SweepPlane> SweepPath::planes(std::vector<double> turns) const {
  const double seam_start = turns.back();
  for (int k = 1; k < strands_; ++k) turns.push_back(seam_start + (1 - seam_start) * k / strands_);
  std::vector<SweepPlane> result;
  for (const double turn : turns) {
    SweepPlane plane = at(turn);
    if (turn > seam_start) plane.steps_back = result.back().steps_back + 1;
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
