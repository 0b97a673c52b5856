#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace volute::text {

constexpr std::size_t max_table_rows = 2'000'000;
constexpr std::size_t max_record_bytes = 65'536;
constexpr std::size_t max_preamble_lines = 1000;  ///< Titles, comments and header above the first row

/// A column that a table must have.
struct Column {
  std::vector<std::string> names;  ///< What a header may call it, in lower case; messages use the first
  std::string unit;
};

using Columns = std::array<Column, 2>;

struct Table {
  std::vector<std::array<double, 2>> rows;  ///< In the columns' units; at least one
  std::vector<int> lines;                   ///< Of each row
};

/// Finds two columns in decoded CSV text, whatever its separator and decimal mark, in linear time.
/// Throws InputError, starting with `name` and the line, at the first fault.
Table parse_table(std::string_view text, const std::string& name, const Columns& columns);

}  // namespace volute::text
