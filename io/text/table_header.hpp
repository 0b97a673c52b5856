#pragma once

#include <string>
#include <vector>

#include "io/text/cells.hpp"
#include "io/text/table_rows.hpp"

namespace volute::text {

/// A header's cell: "Time (ms)", "t [ms]", "t/ms", "time_ms" or "time in ms".
struct Heading {
  explicit Heading(const std::string& cell);

  /// Without a unit in brackets.
  [[nodiscard]] std::string name() const;
  /// Its runs of letters.
  [[nodiscard]] std::vector<std::string> words() const;

  [[nodiscard]] bool has_name_of(const Column& column) const;
  [[nodiscard]] bool hints_at(const Column& column) const;
  [[nodiscard]] bool has_unit_of(const Column& column) const { return !unit_like(column.unit).empty(); }

  /// Its unit if that is of the kind of `like`, or else nothing. Without brackets it may be the last few words, as in
  /// "Rc uOhm cm2" or "Ic_kA_per_m".
  [[nodiscard]] std::string unit_like(const std::string& like) const;

  std::string text, unit;
  bool bracketed{};  ///< The unit is certainly meant as one, and is not just the name's last word
};

/// Those of a record above the numbers, even a comment.
Cells header_cells(const Record& record, char separator);

/// The headings of a row of units, after the names in the row above it.
Cells with_units(const Cells& names, Cells units);

/// The cells that a deck means by a name: in any letter case, and with or without their unit in brackets.
std::vector<std::size_t> columns_called(const Cells& cells, const std::string& name);

/// With their numbers, for a message.
std::string list_of_headings(const Cells& cells);

}  // namespace volute::text
