#pragma once

#include "io/deck/deck.hpp"
#include "io/results/series.hpp"
#include "src/solver/state.hpp"

namespace volute {

/// A state as a row of series.csv, with the columns that the deck asks for.
SeriesRow series_row(const deck::Deck& deck, const State& state);

/// As a column has it. Where all of the tape lies in defects, none has a margin.
inline double margin_or_none(const Trough& margin) { return std::isfinite(margin.value) ? margin.value : -1; }

/// Their names, which the deck alone decides.
std::vector<std::string> series_columns(const deck::Deck& deck);

}  // namespace volute
