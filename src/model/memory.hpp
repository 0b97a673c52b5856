#pragma once

#include <string>

#include "io/deck/deck.hpp"
#include "src/linear/linear_method.hpp"
#include "src/model/resources.hpp"

namespace volute {

struct ProblemSize {
  double magnetic{}, thermal{};  ///< Unknowns
};

/// The peak memory that a run will take, over all ranks [MB].
double expected_memory(ProblemSize size, LinearMethod method, int ranks);

bool fits(ProblemSize size, LinearMethod method, const Resources& resources);

/// Of a deck that makes its own mesh, as advice that names its keys.
std::string ways_to_shrink(const deck::Deck& deck);

/// Throws InputError, naming the keys that would shrink the run, unless it fits.
void check_fit(const deck::Deck& deck, ProblemSize size, LinearMethod method, const Resources& resources);

}  // namespace volute
