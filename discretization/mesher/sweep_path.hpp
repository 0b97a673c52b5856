#pragma once

#include <vector>

#include "discretization/mesher/magnet_plan.hpp"

namespace volute {

/// Where the cross-section stands at one step of the sweep. A racetrack's axis is drawn out along x.
struct SweepPlane {
  double axis_x{};   ///< [m]
  double theta{};    ///< From +x, anticlockwise [rad]
  double turn{};     ///< The part of the way round, by length at the windings' mean radius
  int axis_place{};  ///< Planes with the same number share their nodes on the axis
};

/// The way round a plan's magnet, anticlockwise from +x. Places on it are in turns, from 0 to 1.
class SweepPath {
 public:
  /// Planes that are closer than this are one [turns].
  static constexpr double resolution = 1e-7;

  explicit SweepPath(const MagnetPlan& plan);

  [[nodiscard]] SweepPlane at(double turn) const;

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

  /// Sorts planes, drops those that repeat, and adds what a sweep needs: 0, the ends of a racetrack's straight sides,
  /// and the twin on the other side of each plane there.
  [[nodiscard]] std::vector<double> completed(std::vector<double> turns) const;

  /// Of completed turns.
  [[nodiscard]] std::vector<SweepPlane> planes(const std::vector<double>& turns) const;

  /// The part of a turn that a quarter circle takes.
  [[nodiscard]] double quarter() const { return quarter_; }

 private:
  double length_, radius_ = 0;
  double quarter_{}, straight_{};  ///< [turns]
};

}  // namespace volute
