#pragma once

#include "io/results/checkpoint.hpp"
#include "src/solver/state.hpp"

namespace volute {

/// All that a run has by branch.
void store_circuit(const RunState& run, Checkpoint& checkpoint);

/// Into a run that has its steps' other numbers. Before format 4 there was only the single loop.
void restore_circuit(const Checkpoint& checkpoint, RunState& run);

}  // namespace volute
