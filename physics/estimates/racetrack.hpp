#pragma once

#include "physics/estimates/uniform_current.hpp"

// What straight sides add to the estimates for round pancakes: a sum over filaments, less the same sum without them.
namespace volute {

/// [H]
double mutual_from_straights(const PancakeShape& a, const PancakeShape& b, double straight_length);

/// At the origin [T/A].
double field_from_straights(const PancakeShape& pancake, double straight_length);

}  // namespace volute
