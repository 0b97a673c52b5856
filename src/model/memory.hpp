#pragma once

#include "io/deck/deck.hpp"
#include "src/linear/linear_solver.hpp"

namespace volute {

struct ProblemSize {
  double magnetic{}, thermal{};  ///< Unknowns
};

/// The peak memory that a run will take, over all ranks [MB].
double expected_memory(ProblemSize size, LinearMethod method, int ranks);

/// Fewer unknowns than the deck's mesh will have, found without making it.
ProblemSize least_size(const deck::Deck& deck);

/// What this process's node can give, within its control group's limit [MB]. Infinite where that is unknown.
double node_memory();

/// Throws InputError, naming the keys that would shrink the run, if it needs more than `available` [MB].
void check_fit(const deck::Deck& deck, ProblemSize size, LinearMethod method, int ranks, double available);

}  // namespace volute
