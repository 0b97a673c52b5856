#pragma once

#include <string>

#include "io/deck/key.hpp"
#include "io/text/table.hpp"

namespace volute::deck {

/// Reverses a table that falls throughout, and parts the rows that share an x, with a warning. A table in any other
/// order stays as it is.
void put_in_order(text::Table& table, const Quantity& x, const std::string& name);

/// Adds to each row's x, and removes the sum's rounding error.
void shift(Curve& rows, double by);

}  // namespace volute::deck
