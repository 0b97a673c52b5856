#pragma once

#include <set>
#include <vector>

#include "discretization/mesher/magnet_plan.hpp"

namespace volute {

/// Divides a pancake into `count` layers, its first and last turn among them. Then it cuts the turns in `resolved` and
/// `alone` out of their bundles, which adds to the count; those in `alone` stay homogenised.
std::vector<EffectiveTurn> bundle_turns(int turns, int count, const std::set<int>& resolved,
                                        const std::set<int>& alone);

}  // namespace volute
