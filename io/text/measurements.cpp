#include "io/text/measurements.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>

#include <fmt/format.h>

#include "io/files/errors.hpp"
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
  for (const std::string& word : Heading(name).words()) words.insert(lower(word));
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

/// `is_chosen` says that the deck named it for the critical current.
std::optional<Meaning> meaning_of(const Heading& heading, bool is_chosen) {
  const std::set<std::string> words = words_of(heading.name());
  const auto has = [&](const char* word) { return words.count(word) > 0; };
  const auto unit_like = [&](const char* like) {
    for (const Heading& spelling : {heading, Heading(in_proper_case(heading.text))}) {
      if (std::string unit = spelling.unit_like(like); !unit.empty()) return unit;
    }
    return heading.bracketed ? heading.unit : std::string();
  };
  const int rank = has("set") || has("nominal") ? 2 : static_cast<int>(!has("hall"));
  if (is_chosen || has("ic") || (has("critical") && has("current"))) {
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

/// Of each kind, the meanings with their cells, the best first.
using Candidates = std::array<std::vector<std::pair<Meaning, std::size_t>>, kinds>;

struct Header {
  Cells cells;
  int line{};
  Candidates found;

  /// Of temperature, field and angle.
  [[nodiscard]] long conditions() const {
    return std::count_if(found.begin(), found.begin() + critical_current, [](const auto& all) { return !all.empty(); });
  }
};

Candidates candidates_in(const Cells& cells, const std::string& chosen) {
  const std::size_t number = ordinal_of(chosen);
  const auto called = number > 0 ? std::vector{number - 1} : columns_called(cells, chosen);
  Candidates found;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const bool is_chosen = !chosen.empty() && std::count(called.begin(), called.end(), i) > 0;
    const auto meaning = meaning_of(Heading(cells[i]), is_chosen);
    if (meaning && (meaning->kind != critical_current || chosen.empty() || is_chosen))
      found[meaning->kind].emplace_back(*meaning, i);
  }
  for (auto& all : found)
    std::stable_sort(all.begin(), all.end(), [](const auto& a, const auto& b) { return a.first.rank > b.first.rank; });
  return found;
}

/// Of the records above the numbers that have Ic, the last with the most of temperature, field and angle.
std::optional<Header> find_header(const TableTop& top, const Selection& selection) {
  std::optional<Header> best;
  for (auto record = top.preamble.rbegin(); record != top.preamble.rend(); ++record) {
    Cells cells = header_cells(*record, top.separator);
    const auto is_unit = [](const std::string& cell) {
      const std::string unit = Heading(cell).name().empty() ? Heading(cell).unit : cell;
      return unit == "K" || (!unit.empty() && (converts(unit, "A") || converts(unit, "A/m")));
    };
    if (std::any_of(cells.begin(), cells.end(), is_unit) && record + 1 != top.preamble.rend()) {
      const Cells names = header_cells(*(record + 1), top.separator);
      cells.resize(std::max(cells.size(), names.size()));
      cells = with_units(names, cells);
    }
    Header header{cells, record->line, candidates_in(cells, selection.column)};
    if (!header.found[critical_current].empty() && header.conditions() > (best ? best->conditions() : 0))
      best = std::move(header);
  }
  return best;
}

/// Each kind's column, and after them the measured columns that stand in for gaps in set values.
struct MeasuredLayout {
  Layout layout;
  std::vector<Kind> kinds;  ///< Of each place
  bool is_per_width{};
};

MeasuredLayout layout_of(const Header& header, const std::string& place, const Selection& selection) {
  const auto& [cells, line, found] = header;
  const std::string_view scale_unit = unit_after_number(selection.scale);
  const bool has_unit = !scale_unit.empty() && !converts(scale_unit, "");
  const bool is_per_width = has_unit ? converts(scale_unit, "A/m") : found[critical_current][0].first.rank > 0;
  const std::array<Column, kinds> columns{
      {{{"temperature"}, "K"},
       {{"field"}, "T"},
       {{"angle"}, "rad"},
       {{"critical current"}, scaling_of(selection, is_per_width ? "A/m" : "A").reading_unit},
       {{"exponent n"}, ""}}};
  MeasuredLayout result{{{}, cells.size(), true}, {}, is_per_width};
  const auto add = [&](const Meaning& meaning, std::size_t index) {
    result.layout.places.push_back({columns[meaning.kind], index, meaning.unit});
    result.kinds.push_back(meaning.kind);
  };
  for (const auto& all : found) {
    if (all.empty()) continue;
    auto [meaning, index] = all[0];
    const Column& column = columns[meaning.kind];
    const bool is_current = meaning.kind == critical_current;
    if (is_current && has_unit && column.unit.empty()) meaning = {critical_current};
    const std::string heading = in_quotes(cells[index]);
    if (all.size() > 1 && all[1].first.rank == all[0].first.rank) {
      throw InputError(fmt::format("{}: {} and {} are both columns of {}. {}.", place, heading,
                                   in_quotes(cells[all[1].second]), column.names[0],
                                   is_current ? "Choose one, as in {file: ..., column: NAME}" : "Keep one"));
    }
    if (meaning.needs_unit) {
      throw InputError(fmt::format(
          "{}: the heading {} has no unit. Add one, or give it as in {{file: ..., scale: 1 A/cm}}.", place, heading));
    }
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

/// A row with what is the same in all, and NaN for what they must give.
Measurement common_row(const TableTop& top, const Header& header, const std::string& place, const Selection& selection,
                       const std::string& sheet, std::vector<std::string>& warnings) {
  std::string titles = sheet;
  for (const Record& record : top.preamble) titles.append("\n").append(record.text);
  Measurement row{NAN, NAN, NAN, NAN, 0};
  for (const Kind kind : {temperature, field, angle}) {
    const auto& [key, unit, example] = conditions[kind];
    const std::string& given = selection.conditions[kind];
    if (!header.found[kind].empty()) {
      if (given.empty()) continue;
      throw InputError(fmt::format("{}: the table has its own column of {}. Remove that key.", place, key));
    }
    const std::optional<std::string> value = given.empty() ? condition_in(titles, unit) : given;
    if (!value) {
      throw InputError(
          fmt::format("{0}: the header has no column of {1}, and no title gives one {1}. Add a column, or give it "
                      "beside the file's name, as in {{file: ..., {1}: {2}}}.",
                      place, key, example));
    }
    try {
      row[kind] = parse_quantity(*value, unit);
    } catch (const BadValue&) {
      throw BadValue(fmt::format("found {} for the {}; expected one such as {}", in_quotes(*value), key, example));
    }
    if (!given.empty()) continue;
    warnings.push_back(fmt::format("{}: there is no column of {}, so every row was taken to be at the title's {}.",
                                   place, key, *value));
  }
  return row;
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

bool heads_measurements(const TableTop& top, const Selection& selection) {
  return find_header(top, selection).has_value();
}

MeasuredTable parse_measurements(std::string_view text, const std::string& name, double width,
                                 const Selection& selection, const std::string& sheet) {
  const TableTop top = top_of(text, name, wanted);
  const auto header = find_header(top, selection);
  if (!header) {
    throw InputError(fmt::format("{}:{}: found no header above this row that names the columns of {}{}.", name,
                                 top.first_row.line, wanted,
                                 selection.column.empty() ? "" : ", with Ic in " + in_quotes(selection.column)));
  }
  const std::string place = fmt::format("{}:{}", name, header->line);
  const MeasuredLayout columns = layout_of(*header, place, selection);
  const Scaling scaling = scaling_of(selection, columns.is_per_width ? "A/m" : "A");
  MeasuredTable table;
  const Measurement common = common_row(top, *header, place, selection, sheet, table.warnings);
  const Remarks remarks =
      parse_rows(top, name, columns.layout, selection.decimal, [&](const std::vector<double>& values, int line) {
        Measurement row = common;
        for (std::size_t p = values.size(); p-- > 0;) {
          if (!std::isnan(values[p])) row[columns.kinds[p]] = values[p];
        }
        if (std::any_of(row.begin(), row.end(), [](double value) { return std::isnan(value); }))
          return table.gaps.push_back(line);
        row[critical_current] = scaling(row[critical_current]) / (columns.is_per_width ? 1 : width);
        if (const std::string fault = fault_in(row); !fault.empty())
          throw InputError(fmt::format("{}:{}: {}.", name, line, fault));
        table.rows.push_back(row);
      });
  table.warnings.insert(table.warnings.end(), remarks.warnings.begin(), remarks.warnings.end());
  if (table.rows.empty()) throw InputError(fmt::format("{}: no row has all of {}.", name, wanted));
  return table;
}

}  // namespace volute::text
