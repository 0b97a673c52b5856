#include "io/text/table.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <optional>

#include <fmt/format.h>

#include "io/input_error.hpp"
#include "io/text/cells.hpp"
#include "io/text/decode.hpp"
#include "io/text/strings.hpp"
#include "io/text/table_header.hpp"
#include "io/text/units.hpp"

namespace volute::text {
namespace {

std::string with_point(std::string cell) {
  std::replace(cell.begin(), cell.end(), ',', '.');
  return cell;
}

bool is_number(const std::string& cell) { return is_quantity(with_point(cell)); }

bool is_gap(const std::string& cell) { return cell.find_first_not_of('-') == std::string::npos; }

/// The separator that makes this a row of numbers. Commas come late, since they may be decimal marks.
std::optional<char> separator_of(const Record& record) {
  if (record.is_comment()) return std::nullopt;
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    const Cells cells = split_cells(record.text, separator);
    const auto numbers = std::count_if(cells.begin(), cells.end(), is_number);
    // A title such as "Run 3 of 5" has numbers between spaces too.
    const auto known = static_cast<std::size_t>(numbers + std::count(cells.begin(), cells.end(), "--"));
    if (numbers >= 2 && (separator != ' ' || known == cells.size())) return separator;
  }
  return std::nullopt;
}

/// Watches a table's decimal marks, because "1,500" and "1.500" may each be 1.5 or 1500.
class DecimalMarks {
 public:
  void see(const std::string& cell, int line) {
    for (auto& mark : marks_) {
      const auto at = cell.find(mark.sign);
      if (at == std::string::npos) continue;
      if (mark.line == 0) mark = {mark.sign, cell, line, false};
      mark.is_decimal = mark.is_decimal || !could_group_thousands(cell, at);
    }
  }

  void check(char separator, const std::string& name) const {
    const auto& [point, comma] = marks_;
    if (point.line > 0 && comma.line > 0) {
      throw InputError(
          fmt::format("{}:{}: found {} here and {} on line {}. Use one decimal mark throughout, and no "
                      "thousands separator.",
                      name, comma.line, in_quotes(comma.cell), in_quotes(point.cell), point.line));
    }
    const Mark& foreign = separator == ';' ? point : comma;
    if (foreign.line > 0 && !foreign.is_decimal) {
      throw InputError(
          fmt::format("{}:{}: the '{}' in {} may be a decimal mark or a thousands separator. Remove it, "
                      "or write the number with a fourth decimal.",
                      name, foreign.line, foreign.sign, in_quotes(foreign.cell)));
    }
  }

 private:
  struct Mark {
    char sign;
    std::string cell;  ///< The first that has it
    int line;
    bool is_decimal;
  };

  static bool could_group_thousands(const std::string& cell, std::size_t at) {
    const std::size_t start = cell.find_first_of("0123456789");
    const std::size_t end = std::min(cell.find_first_not_of("0123456789", at + 1), cell.size());
    const bool exponent = end < cell.size() && (cell[end] == 'e' || cell[end] == 'E');
    return start < at && at - start <= 3 && cell[start] != '0' && end - at == 4 && !exponent;
  }

  std::array<Mark, 2> marks_{{{'.', {}, 0, false}, {',', {}, 0, false}}};
};

class TableParser {
 public:
  TableParser(std::string_view text, const std::string& name, const TakeRow& take_row)
      : records_(text), name_(name), take_row_(take_row) {}

  void parse(const std::string& wanted, const FindLayout& find_layout) {
    std::optional<Record> record = skip_preamble(wanted);
    layout_ = find_layout(preamble_, *record, separator_);
    // A first row with a bad cell must not pass for a header.
    for (auto above = preamble_.rbegin(); above != preamble_.rend(); ++above) {
      if (above->is_comment()) continue;
      const Cells cells = split_cells(above->text, separator_);
      if (cells.size() <= layout_.width && std::any_of(cells.begin(), cells.end(), is_number)) add_row(*above);
      break;
    }
    for (; record; record = next()) {
      if (!record->is_comment()) add_row(*record);
    }
    marks_.check(separator_, name_);
  }

 private:
  [[noreturn]] void fail(int line, const std::string& message) const {
    throw InputError(fmt::format("{}:{}: {}.", name_, line, message));
  }

  std::optional<Record> next() {
    auto record = records_.next();
    if (record && record->text.size() > max_record_bytes) {
      fail(record->line, fmt::format("the line has {} bytes; the limit is {}", record->text.size(), max_record_bytes));
    }
    return record;
  }

  /// Returns the first row of numbers.
  Record skip_preamble(const std::string& wanted) {
    for (auto record = next(); record && preamble_.size() <= max_preamble_lines; record = next()) {
      if (const auto separator = separator_of(*record)) {
        separator_ = *separator;
        return *record;
      }
      preamble_.push_back(*record);
    }
    throw InputError(fmt::format("{}: found no row of numbers{}; expected columns of {}.", name_,
                                 preamble_.size() > max_preamble_lines ? " near the top" : "", wanted));
  }

  void add_row(const Record& record) {
    const Cells cells = split_cells(record.text, separator_);
    if (cells.empty()) return;
    if (cells.size() > layout_.width) {
      fail(record.line, fmt::format("found {} cells in {}; expected {}, as at the top of the table", cells.size(),
                                    in_quotes(record.text), layout_.width));
    }
    row_.clear();
    for (const auto& [column, index, unit] : layout_.places) {
      const std::string cell = index < cells.size() ? cells[index] : "";
      const bool gap = layout_.has_gaps && is_gap(cell);
      try {
        row_.push_back(gap ? NAN : parse_quantity(with_point(cell), column.unit, unit));
      } catch (const BadValue&) {
        fail(record.line, fmt::format("found {} for the {}; expected a finite number with no thousands separator{}",
                                      cell.empty() ? "nothing" : in_quotes(cell), column.names[0],
                                      column.unit.empty() ? "" : ", bare or with a unit such as " + column.unit));
      }
      marks_.see(cell, record.line);
    }
    take_row_(row_, record.line);
  }

  Records records_;
  const std::string& name_;
  const TakeRow& take_row_;
  std::vector<Record> preamble_;
  char separator_{};
  Layout layout_;
  DecimalMarks marks_;
  std::vector<double> row_;
};

}  // namespace

void parse_rows(std::string_view text, const std::string& name, const std::string& wanted,
                const FindLayout& find_layout, const TakeRow& take_row) {
  // Lines, not rows, so that the refusal comes before any parsing.
  const auto ends = static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n'));
  const std::size_t lines = ends + (text.empty() || text.back() == '\n' ? 0 : 1);
  if (lines > max_table_rows) {
    throw InputError(fmt::format("{}: the table has {} lines; the limit is {}.", name, lines, max_table_rows));
  }
  TableParser(text, name, take_row).parse(wanted, find_layout);
}

std::string read_table_file(const std::filesystem::path& file, std::size_t max_lines) {
  std::error_code error;
  if (std::filesystem::file_size(file, error) <= (max_file_mib << 20U) && !error) {
    std::ifstream stream(file, std::ios::binary);
    std::string chunk(8 * max_record_bytes, '\0');  // Longer than a line in any encoding
    // Lines may end with either of these, or with both.
    for (std::size_t feeds = 0, returns = 0; stream;) {
      const auto end = chunk.begin() + stream.read(chunk.data(), static_cast<std::streamsize>(chunk.size())).gcount();
      const std::size_t before = feeds + returns;
      feeds += std::count(chunk.begin(), end, '\n');
      returns += std::count(chunk.begin(), end, '\r');
      const std::size_t lines = std::max(feeds, returns);
      if (lines > max_lines)
        throw InputError(fmt::format("{}: the table has more than the limit of {} lines.", file.string(), max_lines));
      if (stream && feeds + returns == before)
        throw InputError(fmt::format("{}:{}: the line is beyond the limit of {} bytes.", file.string(), lines + 1,
                                     max_record_bytes));
    }
  }
  return read_text_file(file).text;
}

Table parse_table(std::string_view text, const std::string& name, const Columns& columns) {
  Table table;
  parse_rows(
      text, name,
      fmt::format("{} ({}) and {} ({})", columns[0].names[0], columns[0].unit, columns[1].names[0], columns[1].unit),
      [&](const std::vector<Record>& preamble, const Record& first_row, char separator) {
        return find_layout(preamble, first_row, separator, name, columns);
      },
      [&](const std::vector<double>& values, int line) {
        table.rows.push_back({values[0], values[1]});
        table.lines.push_back(line);
      });
  return table;
}

}  // namespace volute::text
