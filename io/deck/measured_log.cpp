#include "io/deck/measured_log.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "io/deck/table_files.hpp"
#include "io/files/errors.hpp"
#include "io/text/decode.hpp"
#include "io/text/strings.hpp"
#include "io/text/table_header.hpp"
#include "io/text/units.hpp"
#include "io/workbook/table_file.hpp"

namespace volute::deck {
namespace {

using Names = std::vector<std::string>;
/// A column of series.csv, and its heading in the log.
using Matches = std::vector<std::pair<std::string, std::string>>;

Quantity quantity_of(const std::string& column) {
  static const std::map<std::string, const char*> nouns{{"T", "field"},   {"V", "voltage"}, {"K", "temperature"},
                                                        {"A", "current"}, {"W", "power"},   {"J", "energy"},
                                                        {"N", "force"}};
  const auto noun = nouns.find(column.substr(column.rfind('_') + 1));
  return noun == nouns.end() ? Quantity{} : Quantity{noun->second, noun->first};
}

/// Without letter case, spaces and marks.
std::string squeezed(std::string name) {
  const auto is_mark = [](char c) { return std::string_view(" _-/'").find(c) != std::string_view::npos; };
  name.erase(std::remove_if(name.begin(), name.end(), is_mark), name.end());
  return text::lower(name);
}

/// As "central_field_T", "central_field_mT" and "Central field (G)" do.
bool names(const std::string& cell, const std::string& column) {
  const text::Heading heading(cell);
  const std::string unit = quantity_of(column).unit, own = squeezed(heading.name());
  const std::string name = squeezed(unit.empty() ? column : column.substr(0, column.rfind('_')));
  const bool has_unit = !unit.empty() && text::converts(heading.unit, unit);
  if (heading.bracketed && !has_unit && !unit.empty() && text::is_quantity("1 " + heading.unit)) return false;
  return own == name || own == squeezed(column) || (has_unit && own == name + squeezed(heading.unit));
}

/// By their names; or failing that, the one column in teslas and the one in volts.
Matches match(const text::Cells& cells, const Names& columns) {
  Matches named, guessed;
  for (const std::string& column : columns) {
    const auto cell = std::find_if(cells.begin(), cells.end(), [&](const auto& each) { return names(each, column); });
    if (cell != cells.end() && column != "time_s") named.emplace_back(column, *cell);
  }
  // Where more was measured, the current is what drove it.
  const auto current = std::find_if(named.begin(), named.end(), [](const auto& m) { return m.first == "current_A"; });
  if (named.size() > 1 && current != named.end()) named.erase(current);
  if (!named.empty() && named[0].first != "current_A") return named;
  for (const char* column : {"central_field_T", "voltage_V"}) {
    const auto has_unit = [&](const std::string& cell) {
      const text::Heading heading(cell);
      return heading.unit != "G" || heading.bracketed ? text::converts(heading.unit, quantity_of(column).unit) : false;
    };
    if (std::count_if(cells.begin(), cells.end(), has_unit) == 1)
      guessed.emplace_back(column, *std::find_if(cells.begin(), cells.end(), has_unit));
  }
  return guessed.empty() ? named : guessed;
}

/// The lowest line above the numbers that has any of the columns; or none.
text::Cells header_of(const text::TableTop& top, const Names& columns) {
  for (auto record = top.preamble.rbegin(); record != top.preamble.rend(); ++record) {
    text::Cells cells = text::header_cells(*record, top.separator);
    if (cells.size() > 1 && !match(cells, columns).empty()) return cells;
  }
  return {};
}

TableFile table_file_of(const std::string& given) {
  std::error_code unknown;
  if (given.empty() || given[0] != '{' || std::filesystem::exists(given, unknown)) return {given};
  TableFile file;
  Findings findings({"--measured"});
  const Node map = parse_yaml(text::as_utf8(given), "--measured", 0);
  const Node* const name = read_file_keys(map, "", TableKind::log, file, findings);
  findings.throw_errors();
  file.path = name->text;
  return file;
}

Matches find_columns(const TableFile& file, const Names& columns, Names& warnings) {
  const text::Selection& given = file.selection;
  if (!given.column.empty() || !given.scale.empty() || !given.offset.empty())
    throw InputError(
        "--measured: a column, scale or offset is that of one quantity. Name it, as in central_field_T={file: ...}.");
  const text::TableText source = text::read_table_file(
      file.path, given.sheet, [&](const text::TableTop& top) { return !header_of(top, columns).empty(); });
  const text::Cells header = header_of(text::top_of(source.text, source.name, "time and readings"), columns);
  Matches matches = match(header, columns);
  if (matches.empty()) {
    throw InputError(fmt::format(
        "{}: found no column that is named as in series.csv: {}. Rename one, or say what the file holds, as in "
        "--measured central_field_T=FILE.",
        source.name, text::join({columns.begin() + 1, columns.end()}, "or")));
  }
  Names unused;
  for (const std::string& cell : header) {
    const auto is_it = [&](const auto& each) { return each.second == cell; };
    const auto found = std::find_if(matches.begin(), matches.end(), is_it);
    if (found != matches.end() && !names(cell, found->first))
      warnings.push_back(fmt::format("{}: {} was taken for {}.", source.name, text::in_quotes(cell), found->first));
    if (found == matches.end() && !cell.empty() && !names(cell, "current_A")) unused.push_back(text::in_quotes(cell));
  }
  if (unused.size() > 1) {
    warnings.push_back(fmt::format("{}: of {}, one is the time; the rest are left out, being no columns of series.csv.",
                                   source.name, text::join(unused, "and")));
  }
  return matches;
}

}  // namespace

std::vector<Channel> read_log(const std::string& argument, const Names& columns, Names& warnings) try {
  const std::string start = argument.substr(0, argument.find('='));
  std::error_code unknown;
  const bool is_named = start != argument && start[0] != '{' && !std::filesystem::exists(argument, unknown);
  if (is_named && std::count(columns.begin() + 1, columns.end(), start) == 0) {
    throw InputError(fmt::format("--measured: there is no such file, and this deck's series.csv has no {}. It has {}.",
                                 text::in_quotes(start), text::join({columns.begin() + 1, columns.end()}, "and")));
  }
  TableFile file = table_file_of(is_named ? argument.substr(start.size() + 1) : argument);
  std::vector<Channel> channels;
  for (const auto& [column, heading] :
       is_named ? Matches{{start, file.selection.column}} : find_columns(file, columns, warnings)) {
    const bool is_a_unit = !is_named && text::converts(heading, quantity_of(column).unit);  // From a row of them
    file.selection.column = is_a_unit ? "" : heading;
    NamedTable found = read_curve(file, {"time", "s"}, quantity_of(column));
    for (const std::string& warning : found.table.warnings) {
      if (std::count(warnings.begin(), warnings.end(), warning) == 0) warnings.push_back(warning);
    }
    std::sort(found.table.rows.begin(), found.table.rows.end());
    channels.push_back({column, quantity_of(column).unit, std::move(found.table.rows)});
  }
  return channels;
} catch (const text::BadValue& fault) {
  throw InputError(fmt::format("--measured: {}.", fault.what()));
}

}  // namespace volute::deck
