#pragma once

#include <cstddef>
#include <optional>

#include "io/deck/deck.hpp"

namespace volute::deck {

constexpr std::size_t max_exact_rows = 1000;  ///< More are thinned even if they have no noise

struct Thinned {
  Curve rows;
  double distance{};         ///< The greatest of a given row from them
  double least_tolerance{};  ///< Of any row
};

/// The largest size of a value.
double peak_of(const Curve& rows);

/// Linear between the rows, and held after the last. The time is not before the first.
double value_at(const Curve& rows, double time);

/// Fits few straight lines to a waveform by least squares, in O(n log n). Each passes within `tolerance` of its rows,
/// and moves by at most as much again to meet its neighbours. By default the tolerance follows the rows' local noise,
/// and a lone row may be twice as far from its line.
/// With `from_zero`, a first value that is within twice the tolerance of 0 becomes 0.
Thinned thin(const Curve& rows, std::optional<double> tolerance, bool from_zero);

}  // namespace volute::deck
