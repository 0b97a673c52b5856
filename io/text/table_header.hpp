#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "io/text/cells.hpp"
#include "io/text/table.hpp"

namespace volute::text {

/// Where a table keeps the wanted columns.
struct Layout {
  std::array<std::size_t, 2> index{};
  std::array<std::string, 2> unit;  ///< Of a bare number; empty if the header gives none
  std::size_t width{};              ///< The most cells that a row may have
};

/// Works out the layout from the records above the first row of numbers. Throws InputError where it is ambiguous.
Layout find_layout(const std::vector<Record>& preamble, const Record& first_row, char separator,
                   const std::string& name, const Columns& columns);

}  // namespace volute::text
