#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/cells.hpp"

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

/// Where a table keeps the wanted columns.
struct Layout {
  struct Place {
    Column column;
    std::size_t index{};
    std::string unit;  ///< Of a bare number; empty if the header gives none
  };

  std::vector<Place> places;
  std::size_t width{};  ///< The most cells that a row may have
  bool has_gaps{};      ///< A cell that is empty, or "--", reads as NaN
};

/// Works out the layout from the records above the first row of numbers, or throws InputError.
using FindLayout = std::function<Layout(const std::vector<Record>& preamble, const Record& first_row, char separator)>;
using TakeRow = std::function<void(const std::vector<double>& values, int line)>;

/// As parse_table, for any columns. `wanted` names them in a message.
void parse_rows(std::string_view text, const std::string& name, const std::string& wanted,
                const FindLayout& find_layout, const TakeRow& take_row);

/// As read_text_file, but refuses too many lines without holding the file in memory.
std::string read_table_file(const std::filesystem::path& file, std::size_t max_lines = max_table_rows);

/// Finds two columns in decoded CSV text, whatever its separator and decimal mark, in linear time.
/// Throws InputError, starting with `name` and the line, at the first fault.
Table parse_table(std::string_view text, const std::string& name, const Columns& columns);

}  // namespace volute::text
