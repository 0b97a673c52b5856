#pragma once

#include "discretization/parallel/communicator.hpp"
#include "io/results/summary.hpp"
#include "src/process/timers.hpp"

namespace volute {

/// What a run has cost one rank, since it began or was resumed.
class RankCosts {
 public:
  RankShare share;  ///< With its cells and unknowns

  /// Given the traffic before that step.
  void add_step(const Traffic& earlier);

  /// Collective.
  [[nodiscard]] std::vector<RankShare> by_rank(const Communicator& ranks, const Timers& timers) const;

 private:
  Traffic in_steps_;
  int steps_ = 0;
};

}  // namespace volute
