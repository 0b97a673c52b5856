#pragma once

#include <algorithm>

#include "discretization/mesh/roles.hpp"
#include "io/deck/deck.hpp"

// What a deck's own magnet has beside its windings. Its parts are the rings, and then each pancake, plate and overband.
namespace volute {

/// Whether any pancake has.
inline bool has_terminals(const deck::Deck& deck, deck::TerminalKind kind) {
  return std::any_of(deck.pancakes.begin(), deck.pancakes.end(),
                     [&](const deck::Pancake& pancake) { return pancake.terminals == kind; });
}

inline bool has_rings(const deck::Deck& deck) {
  return has_terminals(deck, deck::TerminalKind::ring) || has_terminals(deck, deck::TerminalKind::slit);
}

/// Among the first `count` pancakes.
inline int overbands_in(const deck::Deck& deck, std::size_t count) {
  return static_cast<int>(std::count_if(deck.pancakes.data(), deck.pancakes.data() + count,
                                        [](const deck::Pancake& pancake) { return pancake.overband.has_value(); }));
}

/// Of a plate, or of a pancake's overband, by its number from 1.
inline int part_of(const deck::Deck& deck, Fitting fitting, int number) {
  return static_cast<int>(deck.pancakes.size()) +
         (fitting == Fitting::plate ? number : static_cast<int>(deck.plates.size()) + overbands_in(deck, number));
}

/// The mesh needs air on both sides of a plate. One that would leave too little is made thinner, and denser [m].
inline double meshed_thickness(const deck::Deck& deck, const deck::PlacedPlate& plate) {
  if (plate.lower == 0 || plate.upper == 0) return plate.thickness;
  const deck::Pancake& below = deck.pancakes[plate.lower - 1];
  return std::min(plate.thickness, 0.9 * (deck.pancakes[plate.upper - 1].bottom - below.bottom - below.width));
}

}  // namespace volute
