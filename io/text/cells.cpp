#include "io/text/cells.hpp"

#include <algorithm>

#include "io/text/strings.hpp"

namespace volute::text {
namespace {

/// Up to the first line end outside quotes. A quote still open after a few lines was not one: an inch sign, say.
std::size_t record_length(std::string_view text) {
  constexpr int max_lines = 8;
  const std::size_t first_end = std::min(text.find('\n'), text.size());
  if (Record{text.substr(0, first_end)}.is_comment()) return first_end;
  bool quoted = false;
  int lines = 0;
  for (std::size_t i = 0; i < text.size() && lines < max_lines; ++i) {
    if (text[i] == '"' && (quoted || i == 0 || std::string_view(",;\t\"").find(text[i - 1]) != std::string::npos)) {
      quoted = !quoted;
    } else if (text[i] == '\n') {
      if (!quoted) return i;
      ++lines;
    }
  }
  return quoted ? first_end : text.size();
}

}  // namespace

bool Record::is_comment() const {
  // A spreadsheet's failed formula starts a bad row, which must not be skipped unseen.
  for (const std::string_view error : {"#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"}) {
    if (text.substr(text.find('"') == 0 ? 1 : 0, error.size()) == error) return false;
  }
  const auto start = trim(text).substr(0, 2);
  return !start.empty() && (start[0] == '#' || start[0] == '%' || start == "//" || start == "\"#");
}

std::optional<Record> Records::next() {
  while (!rest_.empty()) {
    const Record record{rest_.substr(0, record_length(rest_)), line_};
    rest_.remove_prefix(std::min(record.text.size() + 1, rest_.size()));
    line_ += 1 + static_cast<int>(std::count(record.text.begin(), record.text.end(), '\n'));
    if (trim(record.text).find_first_not_of(" \t,;|\"") != std::string_view::npos) return record;
  }
  return std::nullopt;
}

Cells split_cells(std::string_view record, char separator) {
  Cells cells;
  std::string cell;
  const auto close_cell = [&] {
    const auto content = trim(cell);
    if (separator != ' ' || !content.empty()) cells.emplace_back(content);
    cell.clear();
  };
  bool quoted = false;
  int brackets = 0;  // "(s)" in a header belongs to the name before it
  for (std::size_t i = 0; i < record.size(); ++i) {
    const char c = record[i];
    const char next = i + 1 < record.size() ? record[i + 1] : '\0';
    if (c == '"' && quoted && next == '"') {
      cell += record[i++];
    } else if (c == '"' && (quoted || cell.empty() || (cell.size() < 16 && trim(cell).empty()))) {
      quoted = !quoted;
    } else if (quoted) {
      cell += c;
    } else if (c == '#' && i > 0 && (record[i - 1] == ' ' || record[i - 1] == '\t')) {
      break;
    } else if (separator == ' ' ? (c == ' ' || c == '\t') && brackets == 0 && next != '(' && next != '['
                                : c == separator) {
      close_cell();
    } else {
      brackets += static_cast<int>(c == '(' || c == '[') - static_cast<int>(c == ')' || c == ']');
      cell += c;
    }
  }
  close_cell();
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

}  // namespace volute::text
