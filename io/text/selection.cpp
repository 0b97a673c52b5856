#include "io/text/selection.hpp"

#include <cmath>

#include <fmt/format.h>

#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"
#include "io/text/units.hpp"

namespace volute::text {
namespace {

void read_scale(std::string scale, const std::string& unit, Scaling& scaling) {
  replace_all(scale, " per ", "/");
  const std::string_view given = unit_after_number(scale);
  scaling.has_unit = !given.empty() && !converts(given, "");
  if (!scaling.has_unit || converts(given, unit)) {
    scaling.factor = parse_quantity(scale, scaling.has_unit ? unit : "");
    if (scaling.has_unit) scaling.reading_unit.clear();
    return;
  }
  const std::size_t slash = scale.rfind('/');
  if (slash == std::string::npos) throw BadValue("");
  std::string divisor(trim(scale.substr(slash + 1)));
  if (!is_quantity(divisor)) divisor.insert(0, "1 ");
  scaling.reading_unit = unit_after_number(divisor);
  if (!is_quantity(divisor)) throw BadValue("");
  scaling.factor = parse_quantity(scale.substr(0, slash), unit) / parse_quantity(divisor, scaling.reading_unit);
}

}  // namespace

double Scaling::operator()(double reading) const {
  return factor == 1 && offset == 0 ? reading : to_15_digits(factor * reading + offset) + 0.0;
}

Scaling scaling_of(const Selection& selection, const std::string& unit) {
  Scaling scaling{1, 0, unit, !selection.scale.empty()};
  try {
    if (scaling.is_given) read_scale(selection.scale, unit, scaling);
    if (scaling.factor == 0 || !std::isfinite(scaling.factor)) throw BadValue("");
  } catch (const BadValue&) {
    throw BadValue(fmt::format("found {} for the scale; expected a number other than 0{}", in_quotes(selection.scale),
                               unit.empty() ? "" : fmt::format(", bare or with a unit such as {0} or {0}/V", unit)));
  }
  if (selection.offset.empty()) return scaling;
  try {
    const std::string_view given = unit_after_number(selection.offset);
    scaling.offset = given.empty() || converts(given, unit)
                         ? parse_quantity(selection.offset, unit)
                         : scaling.factor * parse_quantity(selection.offset, scaling.reading_unit);
  } catch (const BadValue&) {
    throw BadValue(fmt::format("found {} for the offset; expected a number{}", in_quotes(selection.offset),
                               unit.empty() ? "" : " in " + unit + ", or in the unit by which the scale divides"));
  }
  return scaling;
}

std::size_t ordinal_of(const std::string& text) { return number_in<std::size_t>(text).value_or(0); }

}  // namespace volute::text
