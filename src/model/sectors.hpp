#pragma once

#include <optional>

#include "discretization/mesher/magnet_plan.hpp"
#include "io/deck/deck.hpp"

namespace volute {

/// Gives a plan that has its pancakes their joints, and the planes that the deck lists or implies. `seam` is that of an
/// earlier mesh of the same run [turns]. Throws InputError.
void lay_out_sectors(const deck::Deck& deck, MagnetPlan& plan, std::optional<double> seam);

/// Of equal sectors; 0 for a list, and where they follow the solution.
int sector_count(const deck::Deck& deck);

/// Where a turn coordinate of a pancake, from 1, lies on the sweep's path [turns]. In the seam, at one of its ends.
double place_on_path(const MagnetPlan& plan, double seam, int pancake, double turn);

/// The length of a joint at a radius, as if the magnet were round [turns].
double joint_turns(const deck::Deck& deck, double radius);

/// The length that joints have where the deck gives none [turns].
double default_joint(const deck::Deck& deck);

}  // namespace volute
