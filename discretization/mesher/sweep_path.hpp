#pragma once

#include <cmath>
#include <vector>

#include "discretization/mesher/magnet_plan.hpp"

namespace volute {

/// Where the cross-section stands at one step of the sweep. A racetrack's axis is drawn out along x.
struct SweepPlane {
  double axis_x{};   ///< [m]
  double theta{};    ///< From +x, anticlockwise [rad]
  double turn{};     ///< The part of the way round, by length at the windings' mean radius
  int axis_place{};  ///< Planes with the same number share their nodes on the axis
  int steps_back{};  ///< Inside a seam of several sectors, how many of them lie before it
  int piece{};       ///< Of a path: that which goes on from here, and how much of it lies behind
  double part{};
};

/// Where a node of the cross-section comes to lie, and its centres of curvature in the sectors ahead and behind. All
/// have z = 0.
struct SweptPlace {
  Vec3 point, centre, centre_behind;
};

/// An arc, in turns; and the part of a turn that a quarter circle of its radius takes.
struct Bend {
  double from{}, to{}, quarter{};
};

/// The way round a plan's magnet, anticlockwise from +x. Places on it are in turns, from 0 to 1.
class SweepPath {
 public:
  /// Planes that are closer than this are one [turns].
  static constexpr double resolution = 1e-7;

  explicit SweepPath(const MagnetPlan& plan);

  [[nodiscard]] SweepPlane at(double turn) const;

  /// Of a radius of the cross-section. A path's bore is a scaled copy of its narrowest ring, so it has one axis.
  [[nodiscard]] SweptPlace place(const SweepPlane& plane, double radius) const;
  /// Its inverse, for a point of that plane.
  [[nodiscard]] double radius_of(const SweepPlane& plane, const Point& point) const;

  [[nodiscard]] bool is_on_axis(const Point& point) const { return point[1] == 0 && std::abs(point[0]) <= length_ / 2; }

  /// Of the plane through a point off the axis.
  [[nodiscard]] double turn_of(const Point& point) const;

  /// From +x, at a distance from the axis [m].
  [[nodiscard]] double length_to(double turn, double radius) const;
  /// Its inverse.
  [[nodiscard]] double turn_after(double length, double radius) const;

  /// At the windings' mean radius [m].
  [[nodiscard]] double perimeter() const { return length_to(1, radius_); }

  /// A racetrack's two bends share the sectors, rounded up to a multiple of 4.
  [[nodiscard]] std::vector<double> equal_planes(int sectors) const;

  /// Sorts planes, drops those that repeat, and adds what a sweep needs: 0, the ends of all arcs, and the twin on
  /// the other side of each plane on a racetrack's straight side.
  [[nodiscard]] std::vector<double> completed(std::vector<double> turns) const;

  /// Of completed turns, with the seam divided among the strands.
  [[nodiscard]] std::vector<SweepPlane> planes(std::vector<double> turns) const;

  [[nodiscard]] bool has_path() const { return path_.count > 0; }
  [[nodiscard]] bool is_round() const { return length_ == 0 && path_.count == 0; }
  [[nodiscard]] std::vector<Bend> bends() const;

  /// Of the last arc or line, in which the seam must lie [turns].
  [[nodiscard]] double last_piece() const { return path_.count > 0 ? 1 - starts_[path_.count - 1] : quarter_; }

 private:
  double length_, radius_ = 0;
  double quarter_{}, straight_{};  ///< Of a racetrack [turns]
  int strands_;
  ConvexPath path_;
  double on_path_{}, bore_ = HUGE_VAL;  ///< The radii that stand for the path, and for the narrowest ring's bore
  std::vector<double> starts_;          ///< Of its pieces, and then 1 [turns]
};

}  // namespace volute
