#pragma once

#include <vector>

#include "io/deck/deck.hpp"
#include "physics/magnet.hpp"

namespace volute {

/// The parts are the terminals and then each pancake; or with mesh.blocks, those in order. The contacts after the
/// terminals' are those of mesh.side_sets, one for each in order.
/// Throws InputError where the deck asks for the impossible, such as a critical current above the critical temperature.
MagnetLaws laws_of(const deck::Deck& deck);

std::vector<Defect> defects_of(const deck::Deck& deck);

}  // namespace volute
