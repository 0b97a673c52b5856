#pragma once

#include <vector>

#include "physics/instruments/solution.hpp"
#include "physics/magnetic/conductors.hpp"

namespace volute {

/// One rank's share of each physical turn's values, pancake by pancake from the bottom.
struct TurnProfile {
  std::vector<double> radial_current;  ///< The mean over the turn's two faces, positive outward [A]
  std::vector<double> contact_loss;    ///< Half of each of its turn-to-turn contacts [W]
  std::vector<double> peak_rise;       ///< [K]
};

/// For output: the cells are worked through on the host. `first_rows` are those of first_turn_rows.
TurnProfile turn_profile(const Conductors& conductors, const Solution& solution, const std::vector<int>& first_rows);

}  // namespace volute
