#pragma once

#include "discretization/mesher/magnet_plan.hpp"
#include "io/deck/deck.hpp"

namespace volute {

/// The deck's magnet, with the turns that its method resolves. Throws InputError if the mesh would be too large.
MagnetPlan plan_of(const deck::Deck& deck);

}  // namespace volute
