#pragma once

#include <array>
#include <string>

namespace volute::text {

/// What a deck says of a table beside its file's name, as it was typed. What it leaves out is empty.
struct Selection {
  std::string sheet, time, column;  ///< Each a name, or a number from 1
  std::string scale, offset, time_unit;
  std::string decimal;                    ///< "point" or "comma"
  std::array<std::string, 3> conditions;  ///< The temperature, field and angle of critical currents with no such column
};

/// value = factor * reading + offset
struct Scaling {
  double factor{1}, offset{};
  std::string reading_unit;  ///< The value's own, unless the scale divides by another. Empty for the bare number
  bool is_given{}, has_unit{};

  double operator()(double reading) const;
};

/// For values in `unit`. A scale may be "-1", "1 kA", "100 A/V" or "500 A / 50 mV". Throws BadValue, with a whole
/// clause.
Scaling scaling_of(const Selection& selection, const std::string& unit);

/// The number from 1 that a text is, or 0.
std::size_t ordinal_of(const std::string& text);

}  // namespace volute::text
