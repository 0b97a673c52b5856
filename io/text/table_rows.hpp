#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/cells.hpp"
#include "io/text/stamps.hpp"

/// The rows of any table: where they start, how they write their numbers, and what to skip among them.
namespace volute::text {

constexpr std::size_t max_table_rows = 2'000'000;
constexpr std::size_t max_record_bytes = 65'536;
constexpr std::size_t max_preamble_lines = 1000;  ///< Titles, comments and header above the first row

/// A column that a table must have.
struct Column {
  std::vector<std::string> names;  ///< What a header may call it, in lower case; messages use the first
  std::string unit;
  std::vector<std::string> hints;  ///< Names that count for less
};

/// Where a table keeps the wanted columns.
struct Layout {
  struct Place {
    Column column;
    std::size_t index{};
    std::string unit;  ///< Of a bare number; empty if the header gives none
  };

  std::vector<Place> places;
  std::size_t width{};              ///< The most cells that a row may have
  bool has_gaps{};                  ///< A cell that is empty, or "--", reads as NaN
  bool has_stamps{};                ///< In the first place, which then reads as 0
  std::optional<std::size_t> date;  ///< The column that has their dates, if it is another
};

/// A table down to its first row of numbers. It refers to the text.
struct TableTop {
  std::vector<Record> preamble;
  Record first_row;
  char separator{};
  Records rest;
  int open_line{};  ///< The last, if it has no line end
};

/// Nothing if there is no row of numbers near the top. Throws InputError, starting with `name`, beyond a limit.
std::optional<TableTop> find_top(std::string_view text, const std::string& name);

/// The same, but throws InputError where there is none. `wanted` names the columns in that message.
TableTop top_of(std::string_view text, const std::string& name, const std::string& wanted);

/// What a table holds besides numbers.
struct Remarks {
  std::vector<Stamp> stamps;          ///< Of each row, if the layout has them
  std::vector<std::string> warnings;  ///< Whole messages
  bool has_unit{};                    ///< A cell of the first place has its own
};

using TakeRow = std::function<void(const std::vector<double>& values, int line)>;

/// Takes linear time. `decimal` is as in a Selection. Throws InputError, starting with `name` and the line, at the
/// first fault.
Remarks parse_rows(const TableTop& top, const std::string& name, const Layout& layout, const std::string& decimal,
                   const TakeRow& take_row);

}  // namespace volute::text
