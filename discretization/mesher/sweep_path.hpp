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

/// Anticlockwise from +x. A racetrack's two bends share the plan's sectors, rounded up to a multiple of 4.
std::vector<SweepPlane> sweep_path(const MagnetPlan& plan);

}  // namespace volute
