#pragma once

#include <string>
#include <vector>

#include "io/text/cells.hpp"
#include "io/text/table.hpp"

namespace volute::text {

/// A header's cell: "Time (ms)", "t [ms]", "t/ms", "time_ms" or "time in ms".
struct Heading {
  explicit Heading(const std::string& cell);

  [[nodiscard]] bool has_name_of(const Column& column) const;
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

/// Works out the layout of two columns from the records above the first row of numbers. Throws InputError where it is
/// ambiguous.
Layout find_layout(const std::vector<Record>& preamble, const Record& first_row, char separator,
                   const std::string& name, const Columns& columns);

}  // namespace volute::text
