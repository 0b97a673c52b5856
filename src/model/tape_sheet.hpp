#pragma once

#include "io/analysis/sheet.hpp"
#include "io/deck/deck.hpp"

namespace volute {

/// What the model believes of each tape in use, beside the deck's measurements and the magnet's load line.
struct TapeSheet {
  /// Throws InputError if the deck has no tape, or its laws are impossible.
  explicit TapeSheet(const deck::Deck& deck);

  analysis::Sheet sheet;
  std::string csv;  ///< Every point of its plots
};

}  // namespace volute
