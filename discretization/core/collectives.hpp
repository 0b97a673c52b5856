#pragma once

#include <vector>

namespace volute {

/// What code that knows nothing of MPI may ask of the ranks that share a magnet. All of them must make each call.
class Collectives {
 public:
  virtual ~Collectives() = default;

  /// In place, over the ranks.
  virtual void sum(double* values, int count) const = 0;
  virtual void max(double* values, int count) const = 0;

  /// Every rank's values, in the order of ranks.
  [[nodiscard]] virtual std::vector<double> concatenate(const std::vector<double>& mine) const = 0;
};

}  // namespace volute
