#pragma once

#include <string>
#include <vector>

#include "io/deck/deck.hpp"

namespace volute {

/// A material that a deck uses, with the temperatures that its data cover.
struct MaterialUse {
  std::string name;
  double coldest{}, warmest{};  ///< [K]
  bool is_own{};                ///< One of the deck's, whose rows are held beyond their ends
  std::vector<int> parts;       ///< As in MagnetLaws
  std::vector<int> pancakes;    ///< From 0
  bool in_cold_mass{};
};

std::vector<MaterialUse> materials_in(const deck::Deck& deck);

}  // namespace volute
