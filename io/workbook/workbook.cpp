#include "io/workbook/workbook.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/text/decode.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"
#include "io/text/table_rows.hpp"
#include "io/workbook/formats.hpp"

namespace volute::workbook {

#ifndef VOLUTE_READS_ZIPPED
std::vector<Sheet> read_zipped(const std::filesystem::path& /*file*/) {
  throw Unreadable("this Volute was built without libzip and pugixml, which read .xlsx and .ods files");
}
#endif

#ifndef VOLUTE_READS_XLS
std::vector<Sheet> read_xls(const std::filesystem::path& /*file*/) {
  throw Unreadable("this Volute was built without FreeXL, which reads .xls files");
}
#endif

void SheetWriter::add(std::size_t row, std::size_t column, std::string_view cell) {
  constexpr std::size_t max_columns = 16'384;
  if (row >= text::max_table_rows || column >= max_columns) throw Unreadable("a cell is beyond the limits of a sheet");
  if (row < row_ || (row == row_ && column < column_ + (is_filled_ ? 1 : 0)))
    throw Unreadable("its cells are out of order");
  const std::size_t before = text_.size();
  if (row > row_) column_ = 0;
  text_.append(row - row_, '\n').append(column - column_, '\t').append(cell);
  row_ = row;
  column_ = column;
  is_filled_ = true;
  used_ += text_.size() - before;
  if (used_ > (text::max_file_mib << 20U))
    throw Unreadable(fmt::format("as text it is beyond the limit of {} MiB", text::max_file_mib));
}

void SheetWriter::add_text(std::size_t row, std::size_t column, std::string_view text) {
  std::string cell = text::as_utf8(text::trim(text));
  if (cell.empty()) return;
  std::replace_if(
      cell.begin(), cell.end(), [](unsigned char c) { return c < ' '; }, ' ');
  text::replace_all(cell, "\"", "\"\"");
  add(row, column, '"' + cell + '"');
}

void SheetWriter::add_number(std::size_t row, std::size_t column, double value) {
  // A spreadsheet shows and exports 15 digits. A fourth decimal keeps the point from passing for a thousands separator.
  const std::string digits = fmt::format("{:.15g}", value);
  add(row, column, text::marks_of(digits).doubtful != 0 ? digits + "0" : digits);
}

std::string SheetWriter::take() { return std::move(text_ += '\n'); }

std::string as_clock(double seconds) {
  if (!(seconds >= 0 && seconds < 1e12)) return "#NUM!";
  const long long micro = std::llround(seconds * 1e6), whole = micro / 1'000'000;
  return fmt::format("{}:{:02}:{:02}.{:06}", whole / 3600, whole / 60 % 60, whole % 60, micro % 1'000'000);
}

std::optional<std::vector<Sheet>> read_workbook(const std::filesystem::path& file) {
  std::string start(4, '\0');
  std::ifstream(file, std::ios::binary).read(start.data(), static_cast<std::streamsize>(start.size()));
  const bool zipped = start == "PK\x03\x04";
  if (!zipped && start != "\xd0\xcf\x11\xe0") return std::nullopt;
  try {
    if (std::filesystem::file_size(file) > (text::max_file_mib << 20U))
      throw Unreadable(fmt::format("it is beyond the limit of {} MiB", text::max_file_mib));
    return zipped ? read_zipped(file) : read_xls(file);
  } catch (const Unreadable& fault) {
    throw InputError(
        fmt::format("{}: cannot be read as a workbook: {}. Save its sheet as CSV.", file.string(), fault.what()));
  }
}

}  // namespace volute::workbook
