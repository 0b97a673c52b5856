#pragma once

#include "io/results/checkpoint.hpp"
#include "src/solver/step_solver.hpp"
#include "src/solver/systems.hpp"

// A checkpoint holds the unknowns by their numbers in the whole mesh, so that any number of ranks can take them up.
// Only the root has those arrays. Every function is collective.
namespace volute {

void store_history(const History& history, const Systems& systems, Checkpoint& checkpoint);

/// Without their readings.
History load_history(Checkpoint& checkpoint, const Systems& systems, const StepSolver& solver);

/// Gives every rank the root's checkpoint, but for the unknowns.
void share_checkpoint(Checkpoint& checkpoint);

/// That of its latest state [s].
double time_of(Checkpoint& checkpoint);

}  // namespace volute
