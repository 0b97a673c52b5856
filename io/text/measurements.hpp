#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace volute::text {

/// Temperature [K], field [T], angle from the tape's normal [rad], Ic per width [A/m], and n, which is 0 if unknown.
using Measurement = std::array<double, 5>;

struct MeasuredTable {
  std::vector<Measurement> rows;
  std::vector<int> gaps;  ///< The lines that were left out, for a gap in any column but n
};

/// Reads a table of measured critical currents by its headings. Set values count before measured ones, since they form
/// a grid, except where they have a gap. A column of Ic in amperes is that of a tape `width` wide. Throws InputError.
MeasuredTable parse_measurements(std::string_view text, const std::string& name, double width);

/// What is wrong with a measurement, or nothing.
std::string fault_in(const Measurement& row);

}  // namespace volute::text
