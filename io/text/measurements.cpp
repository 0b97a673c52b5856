#include "io/text/measurements.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>

#include <fmt/format.h>

#include "io/input_error.hpp"
#include "io/text/strings.hpp"
#include "io/text/table_header.hpp"
#include "io/text/units.hpp"

namespace volute::text {
namespace {

enum Kind { temperature, field, angle, critical_current, exponent, kinds };

constexpr const char* wanted = "temperature (K), field (T), angle (degrees), Ic (A/cm or A) and perhaps n";

/// What a heading holds. Of several columns of a kind, the highest rank counts.
struct Meaning {
  Kind kind{};
  int rank{};
  std::string unit;
  bool needs_unit{};
};

std::set<std::string> words_of(std::string name) {
  replace_all(name, "\u03b8", "theta");
  std::set<std::string> words;
  for (auto start = name.begin(); (start = std::find_if(start, name.end(), is_letter)) != name.end();) {
    const auto end = std::find_if_not(start, name.end(), is_letter);
    words.insert(lower(std::string(start, end)));
    start = end;
  }
  return words;
}

/// Names such as "b_mt" and "ic_ka_per_m" spell their units in lower case, and others in capitals.
std::string in_proper_case(const std::string& name) {
  static const std::map<std::string, std::string> units{{"a", "A"},     {"ka", "kA"},       {"ma", "mA"}, {"t", "T"},
                                                        {"mt", "mT"},   {"k", "K"},         {"mk", "mK"}, {"c", "degC"},
                                                        {"g", "gauss"}, {"kg", "kilogauss"}};
  std::string result;
  for (auto start = name.begin(); start != name.end();) {
    const auto end = is_letter(*start) ? std::find_if_not(start, name.end(), is_letter) : start + 1;
    const std::string word = lower(std::string(start, end));
    // The first word is the quantity's name.
    const auto unit = start == name.begin() ? units.end() : units.find(word);
    result += unit != units.end() ? unit->second : word;
    start = end;
  }
  replace_all(result, "\u00b0degC", "degC");
  return result;
}

std::optional<Meaning> meaning_of(const Heading& heading) {
  const std::string name =
      heading.text.substr(0, heading.bracketed ? heading.text.find_last_of("([") : std::string::npos);
  const std::set<std::string> words = words_of(name);
  const auto has = [&](const char* word) { return words.count(word) > 0; };
  const auto unit_like = [&](const char* like) {
    for (const Heading& spelling : {heading, Heading(in_proper_case(heading.text))}) {
      if (std::string unit = spelling.unit_like(like); !unit.empty()) return unit;
    }
    return heading.bracketed ? heading.unit : std::string();
  };
  const int rank = has("set") || has("nominal") ? 2 : static_cast<int>(!has("hall"));
  if (has("ic") || (has("critical") && has("current"))) {
    const std::string per_width = unit_like("A/m");
    if (converts(per_width, "A/m")) return Meaning{critical_current, 1, per_width};
    const std::string unit = unit_like("A");
    // Without a unit, a current per width may as well be in A/cm as in A/m.
    return Meaning{critical_current, 0, unit, unit.empty() && (has("w") || has("width") || has("per"))};
  }
  if (has("angle") || has("theta")) return Meaning{angle, rank, unit_like("rad").empty() ? "degree" : unit_like("rad")};
  if (has("field") || has("b")) return Meaning{field, rank, unit_like("T")};
  if (has("temperature") || has("temp") || has("t")) return Meaning{temperature, rank, unit_like("K")};
  if (has("n")) return Meaning{exponent, rank, ""};
  return std::nullopt;
}

/// Each kind's column, and after them the measured columns that stand in for gaps in set values.
struct MeasuredLayout {
  Layout layout;
  std::vector<Kind> kinds;  ///< Of each place
};

/// Empty if a column is missing.
std::optional<MeasuredLayout> layout_of(const Cells& cells, const std::string& place) {
  std::array<std::vector<std::pair<Meaning, std::size_t>>, kinds> found;  // With their cells, the best first
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (const auto meaning = meaning_of(Heading(cells[i]))) found[meaning->kind].emplace_back(*meaning, i);
  }
  if (std::any_of(found.begin(), found.begin() + exponent, [](const auto& all) { return all.empty(); }))
    return std::nullopt;
  for (auto& all : found)
    std::stable_sort(all.begin(), all.end(), [](const auto& a, const auto& b) { return a.first.rank > b.first.rank; });
  const std::array<Column, kinds> columns{
      {{{"temperature"}, "K"},
       {{"field"}, "T"},
       {{"angle"}, "rad"},
       {{"critical current"}, found[critical_current][0].first.rank > 0 ? "A/m" : "A"},
       {{"exponent n"}, ""}}};
  MeasuredLayout result{{{}, cells.size(), true}, {}};
  const auto add = [&](const Meaning& meaning, std::size_t index) {
    result.layout.places.push_back({columns[meaning.kind], index, meaning.unit});
    result.kinds.push_back(meaning.kind);
  };
  for (const auto& all : found) {
    if (all.empty()) continue;
    const auto& [meaning, index] = all[0];
    const Column& column = columns[meaning.kind];
    const std::string heading = in_quotes(cells[index]);
    if (all.size() > 1 && all[1].first.rank == meaning.rank) {
      throw InputError(fmt::format("{}: {} and {} are both columns of {}. Keep one.", place, heading,
                                   in_quotes(cells[all[1].second]), column.names[0]));
    }
    if (meaning.needs_unit)
      throw InputError(fmt::format("{}: the heading {} has no unit. Add one, such as (A/cm).", place, heading));
    if (!meaning.unit.empty() && !converts(meaning.unit, column.unit)) {
      throw InputError(
          fmt::format("{}: found {} in the heading {}; expected a unit of {} such as {}, in its own letter case.",
                      place, in_quotes(meaning.unit), heading, column.names[0], column.unit));
    }
    add(meaning, index);
  }
  for (const Kind kind : {temperature, field, angle}) {
    if (found[kind].size() < 2 || found[kind][0].first.rank < 2) continue;
    const auto& [meaning, index] = found[kind][1];
    if (meaning.unit.empty() || converts(meaning.unit, columns[kind].unit)) add(meaning, index);
  }
  return result;
}

MeasuredLayout find_columns(const std::vector<Record>& preamble, const Record& first_row, char separator,
                            const std::string& name) {
  for (auto record = preamble.rbegin(); record != preamble.rend(); ++record) {
    Cells cells = header_cells(*record, separator);
    const auto is_kelvin = [](const std::string& cell) { return cell == "K" || cell == "(K)" || cell == "[K]"; };
    if (std::any_of(cells.begin(), cells.end(), is_kelvin) && record + 1 != preamble.rend()) {
      const Cells names = header_cells(*(record + 1), separator);
      cells.resize(std::max(cells.size(), names.size()));
      cells = with_units(names, cells);
    }
    if (auto layout = layout_of(cells, fmt::format("{}:{}", name, record->line))) return *layout;
  }
  throw InputError(
      fmt::format("{}:{}: found no header above this row that names the columns of {}.", name, first_row.line, wanted));
}

}  // namespace

std::string fault_in(const Measurement& row) {
  if (!(row[temperature] >= 1 && row[temperature] <= 200))
    return fmt::format("found {} K; expected 1 to 200 K", row[temperature]);
  // A field that was set to zero may read a little below it.
  if (!(row[field] > -0.01 && row[field] <= 100)) return fmt::format("found {} T; expected 0 to 100 T", row[field]);
  if (std::abs(row[angle]) > 7)
    return fmt::format("found an angle of {:g} rad; expected at most a turn, such as 90 degrees", row[angle]);
  if (row[critical_current] < 0) return "found a negative critical current";
  if (row[critical_current] > 1e8)
    return fmt::format("found a critical current of {:g} A/m; expected at most 1e8 A/m", row[critical_current]);
  if (row[exponent] < 0 || row[exponent] > 1000)
    return fmt::format("found n = {}; expected 1 to 1000, or 0 if it is unknown", row[exponent]);
  return {};
}

MeasuredTable parse_measurements(std::string_view text, const std::string& name, double width) {
  MeasuredTable table;
  MeasuredLayout columns;
  parse_rows(
      text, name, wanted,
      [&](const std::vector<Record>& preamble, const Record& first_row, char separator) {
        columns = find_columns(preamble, first_row, separator, name);
        return columns.layout;
      },
      [&](const std::vector<double>& values, int line) {
        Measurement row{NAN, NAN, NAN, NAN, 0};
        for (std::size_t place = values.size(); place-- > 0;) {
          if (!std::isnan(values[place])) row[columns.kinds[place]] = values[place];
        }
        if (std::any_of(row.begin(), row.end(), [](double value) { return std::isnan(value); }))
          return table.gaps.push_back(line);
        if (columns.layout.places[critical_current].column.unit == "A") row[critical_current] /= width;
        if (const std::string fault = fault_in(row); !fault.empty())
          throw InputError(fmt::format("{}:{}: {}.", name, line, fault));
        table.rows.push_back(row);
      });
  if (table.rows.empty()) throw InputError(fmt::format("{}: no row has all of {}.", name, wanted));
  return table;
}

}  // namespace volute::text
