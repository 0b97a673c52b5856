#pragma once

#include "io/deck/deck.hpp"
#include "src/linear/linear_method.hpp"

namespace volute {

struct ProblemSize {
  double magnetic{}, thermal{};  ///< Unknowns
};

/// What a run has to work with. Memory is in MB, and infinite where unknown.
struct Resources {
  int ranks = 1;
  double memory{};       ///< Of all nodes
  double root_memory{};  ///< Of the root's node
};

/// Collective.
Resources available_resources();

/// The peak memory that a run will take, over all ranks [MB].
double expected_memory(ProblemSize size, LinearMethod method, int ranks);

/// Fewer unknowns than the deck's mesh will have, found without making it.
ProblemSize least_size(const deck::Deck& deck);

bool fits(ProblemSize size, LinearMethod method, const Resources& resources);

/// Throws InputError, naming the keys that would shrink the run, unless it fits.
void check_fit(const deck::Deck& deck, ProblemSize size, LinearMethod method, const Resources& resources);

}  // namespace volute
