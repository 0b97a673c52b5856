#include "io/deck/table_files.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "io/deck/limits.hpp"
#include "io/text/strings.hpp"
#include "io/text/table.hpp"
#include "io/text/units.hpp"
#include "io/workbook/table_file.hpp"

namespace volute::deck {
namespace {

/// A header may use the quantity's name or its symbol.
text::Column column_of(const Quantity& quantity) {
  text::Column column{{quantity.unit.empty() ? "factor" : quantity.noun}, quantity.unit};
  const auto add = [&](const char* unit, std::initializer_list<std::string> names, std::vector<std::string> hints) {
    if (quantity.unit != unit) return;
    column.names.insert(column.names.end(), names);
    column.hints = std::move(hints);
  };
  add("", {"ratio"}, {});
  add("Ohm m2", {"contact", "resistance", "rc", "r"}, {"rc"});
  add("s", {"t"}, {"time", "timestamp", "elapsed", "epoch", "unix", "seconds", "zeit", "temps"});
  add("A", {"i", "ic", "critical"}, {"current", "ic", "amps", "strom", "courant"});
  add("m", {"length", "distance", "pos", "x"}, {"position"});
  add("K", {"temp", "t"}, {"temperature", "temperatur"});
  add("W", {"capacity", "load", "cooling", "q"}, {"power", "load", "capacity"});
  add("T", {"field", "flux", "b"}, {"field", "bz", "feld", "champ"});
  return column;
}

/// The time of a log, as it now counts, that the deck takes for t = 0.
double zero_of(const text::Table& table, const std::string& given, const std::string& bare_unit) {
  if (text::lower(given) == "first") return table.rows[0][0];
  const auto stamp = text::parse_stamp(given);
  if (stamp && table.origin && !stamp->may_be_minutes) return text::timeline_of({*stamp}).origin.since(*table.origin);
  try {
    const double time = text::parse_quantity(given, "s", bare_unit);
    const auto seconds = text::seconds_in_epoch(time);
    if (seconds && table.origin) return text::Origin{*seconds, true}.since(*table.origin);
    return table.origin ? table.rows[0][0] + time : time;
  } catch (const text::BadValue&) {
    throw text::BadValue(fmt::format("found {} for time_zero; expected first, or a time such as 5 s{}",
                                     text::in_quotes(given), table.origin ? " or 14:03:07" : ""));
  }
}

}  // namespace

std::vector<FileKey> file_keys(TableKind kind, TableFile& file) {
  const bool log = kind == TableKind::log, curve = log || kind == TableKind::curve;
  const bool measured = kind == TableKind::measurements, table = curve || measured;
  text::Selection& s = file.selection;
  std::vector<FileKey> keys{
      {"file", true, nullptr, "The file's name"},
      {"sheet", table, &s.sheet, "A workbook's sheet, by its name or its number from 1"},
      {"time", curve, &s.time,
       "The column of times, by its heading or its number from 1. In other tables, that of the positions or "
       "temperatures"},
      {"column", table, &s.column, "The column of values, by its heading or its number from 1"},
      {"scale", table, &s.scale, "Multiplies the values. It may have a unit: `-1`, `1 kA`, `100 A/V`, `500 A / 50 mV`"},
      {"offset", table, &s.offset,
       "Is added after the scale; or before it, if it is in the column's own unit, such as `2 mV`"},
      {"decimal", table, &s.decimal, "The decimal mark, `point` or `comma`, where the file leaves it in doubt"},
      {"time_unit", curve, &s.time_unit, "The unit of the column `time`, such as `ms`, or `mm` for positions"},
      {"time_zero", log, &file.time_zero,
       "The log's time at which the run starts: `first` for its first row, a time, or a time stamp. In a log of "
       "stamps, a time counts from the first"},
      {"temperature", measured, &s.conditions.at(0), "Of measured critical currents that have no such column"},
      {"field", measured, &s.conditions.at(1), "The same for the field"},
      {"angle", measured, &s.conditions.at(2), "The same for its angle"}};
  keys.erase(std::remove_if(keys.begin(), keys.end(), [](const FileKey& key) { return !key.applies; }), keys.end());
  return keys;
}

const Node* read_file_keys(const Node& map, const std::string& path, TableKind kind, TableFile& table,
                           Findings& findings) {
  const std::vector<FileKey> keys = file_keys(kind, table);
  const std::vector<std::string> names = names_of(keys);
  const std::size_t faults = findings.count();
  std::set<std::string> seen;
  for (const Node& entry : map.children) {
    const auto refuse = [&](const std::string& message) {
      findings.error(child_path(path, entry.name), entry.origin, message);
    };
    const auto key = std::find_if(keys.begin(), keys.end(), [&](const FileKey& k) { return k.name == entry.name; });
    if (key == keys.end()) {
      const auto guess = text::nearest(entry.name, names);
      refuse("unknown key. " + (guess ? "Did you mean \"" + *guess + "\"?"
                                      : "The keys of this file are " + text::join(names, "and") + "."));
    } else if (!seen.insert(entry.name).second) {
      refuse("is given twice. Keep one.");
    } else if (entry.kind == Node::Kind::list || entry.kind == Node::Kind::map) {
      refuse(fmt::format("found {}; expected a single value, in quotes if it has brackets.", entry.describe()));
    } else if (key->value != nullptr) {
      *key->value = text::trim(entry.text);
    }
  }
  std::string& decimal = table.selection.decimal;
  decimal = text::lower(decimal);
  if (!decimal.empty() && decimal != "point" && decimal != "comma")
    findings.error(path + ".decimal", fmt::format("found {}; expected point or comma.", text::in_quotes(decimal)));
  if (findings.count() > faults) return nullptr;
  if (map.find("file") == nullptr) findings.error(path + ".file", "is missing; expected a file's name.");
  return map.find("file");
}

NamedTable read_curve(const TableFile& file, const Quantity& x, const Quantity& value) {
  const text::Columns columns{column_of(x), column_of(value)};
  const text::Selection& selection = file.selection;
  const text::TableText source = text::read_table_file(
      file.path, selection.sheet, [&](const text::TableTop& top) { return heads_values(top, columns, selection); });
  text::Table table = text::parse_table(source.text, source.name, columns, selection);
  table.warnings.insert(table.warnings.begin(), source.warnings.begin(), source.warnings.end());
  put_in_order(table, x, source.name);
  if (!file.time_zero.empty()) shift(table.rows, -zero_of(table, file.time_zero, selection.time_unit));
  return {std::move(table), source.name};
}

text::MeasuredTable read_measured(const TableFile& file, double tape_width) {
  const text::Selection& selection = file.selection;
  const text::TableText source = text::read_table_file(
      file.path, selection.sheet, [&](const text::TableTop& top) { return heads_measurements(top, selection); },
      max_measurements);
  text::MeasuredTable table = text::parse_measurements(source.text, source.name, tape_width, selection, source.sheet);
  table.warnings.insert(table.warnings.begin(), source.warnings.begin(), source.warnings.end());
  if (const auto& gaps = table.gaps; !gaps.empty()) {
    table.warnings.push_back(
        fmt::format("{}:{}: left out this row{}, for a gap in the temperature, field, angle or Ic.", source.name,
                    gaps[0], gaps.size() > 1 ? fmt::format(" and {} more", gaps.size() - 1) : ""));
  }
  return table;
}

}  // namespace volute::deck
