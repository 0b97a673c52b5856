#pragma once

#include "physics/estimates/uniform_current.hpp"

// What a racetrack or a path adds to the estimates for round pancakes: a sum over filaments, less that for round ones.
namespace volute {

/// [H]
double mutual_from_outline(const PancakeShape& a, const PancakeShape& b, const MagnetShape& shape);

/// At the origin [T/A].
double field_from_outline(const PancakeShape& pancake, const MagnetShape& shape);

}  // namespace volute
