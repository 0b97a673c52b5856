#include "io/text/table_header.hpp"

#include <algorithm>
#include <optional>

#include <fmt/format.h>

#include "io/input_error.hpp"
#include "io/text/strings.hpp"
#include "io/text/units.hpp"

namespace volute::text {
namespace {

struct Header {
  std::vector<Heading> headings;
  int line{};

  /// The one column that fits best: by name and unit, or failing that by either.
  [[nodiscard]] std::optional<std::size_t> find(const Column& column) const {
    std::vector<int> scores;
    scores.reserve(headings.size());
    for (const auto& heading : headings) {
      scores.push_back(static_cast<int>(heading.has_name_of(column)) + static_cast<int>(heading.has_unit_of(column)));
    }
    const auto best = std::max_element(scores.begin(), scores.end());
    if (best == scores.end() || *best == 0 || std::count(scores.begin(), scores.end(), *best) > 1) return std::nullopt;
    return best - scores.begin();
  }
};

Header make_header(const Cells& cells, int line) { return {std::vector<Heading>(cells.begin(), cells.end()), line}; }

/// How people say that a column has no unit.
bool is_pure(const std::string& unit) { return unit == "-" || unit == "1"; }

/// A row such as "ms, kA" under the names.
bool is_row_of_units(const Cells& cells, const Columns& columns) {
  return std::all_of(columns.begin(), columns.end(), [&](const Column& column) {
    return std::any_of(cells.begin(), cells.end(), [&](const std::string& cell) {
      const bool bracketed = cell.size() > 2 && (cell[0] == '(' || cell[0] == '[');
      const std::string unit = bracketed ? cell.substr(1, cell.size() - 2) : cell;
      return converts(unit, column.unit) || (column.unit.empty() && is_pure(unit));
    });
  });
}

/// The last record above the numbers that names both columns, even a comment, as NumPy writes. Failing that, the last
/// that has enough cells.
std::optional<Header> find_header(const std::vector<Record>& preamble, std::size_t width, char separator,
                                  const Columns& columns) {
  std::optional<Header> commented, last;
  for (auto record = preamble.rbegin(); record != preamble.rend(); ++record) {
    Cells cells = header_cells(*record, separator);
    if (cells.size() < 2) continue;
    if (is_row_of_units(cells, columns)) {
      cells = with_units(record + 1 == preamble.rend() ? Cells() : header_cells(*(record + 1), separator), cells);
    }
    Header header = make_header(cells, record->line);
    const bool names_both = header.find(columns[0]) && header.find(columns[1]);
    if (record->is_comment()) {
      if (!commented && names_both && cells.size() == width) commented = std::move(header);
    } else if (names_both && (!last || cells.size() == width)) {
      return header;
    } else if (commented || header.find(columns[0]) || header.find(columns[1])) {
      return commented ? commented : last.value_or(header);
    } else if (!last) {
      last = std::move(header);
    }
  }
  return commented ? commented : last;
}

/// The unit that a heading gives its column, if any. Throws BadValue rather than drop a prefix unseen.
std::string unit_of(const Heading& heading, const Column& column) {
  if (heading.unit == "M" + column.unit &&
      std::none_of(heading.text.begin(), heading.text.end(), [](char c) { return c >= 'a' && c <= 'z'; })) {
    throw BadValue(
        fmt::format("found {} in the heading {}, where capitals may hide m{}; write its name in lower case too",
                    in_quotes(heading.unit), in_quotes(heading.text), column.unit));
  }
  if (heading.has_unit_of(column)) return heading.unit_like(column.unit);
  if (column.unit.empty() && is_pure(heading.unit)) return {};
  if (column.unit == "A" && !heading.unit_like("A/m").empty()) {
    throw BadValue(
        fmt::format("found a current per width in the heading {}; expected the whole current, in a unit such as A",
                    in_quotes(heading.text)));
  }
  std::string folded = lower(heading.unit);
  if (folded.empty() || folded == lower(column.unit)) return {};
  // Capitals leave no doubt, unless M could be milli or mega.
  if (folded == "k" + lower(column.unit)) return "k" + column.unit;
  if ((folded[0] != 'm' || folded == "mm" || folded == "min") && converts(folded, column.unit)) return folded;
  const bool miscased = converts(folded, column.unit) || (folded.size() == 2 && folded.substr(1) == lower(column.unit));
  if (heading.bracketed || miscased) {
    throw BadValue(fmt::format("found {} in the heading {}; expected a unit of {} such as {}, in its own letter case",
                               in_quotes(heading.unit), in_quotes(heading.text), column.names[0], column.unit));
  }
  return {};
}

}  // namespace

Heading::Heading(const std::string& cell) : text(cell) {
  const auto open = cell.find_last_of("([");
  bracketed = open != std::string::npos && (cell.back() == ')' || cell.back() == ']');
  if (bracketed) {
    unit = trim(cell.substr(open + 1, cell.size() - open - 2));
  } else if (const auto last = cell.find_last_of("_/ ,-\n"); last != std::string::npos) {
    unit = cell.substr(last + 1);
  }
}

bool Heading::has_name_of(const Column& column) const {
  const std::string word = lower(std::string(text.begin(), std::find_if_not(text.begin(), text.end(), is_letter)));
  return std::find(column.names.begin(), column.names.end(), word) != column.names.end();
}

std::string Heading::unit_like(const std::string& like) const {
  if (!unit.empty() && converts(unit, like)) return unit;
  if (bracketed || like.find_first_of(" /") == std::string::npos) return {};
  constexpr std::size_t longest = 40;
  std::string words = text.substr(text.size() - std::min(text.size(), longest));
  std::replace(words.begin(), words.end(), '_', ' ');
  replace_all(words, " per ", "/");
  for (std::size_t at = words.size(); at-- > 0;) {
    if (std::string_view(" /,\n").find(words[at]) != std::string_view::npos && converts(words.substr(at + 1), like))
      return words.substr(at + 1);
  }
  return {};
}

Cells header_cells(const Record& record, char separator) {
  auto text = record.text;
  if (record.is_comment()) text.remove_prefix(std::min(text.find_first_not_of("#%/ \t"), text.size()));
  Cells cells = split_cells(text, separator);
  for (std::string& cell : cells) {
    // Full-width brackets, as East Asian keyboards type them
    for (const auto& [wide, plain] : {std::pair{"\uff08", "("}, {"\uff09", ")"}, {"\uff3b", "["}, {"\uff3d", "]"}})
      replace_all(cell, wide, plain);
  }
  return cells;
}

Cells with_units(const Cells& names, Cells units) {
  for (std::size_t i = 0; i < units.size(); ++i) {
    if (!units[i].empty() && units[i][0] != '(' && units[i][0] != '[') units[i] = "(" + units[i] + ")";
    if (i < names.size()) units[i].insert(0, names[i]);
  }
  return units;
}

Layout find_layout(const std::vector<Record>& preamble, const Record& first_row, char separator,
                   const std::string& name, const Columns& columns) {
  const Cells cells = split_cells(first_row.text, separator);
  const auto header = find_header(preamble, cells.size(), separator, columns);
  const int line = header ? header->line : first_row.line;
  Layout layout{{{columns[0]}, {columns[1]}}, cells.size()};
  std::array<std::size_t, 2> index{};

  std::vector<std::size_t> filled;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (!cells[i].empty()) filled.push_back(i);
  }
  constexpr std::size_t unnamed = std::string::npos;
  const std::size_t first = header ? header->find(columns[0]).value_or(unnamed) : unnamed;
  const std::size_t second = header ? header->find(columns[1]).value_or(unnamed) : unnamed;
  if (header && cells.size() > header->headings.size() && separator == ',') {
    throw InputError(
        fmt::format("{}:{}: found {} cells under {} headings. With decimal commas, separate the cells "
                    "by semicolons or tabs.",
                    name, first_row.line, cells.size(), header->headings.size()));
  }
  if (first != unnamed && second != unnamed && first != second) {
    index = {first, second};
    layout.width = std::max(layout.width, header->headings.size());
  } else if (filled.size() == 2) {
    index = {filled[0], filled[1]};
    if (first == filled[1] || second == filled[0]) std::swap(index[0], index[1]);
  } else {
    throw InputError(fmt::format(
        "{0}:{1}: found {2} columns, and cannot tell which are {3} and {4}. Keep just those "
        "two, or head exactly one \"{3} ({5})\" and one \"{4} ({6})\".",
        name, line, filled.size(), columns[0].names[0], columns[1].names[0], columns[0].unit, columns[1].unit));
  }

  for (std::size_t c = 0; c < 2; ++c) {
    layout.places[c].index = index[c];
    try {
      if (header && index[c] < header->headings.size())
        layout.places[c].unit = unit_of(header->headings[index[c]], columns[c]);
    } catch (const BadValue& fault) {
      throw InputError(fmt::format("{}:{}: {}.", name, line, fault.what()));
    }
  }
  return layout;
}

}  // namespace volute::text
