#pragma once

#include <vector>

#include "io/deck/deck.hpp"

namespace volute {

/// The deck's pancakes, with the contact resistance that gives each measured time constant. Throws InputError if none
/// can.
std::vector<deck::Pancake> with_contact_resistances(const deck::Deck& deck);

/// Of all of a pancake's contacts in series [Ohm], or infinity if one is insulated.
double radial_resistance_of(const deck::Deck& deck, const deck::Pancake& pancake);

}  // namespace volute
