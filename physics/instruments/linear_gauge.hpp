#pragma once

#include <map>
#include <vector>

#include "discretization/core/views.hpp"
#include "discretization/fem/subdomain.hpp"

namespace volute {

/// One rank's share of a reading that is a weighted sum of some unknowns and of the prescribed value.
class LinearGauge {
 public:
  LinearGauge() = default;
  /// By unknown, of which `prescribed` may be one.
  explicit LinearGauge(const std::map<int, double>& weights);

  [[nodiscard]] double operator()(const Vector& x, double prescribed_value) const;

 private:
  Array<int> unknowns_;
  Vector weights_;
};

}  // namespace volute
