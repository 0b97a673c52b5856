#include "io/text/measurements.hpp"

#include <algorithm>
#include <cmath>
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

/// Names such as "applied_field_t" and "ic_a_per_m" spell their units in lower case.
std::string unit_in_name(const Heading& heading) {
  const std::string name = lower(heading.text);
  for (const auto& [ending, unit] : {std::pair<std::string, std::string>{"a_per_mm", "A/mm"},
                                     {"a_per_cm", "A/cm"},
                                     {"a_per_m", "A/m"},
                                     {"a/mm", "A/mm"},
                                     {"a/cm", "A/cm"},
                                     {"a/m", "A/m"},
                                     {"_mt", "mT"},
                                     {"/mt", "mT"},
                                     {" mt", "mT"},
                                     {"rad", "rad"}}) {
    if (name.size() > ending.size() && name.substr(name.size() - ending.size()) == ending) return unit;
  }
  return heading.unit == "kA" ? "kA" : "";
}

std::optional<Meaning> meaning_of(const Heading& heading) {
  const std::string unit = heading.bracketed ? heading.unit : unit_in_name(heading);
  const std::string name =
      heading.text.substr(0, heading.bracketed ? heading.text.find_last_of("([") : std::string::npos);
  const std::set<std::string> words = words_of(name);
  const auto has = [&](const char* word) { return words.count(word) > 0; };
  const int rank = has("set") || has("nominal") ? 2 : static_cast<int>(!has("hall"));
  if (has("ic") || (has("critical") && has("current")))
    return Meaning{critical_current, static_cast<int>(converts(unit, "A/m")), unit};
  if (has("angle") || has("theta")) return Meaning{angle, rank, unit.empty() ? "degree" : unit};
  if (has("field") || has("b")) return Meaning{field, rank, unit};
  if (has("temperature") || has("temp") || has("t")) return Meaning{temperature, rank, unit};
  if (has("n")) return Meaning{exponent, rank, ""};
  return std::nullopt;
}

/// Its places are in the order of Kind. Empty if a column is missing.
std::optional<Layout> layout_of(const Cells& cells, const std::string& place) {
  std::array<std::optional<Meaning>, kinds> best;
  std::array<std::size_t, kinds> index{};
  std::array<bool, kinds> tied{};
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const auto meaning = meaning_of(Heading(cells[i]));
    if (!meaning) continue;
    std::optional<Meaning>& held = best[meaning->kind];
    if (held && held->rank > meaning->rank) continue;
    tied[meaning->kind] = held && held->rank == meaning->rank;
    held = meaning;
    index[meaning->kind] = i;
  }
  if (!std::all_of(best.begin(), best.begin() + exponent, [](const auto& one) { return one.has_value(); }))
    return std::nullopt;
  const std::array<Column, kinds> columns{{{{"temperature"}, "K"},
                                           {{"field"}, "T"},
                                           {{"angle"}, "rad"},
                                           {{"critical current"}, best[critical_current]->rank > 0 ? "A/m" : "A"},
                                           {{"exponent n"}, ""}}};
  Layout layout{{}, cells.size(), true};
  for (int kind = 0; kind < kinds && best[kind]; ++kind) {
    const Column& column = columns[kind];
    const std::string &unit = best[kind]->unit, heading = in_quotes(cells[index[kind]]);
    if (tied[kind])
      throw InputError(fmt::format("{}: {} is not the only column of {}. Keep one.", place, heading, column.names[0]));
    if (!unit.empty() && !converts(unit, column.unit)) {
      throw InputError(
          fmt::format("{}: found {} in the heading {}; expected a unit of {} such as {}, in its own letter case.",
                      place, in_quotes(unit), heading, column.names[0], column.unit));
    }
    layout.places.push_back({column, index[kind], unit});
  }
  return layout;
}

Layout find_columns(const std::vector<Record>& preamble, const Record& first_row, char separator,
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
  if (row[exponent] < 0 || row[exponent] > 1000)
    return fmt::format("found n = {}; expected at most 1000, or 0 if it is unknown", row[exponent]);
  return {};
}

std::vector<Measurement> parse_measurements(std::string_view text, const std::string& name, double width) {
  std::vector<Measurement> rows;
  bool per_width = false;
  parse_rows(
      text, name, wanted,
      [&](const std::vector<Record>& preamble, const Record& first_row, char separator) {
        Layout layout = find_columns(preamble, first_row, separator, name);
        per_width = layout.places[critical_current].column.unit != "A";
        return layout;
      },
      [&](const std::vector<double>& values, int line) {
        if (std::any_of(values.begin(), values.begin() + exponent, [](double value) { return std::isnan(value); }))
          return;
        Measurement& row = rows.emplace_back();
        std::copy(values.begin(), values.end(), row.begin());
        if (std::isnan(row[exponent])) row[exponent] = 0;
        if (!per_width) row[critical_current] /= width;
        if (const std::string fault = fault_in(row); !fault.empty())
          throw InputError(fmt::format("{}:{}: {}.", name, line, fault));
      });
  if (rows.empty()) throw InputError(fmt::format("{}: no row has all of {}.", name, wanted));
  return rows;
}

}  // namespace volute::text
