#include "io/results/csv_file.hpp"

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstring>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>
#include <unistd.h>

#include "io/text/decode.hpp"
#include "io/text/printable.hpp"
#include "io/text/strings.hpp"

namespace volute {
namespace {

std::size_t columns_in_header(std::FILE* file) {
  std::size_t count = 1;
  bool quoted = false;
  for (int c = std::fgetc(file); c != EOF && (quoted || c != '\n'); c = std::fgetc(file)) {
    if (c == '"') quoted = !quoted;
    if (c == ',' && !quoted) ++count;
  }
  return count;
}

}  // namespace

std::string text_cell(const std::string& words) {
  std::string cell = text::printable(text::as_utf8(words));
  double value = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
  const bool number = error == std::errc() && end == cell.data() + cell.size() && std::isfinite(value);
  const bool formula = cell.find_first_of("=+-@") == 0 && !number;
  text::replace_all(cell, "\"", "\"\"");
  return fmt::format("\"{}{}\"", formula ? "'" : "", cell);
}

CsvFile::CsvFile(std::filesystem::path path, const CsvRow& columns, Opening opening)
    : path_(std::move(path)),
      written_(columns.size()),
      file_(std::fopen(path_.c_str(), opening == Opening::append ? "r+b" : "wb"), &std::fclose) {
  if (!file_) throw std::runtime_error(fmt::format("cannot write {}: {}", path_.string(), std::strerror(errno)));
  if (opening == Opening::append) {
    size_ = static_cast<std::int64_t>(std::filesystem::file_size(path_));
    written_ = std::min(written_, columns_in_header(file_.get()));
    return;
  }
  const auto is_plain = [](char c) { return text::is_letter(c) || text::is_digit(c) || c == '_'; };
  std::string header;
  for (const CsvCell& column : columns) {
    const std::string name(column.name);
    header += (std::all_of(name.begin(), name.end(), is_plain) ? name : text_cell(name)) + ",";
  }
  header.back() = '\n';
  append_text(header);
}

void CsvFile::append(const std::vector<CsvRow>& rows) {
  std::string text;
  for (const CsvRow& row : rows) {
    for (std::size_t place = 0; place < written_; ++place) {
      const auto& [name, given, exact] = row.at(place);
      if (!std::isfinite(given))
        throw std::runtime_error(fmt::format("cannot write {}: {} is {}", path_.string(), name, given));
      const double value = given == 0 ? 0.0 : given;  // Never "-0"
      text += exact ? fmt::format("{}", value) : fmt::format("{:.10g}", value);
      text += place + 1 == written_ ? '\n' : ',';
    }
  }
  append_text(text);
}

// Unbuffered, so that the rows are in the file on return, and half a row can be taken back when the disk fills.
void CsvFile::append_text(const std::string& text) {
  const int descriptor = fileno(file_.get());
  const auto length = static_cast<std::int64_t>(text.size());
  for (std::int64_t done = 0; done < length;) {
    const ssize_t written = pwrite(descriptor, text.data() + done, length - done, size_ + done);
    if (written >= 0) {
      done += written;
    } else if (errno != EINTR) {
      std::string message = fmt::format("cannot write {}: {}", path_.string(), std::strerror(errno));
      if (done > 0 && ftruncate(descriptor, size_) != 0) message += "; its last row is incomplete";
      throw std::runtime_error(message);
    }
  }
  size_ += length;
}

}  // namespace volute
