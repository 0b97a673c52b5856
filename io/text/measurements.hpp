#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace volute::text {

/// Temperature [K], field [T], angle from the tape's normal [rad], Ic per width [A/m], and n, which is 0 if unknown.
using Measurement = std::array<double, 5>;

/// Reads a table of measured critical currents by its headings. Set values count before measured ones, since they form
/// a grid. A column of Ic in amperes is that of a tape `width` wide. Rows with gaps are left out. Throws InputError.
std::vector<Measurement> parse_measurements(std::string_view text, const std::string& name, double width);

/// What is wrong with a measurement, or nothing.
std::string fault_in(const Measurement& row);

}  // namespace volute::text
