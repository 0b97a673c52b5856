#pragma once

#include <vector>

#include "discretization/core/collectives.hpp"
#include "discretization/core/views.hpp"
#include "discretization/fem/subdomain.hpp"

namespace volute {

/// Above the initial temperature [K].
struct RiseRange {
  double least{}, most{};
};

/// Finds the coldest and the warmest node of each part of a magnet. Both are taken as 0 at the nearest.
class PartTemperatures {
 public:
  PartTemperatures(const Subdomain& subdomain, std::size_t parts);

  /// On every rank. The rise needs its ghosts filled.
  [[nodiscard]] std::vector<RiseRange> of(const Vector& rise, const Collectives& ranks) const;

 private:
  std::vector<std::vector<int>> unknowns_;  ///< By part
};

}  // namespace volute
