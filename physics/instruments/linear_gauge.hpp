#pragma once

#include <map>
#include <vector>

#include "discretization/fem/magnetic_field.hpp"

namespace volute {

/// One rank's share of a reading that is a weighted sum of some unknowns and ports' currents.
class LinearGauge {
 public:
  LinearGauge() = default;
  /// By unknown, or port's term.
  explicit LinearGauge(const std::map<int, double>& weights);

  [[nodiscard]] double operator()(const MagneticField& h) const;

 private:
  Array<int> unknowns_;
  Vector weights_;
};

}  // namespace volute
