#include "io/text/table_header.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/text/strings.hpp"
#include "io/text/units.hpp"

namespace volute::text {

Heading::Heading(const std::string& cell) : text(cell) {
  const auto open = cell.find_last_of("([");
  bracketed = open != std::string::npos && (cell.back() == ')' || cell.back() == ']');
  if (bracketed) {
    unit = trim(cell.substr(open + 1, cell.size() - open - 2));
  } else if (const auto last = cell.find_last_of("_/ ,-\n"); last != std::string::npos) {
    unit = cell.substr(last + 1);
    if (last >= 2 && lower(cell.substr(last - 2, 2)) == "of") unit.clear();  // "Time of day"
  }
}

std::string Heading::name() const {
  return std::string(trim(text.substr(0, bracketed ? text.find_last_of("([") : std::string::npos)));
}

std::vector<std::string> Heading::words() const {
  std::vector<std::string> words;
  for (auto start = text.begin(); (start = std::find_if(start, text.end(), is_letter)) != text.end();) {
    const auto end = std::find_if_not(start, text.end(), is_letter);
    words.emplace_back(start, end);
    start = end;
  }
  return words;
}

bool Heading::has_name_of(const Column& column) const {
  const std::string word = lower(std::string(text.begin(), std::find_if_not(text.begin(), text.end(), is_letter)));
  return std::find(column.names.begin(), column.names.end(), word) != column.names.end();
}

bool Heading::hints_at(const Column& column) const {
  const std::vector<std::string> all = words();
  return std::any_of(all.begin(), all.end(), [&](const std::string& word) {
    return std::count(column.hints.begin(), column.hints.end(), lower(word)) > 0;
  });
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
    for (const auto& [wide, plain] :
         {std::pair{"\uff08", "("}, std::pair{"\uff09", ")"}, std::pair{"\uff3b", "["}, std::pair{"\uff3d", "]"}})
      replace_all(cell, wide, plain);
  }
  return cells;
}

Cells with_units(const Cells& names, Cells units) {
  for (std::size_t i = 0; i < units.size(); ++i) {
    if (units[i] == "-" && i < names.size() && Heading(names[i]).bracketed) units[i].clear();
    if (!units[i].empty() && units[i][0] != '(' && units[i][0] != '[') units[i] = "(" + units[i] + ")";
    if (i < names.size()) units[i].insert(0, names[i]);
  }
  return units;
}

std::vector<std::size_t> columns_called(const Cells& cells, const std::string& name) {
  const std::string wanted = lower(trim(name));
  std::vector<std::size_t> whole, without_unit;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (lower(cells[i]) == wanted) whole.push_back(i);
    if (lower(Heading(cells[i]).name()) == wanted) without_unit.push_back(i);
  }
  return whole.empty() ? without_unit : whole;
}

std::string list_of_headings(const Cells& cells) {
  constexpr std::size_t most = 12;
  std::vector<std::string> entries;
  for (std::size_t i = 0; i < cells.size() && entries.size() < most; ++i) {
    if (!cells[i].empty()) entries.push_back(fmt::format("{} {}", i + 1, in_quotes(cells[i])));
  }
  if (cells.size() > most) entries.emplace_back("more");
  return join(entries, "and");
}

}  // namespace volute::text
