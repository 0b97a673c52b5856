#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/selection.hpp"
#include "io/text/table_rows.hpp"

namespace volute::text {

using Columns = std::array<Column, 2>;

struct Table {
  std::vector<std::array<double, 2>> rows;  ///< In the columns' units, and in the file's order; at least one
  std::vector<int> lines;                   ///< Of each row
  std::optional<Origin> origin;             ///< The first row's time stamp, if the times count from that
  bool is_bare{};                           ///< Nothing gave the first column a unit
  std::vector<std::string> warnings;        ///< Whole messages
};

/// Finds two columns in decoded CSV text, whatever its separator and decimal mark, in linear time.
/// Throws InputError, starting with `name` and the line, at the first fault.
Table parse_table(std::string_view text, const std::string& name, const Columns& columns,
                  const Selection& selection = {});

/// Seconds from 1970, where a number is too large to be anything but such a count, of s, ms, us or ns.
std::optional<double> seconds_in_epoch(double number);

/// Works out where two columns are, and in which units, from the top of a table. The second place is that of the
/// readings, before any scale. Throws InputError where it is ambiguous.
Layout find_layout(const TableTop& top, const std::string& name, const Columns& columns, const Selection& selection,
                   std::vector<std::string>& warnings);

/// Whether the header marks the column of values.
bool heads_values(const TableTop& top, const Columns& columns, const Selection& selection);

}  // namespace volute::text
