#include "discretization/mesher/magnet_plan.hpp"

#include <algorithm>
#include <cmath>

namespace volute {

double MagnetPlan::ring_thickness(const PancakePlan& pancake) const {
  return pancake.ends == Ends::crossovers ? std::min(pancake.pitch / strands, pancake.inner_radius / 2)
                                          : terminal_thickness;
}

std::vector<double> axial_levels(int cells, double grading) {
  const int middle = (cells - 1) / 2;
  std::vector<double> levels{0};
  for (int k = 0; k < cells; ++k) {
    const double from_edge = std::min(k, cells - 1 - k);
    levels.push_back(levels.back() + (middle > 0 ? std::pow(grading, from_edge / middle) : 1));
  }
  const double total = levels.back();
  for (double& level : levels) level /= total;
  return levels;
}

}  // namespace volute
