#pragma once

#include <vector>

#include "physics/magnetic/conductors.hpp"

namespace volute {

/// One rank's share of each physical turn's values, pancake by pancake from the bottom.
struct TurnProfile {
  std::vector<double> radial_current;  ///< The mean over the turn's two faces, positive outward [A]
  std::vector<double> contact_loss;    ///< Half of each of its turn-to-turn contacts [W]
  std::vector<double> peak_rise;       ///< [K]
};

/// For output: the cells are worked through on the host. Needs ghosts filled. `curvature` is PeakRecovery's, and
/// `turns` has each pancake's count.
TurnProfile turn_profile(const Conductors& conductors, const Vector& x, double source, const Vector& rise,
                         const Vector& curvature, const std::vector<int>& turns);

}  // namespace volute
