#include "io/results/number_table.hpp"

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstring>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "io/files/errors.hpp"

namespace volute {
namespace {

bool parse_row(std::string_view line, std::vector<double>& row) {
  const char *at = line.data(), *end = at + line.size();
  for (double& value : row) {
    if (&value != row.data() && (at == end || *at++ != ',')) return false;
    const std::from_chars_result result = std::from_chars(at, end, value);
    if (result.ec != std::errc{} || !std::isfinite(value)) return false;
    at = result.ptr;
  }
  return at == end;
}

}  // namespace

NumberTable::NumberTable(std::filesystem::path path) : path_(std::move(path)), file_(path_, std::ios::binary) {
  if (!file_) throw InputError(fmt::format("{}: cannot be read: {}.", path_.string(), std::strerror(errno)));
  read_header();
}

void NumberTable::read_header() {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (char c = 0; file_.get(c) && (quoted || c != '\n');) {
    if (c == '"' && quoted && file_.peek() == '"') {
      cells.back() += static_cast<char>(file_.get());
    } else if (c == '"') {
      quoted = !quoted;
    } else if (c == ',' && !quoted) {
      cells.emplace_back();
    } else if (c != '\r' || quoted) {
      cells.back() += c;
    }
  }
  if (!file_) return;
  if (cells.front().rfind("\xEF\xBB\xBF", 0) == 0) cells.front().erase(0, 3);  // Byte-order mark
  for (std::string& cell : cells) {
    // The apostrophe that keeps a spreadsheet from taking the name for a formula.
    if (cell.find_first_of("=+-@\t\r") == 1 && cell.front() == '\'') cell.erase(0, 1);
  }
  names_ = std::move(cells);
}

std::optional<std::size_t> NumberTable::find(const std::string& name) const {
  const auto found = std::find(names_.begin(), names_.end(), name);
  if (found == names_.end()) return std::nullopt;
  return found - names_.begin();
}

std::size_t NumberTable::column(const std::string& name) const {
  if (const auto found = find(name)) return *found;
  throw InputError(fmt::format("{}: there is no column {}.", path_.string(), name));
}

bool NumberTable::next(std::vector<double>& row) {
  // A line without its end may have lost digits.
  if (damage_ || !std::getline(file_, line_) || file_.eof()) return false;
  if (!line_.empty() && line_.back() == '\r') line_.pop_back();
  row.resize(names_.size());
  ++rows_;
  if (!parse_row(line_, row))
    damage_ = fmt::format("{} is damaged at row {}, and is shown up to there.", path_.filename().string(), rows_);
  return !damage_;
}

}  // namespace volute
