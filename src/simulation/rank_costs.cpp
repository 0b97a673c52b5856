#include "src/simulation/rank_costs.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "src/process/memory_pages.hpp"

namespace volute {

void RankCosts::add_step(const Traffic& earlier) {
  const Traffic& now = mpi_traffic();
  in_steps_.messages += now.messages - earlier.messages;
  in_steps_.bytes += now.bytes - earlier.bytes;
  in_steps_.reductions += now.reductions - earlier.reductions;
  ++steps_;
}

std::vector<RankShare> RankCosts::by_rank(const Communicator& ranks, const Timers& timers) const {
  struct Totals {
    int cells, conductor_cells, unknowns, ghosts;
    double memory, peak_memory, busy, messages, bytes, reductions;
  };
  struct InPhase {
    int rank;
    std::array<char, 32> name;
    double busy;
  };
  const double known = mpi_traffic().reductions > 0 ? 1 : NAN, per_step = known / std::max(steps_, 1);
  std::vector<RankShare> shares;
  for (const Totals& each : ranks.concatenate(
           std::vector{Totals{share.cells, share.conductor_cells, share.unknowns, share.ghosts, resident_memory(),
                              peak_memory(), known * timers.busy(), per_step * in_steps_.messages,
                              per_step * in_steps_.bytes, per_step * in_steps_.reductions}})) {
    shares.push_back({each.cells, each.conductor_cells, each.unknowns, each.ghosts, each.memory, each.peak_memory,
                      each.busy, each.messages, each.bytes, each.reductions});
  }
  std::vector<InPhase> phases;
  for (const auto& [name, spent] : timers.totals()) {
    if (known != 1) break;
    InPhase& phase = phases.emplace_back(InPhase{ranks.rank(), {}, spent.busy});
    name.copy(phase.name.data(), phase.name.size() - 1);
  }
  for (const InPhase& phase : ranks.concatenate(phases))
    shares[phase.rank].busy_by_phase[phase.name.data()] = phase.busy;
  return shares;
}

}  // namespace volute
