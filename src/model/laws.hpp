#pragma once

#include <vector>

#include "io/deck/deck.hpp"
#include "physics/winding/magnet.hpp"

namespace volute {

Material material_of(const deck::Deck& deck, const deck::MaterialChoice& choice);

/// With its co-wound strip.
Solid tape_of(const deck::Deck& deck, const deck::Winding& winding);

/// The parts are the terminals and then each pancake; or with mesh.blocks, those in order. The own contacts are those
/// of mesh.side_sets, one for each in order.
/// Throws InputError where the deck asks for the impossible, such as a critical current above the critical temperature.
MagnetLaws laws_of(const deck::Deck& deck);

/// The deck's, and then the deep dips of its tapes. Those take nothing from Jc themselves: they only cut the cells.
std::vector<Defect> defects_of(const deck::Deck& deck);

/// The surfaces that name the cryocooler.
SideKind cooler_sides(const deck::Cooling& cooling);

std::vector<Heater> heaters_of(const deck::Deck& deck);

}  // namespace volute
