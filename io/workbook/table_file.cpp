#include "io/workbook/table_file.hpp"

#include <algorithm>
#include <fstream>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/text/decode.hpp"
#include "io/text/labview.hpp"
#include "io/text/selection.hpp"
#include "io/text/strings.hpp"
#include "io/workbook/workbook.hpp"

namespace volute::text {
namespace {

using workbook::Sheet;

[[noreturn]] void refuse_length(const std::string& name, std::size_t max_lines) {
  throw InputError(fmt::format("{}: the table has more than the limit of {} lines.", name, max_lines));
}

void check_lines(const std::filesystem::path& file, std::size_t max_lines) {
  std::error_code error;
  if (std::filesystem::file_size(file, error) > (max_file_mib << 20U) || error) return;
  std::ifstream stream(file, std::ios::binary);
  std::string chunk(8 * max_record_bytes, '\0');  // Longer than a line in any encoding
  // Lines may end with either of these, or with both.
  for (std::size_t feeds = 0, returns = 0; stream;) {
    const auto end = chunk.begin() + stream.read(chunk.data(), static_cast<std::streamsize>(chunk.size())).gcount();
    const std::size_t before = feeds + returns;
    feeds += std::count(chunk.begin(), end, '\n');
    returns += std::count(chunk.begin(), end, '\r');
    const std::size_t lines = std::max(feeds, returns);
    if (lines > max_lines) refuse_length(file.string(), max_lines);
    if (stream && feeds + returns == before)
      throw InputError(
          fmt::format("{}:{}: the line is beyond the limit of {} bytes.", file.string(), lines + 1, max_record_bytes));
  }
}

std::string list_of(const std::vector<Sheet*>& sheets) {
  std::vector<std::string> names;
  names.reserve(sheets.size());
  for (const Sheet* sheet : sheets) names.push_back(in_quotes(sheet->name));
  return join(names, "and");
}

/// A sheet's name may be a number, such as a year or a temperature, and then counts before a place in the workbook.
Sheet& named_sheet(std::vector<Sheet>& sheets, const std::string& wanted, const std::string& file) {
  std::vector<Sheet*> all;
  for (Sheet& sheet : sheets) {
    if (lower(trim(sheet.name)) == lower(trim(wanted))) return sheet;
    all.push_back(&sheet);
  }
  if (const std::size_t number = ordinal_of(wanted); number >= 1 && number <= sheets.size()) return sheets[number - 1];
  throw InputError(fmt::format("{}: there is no sheet {}; it has {}.", file, in_quotes(wanted), list_of(all)));
}

Sheet& only_sheet(std::vector<Sheet>& sheets, const HasColumns& has_columns, const std::string& file,
                  std::vector<std::string>& warnings) {
  std::vector<Sheet*> with_numbers, with_columns;
  for (Sheet& sheet : sheets) {
    const auto top = sheet.is_hidden ? std::nullopt : find_top(sheet.text, file);
    if (top) with_numbers.push_back(&sheet);
    if (top && has_columns(*top)) with_columns.push_back(&sheet);
  }
  if (with_numbers.size() == 1) return *with_numbers[0];
  if (with_numbers.empty()) {
    throw InputError(
        file +
        ": no visible sheet has a row of numbers. If they are formulas, let a spreadsheet program save their "
        "results as .xlsx or CSV.");
  }
  if (with_columns.size() != 1) {
    const auto& rivals = with_columns.empty() ? with_numbers : with_columns;
    throw InputError(fmt::format("{}: the sheets {} each hold a table. Choose one, as in {{file: ..., sheet: {}}}.",
                                 file, list_of(rivals), in_quotes(rivals[0]->name)));
  }
  warnings.push_back(fmt::format("{}: read the sheet {}, of {}. To choose, give sheet beside the file's name.", file,
                                 in_quotes(with_columns[0]->name), list_of(with_numbers)));
  return *with_columns[0];
}

}  // namespace

TableText read_table_file(const std::filesystem::path& file, const std::string& sheet, const HasColumns& has_columns,
                          std::size_t max_lines) {
  TableText table{{}, file.string()};
  if (auto sheets = workbook::read_workbook(file)) {
    Sheet& chosen = sheet.empty() ? only_sheet(*sheets, has_columns, table.name, table.warnings)
                                  : named_sheet(*sheets, sheet, table.name);
    table.text = std::move(chosen.text);
    table.sheet = chosen.name;
    table.name += "[" + excerpt(chosen.name) + "]";
    if (chosen.lacks_formulas)
      table.warnings.push_back(table.name +
                               ": formulas in an .xls file read as empty. If it has any, save it as .xlsx.");
    if (static_cast<std::size_t>(std::count(table.text.begin(), table.text.end(), '\n')) > max_lines)
      refuse_length(table.name, max_lines);
    return table;
  }
  if (!sheet.empty())
    throw InputError(table.name + ": this is not a workbook, and has no sheets. Remove the key sheet.");
  check_lines(file, max_lines);
  table.text = read_text_file(file).text;
  if (is_labview(table.text)) table.text = labview_as_table(table.text);
  return table;
}

}  // namespace volute::text
