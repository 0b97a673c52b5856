#pragma once

#include "physics/estimates/uniform_current.hpp"

namespace volute {

/// A terminal ring, or a length of a lead's tube: a loop of normal metal around the axis.
struct EddyLoop {
  PancakeShape section;  ///< As a pancake of one turn
  double resistivity{};  ///< [Ohm m]
  /// To the superconducting turn that lies on it, per length [S/m]. That turn takes the loop's current most of the way.
  double turn_conductance{};
  double joint_part{};  ///< Of the perimeter, where the tape's end is joined to it with no resistance
  /// From its edge to the far end of its lead, which has one potential, or halfway to the pancake that shares it [m].
  double reach{};
  bool has_lead{};
};

/// What the loops' eddy currents add to the mean delay of the central field, which is otherwise L/Rc [s]. When the
/// winding's current I ends, a loop of mutual inductance M and conductance G passes a charge of M I G.
double eddy_delay(const MagnetShape& shape, const std::vector<EddyLoop>& loops);

}  // namespace volute
