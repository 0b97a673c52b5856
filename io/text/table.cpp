#include "io/text/table.hpp"

#include <cmath>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/text/strings.hpp"
#include "io/text/units.hpp"

namespace volute::text {
namespace {

void count_from_first_stamp(Table& table, std::vector<Stamp> stamps, const std::string& unit, const std::string& name) {
  for (std::size_t i = 0; i < stamps.size(); ++i) {
    if (!stamps[i].may_be_minutes) continue;
    const double last_part = unit.empty() ? 0 : parse_quantity("1", "s", unit);
    if (last_part == 0) {
      throw InputError(
          fmt::format("{}:{}: this time may be hours and minutes, or minutes and seconds. Give the unit of its last "
                      "part beside the file's name, with time_unit: min or time_unit: s.",
                      name, table.lines[i]));
    }
    if (last_part < 60) stamps[i].seconds /= 60;
  }
  const Timeline line = timeline_of(stamps);
  table.origin = line.origin;
  for (std::size_t i = 0; i < stamps.size(); ++i) table.rows[i][0] = line.times[i];
}

void count_from_epoch(Table& table) {
  const double first = table.rows[0][0];
  const auto seconds = seconds_in_epoch(first);
  if (!seconds) return;
  const double per_second = std::round(first / *seconds);
  table.origin = {*seconds, true};
  // A double holds such a time to a quarter of a microsecond.
  for (auto& row : table.rows) row[0] = std::round((row[0] - first) / per_second * 1e6) / 1e6;
}

}  // namespace

std::optional<double> seconds_in_epoch(double number) {
  // From 1989 on. LabVIEW's seconds from 1904, and a spreadsheet's days from 1900, come within this too.
  for (const double per_second : {1.0, 1e3, 1e6, 1e9}) {
    if (number >= 6e8 * per_second && number < 6e9 * per_second) return number / per_second;
  }
  return std::nullopt;
}

Table parse_table(std::string_view text, const std::string& name, const Columns& columns, const Selection& selection) {
  const auto describe = [](const Column& c) { return c.unit.empty() ? c.names[0] : c.names[0] + " (" + c.unit + ")"; };
  const Scaling scaling = scaling_of(selection, columns[1].unit);
  const TableTop top = top_of(text, name, describe(columns[0]) + " and " + describe(columns[1]));
  Table table;
  const Layout layout = find_layout(top, name, columns, selection, table.warnings);
  Remarks remarks = parse_rows(top, name, layout, selection.decimal, [&](const std::vector<double>& values, int line) {
    table.rows.push_back({values[0], scaling(values[1])});
    table.lines.push_back(line);
    if (!std::isfinite(table.rows.back()[1]))
      throw InputError(fmt::format("{}:{}: with its scale, this is beyond the range of a number.", name, line));
  });
  if (table.rows.empty()) throw InputError(fmt::format("{}: found no row of {}.", name, describe(columns[0])));
  table.warnings.insert(table.warnings.end(), remarks.warnings.begin(), remarks.warnings.end());
  if (layout.has_stamps) {
    count_from_first_stamp(table, std::move(remarks.stamps), layout.places[0].unit, name);
  } else if (columns[0].unit == "s") {
    count_from_epoch(table);
  }
  table.is_bare = !table.origin && !remarks.has_unit && layout.places[0].unit.empty();
  return table;
}

}  // namespace volute::text
