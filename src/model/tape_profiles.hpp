#pragma once

#include "io/deck/deck.hpp"
#include "physics/winding/magnet.hpp"

namespace volute {

/// Against the turn coordinate. The laws need their parts and shapes. Throws InputError.
TapeProfile profile_of(const deck::Deck& deck, const deck::AlongTape& along, const MagnetLaws& laws);

/// The stretches, as turn coordinates, where Ic is below `resolve_below` of its median, and not just by noise.
std::vector<std::array<double, 2>> dips_of(const deck::Deck& deck, const deck::AlongTape& along);

}  // namespace volute
