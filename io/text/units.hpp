#pragma once

#include <stdexcept>
#include <string_view>

namespace volute::text {

/// Why a text is not the value wanted, as a clause for the caller's message. Empty if it is just not a number.
class BadValue : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Reads "4 mm", "4mm" or "4e-3" as a finite number of `unit`s; "" is the unit of a pure number.
/// A bare number is in `bare_unit`, or without one in `unit`. Throws BadValue.
double parse_quantity(std::string_view text, std::string_view unit, std::string_view bare_unit = {});

/// Removes a conversion's rounding error, so that "147 um" and "147e-6" are the same double.
double to_15_digits(double value);

/// What follows the number that starts a text, if one does.
std::string_view unit_after_number(std::string_view text);

/// Whether `from` is a known unit of the same kind as `to`.
bool converts(std::string_view from, std::string_view to);

/// Whether the text is a number, alone or with any known unit.
bool is_quantity(std::string_view text);

}  // namespace volute::text
