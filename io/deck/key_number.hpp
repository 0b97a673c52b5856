#pragma once

#include <optional>
#include <string>

#include "io/deck/deck.hpp"

namespace volute::deck {

struct KeyNumber {
  double value{};
  std::string unit;  ///< SI
  bool is_count{};
};

/// What a deck holds at a dotted key, as after --set, with its defaults. Nothing unless that is one number.
std::optional<KeyNumber> number_at(Deck deck, const std::string& key);

}  // namespace volute::deck
