#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/selection.hpp"
#include "io/text/table_rows.hpp"

namespace volute::text {

/// Temperature [K], field [T], angle from the tape's normal [rad], Ic per width [A/m], and n, which is 0 if unknown.
using Measurement = std::array<double, 5>;

/// Under which a critical current is measured.
struct Condition {
  const char *key, *unit, *example;
};

/// In the order of a Measurement.
constexpr std::array<Condition, 3> conditions{
    {{"temperature", "K", "65 K"}, {"field", "T", "0 T"}, {"angle", "rad", "90 degrees"}}};

/// The "65 K" of "Sample A measured at 65 K", for the unit K. Nothing if the titles have no such value, or several.
std::optional<std::string> condition_in(std::string_view titles, const std::string& unit);

struct MeasuredTable {
  std::vector<Measurement> rows;
  std::vector<int> gaps;              ///< The lines that were left out, for a gap in any column but n
  std::vector<std::string> warnings;  ///< Whole messages
};

/// Reads a table of measured critical currents by its headings. Set values count before measured ones, since they form
/// a grid, except where they have a gap. A column of Ic in amperes is that of a tape `width` wide. A temperature,
/// field or angle with no column is that of the selection, or else of the titles or the sheet's name. Throws
/// InputError.
MeasuredTable parse_measurements(std::string_view text, const std::string& name, double width,
                                 const Selection& selection = {}, const std::string& sheet = {});

/// Whether the header has a column of critical currents, beside one of temperature, field or angle.
bool heads_measurements(const TableTop& top, const Selection& selection);

/// What is wrong with a measurement, or nothing.
std::string fault_in(const Measurement& row);

}  // namespace volute::text
