#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace volute {

/// A number under its column's name, which must outlive it.
struct CsvCell {
  std::string_view name;
  double value{};
  bool exact{};  ///< Printed so that it reads back unchanged, rather than with 10 digits
};

using CsvRow = std::vector<CsvCell>;

/// Whether a result file is begun anew, or goes on after what it holds.
enum class Opening { replace, append };

/// A user's words, printable and in quotes. What a spreadsheet would take for a formula gets a leading apostrophe.
std::string text_cell(const std::string& words);

/// A table of numbers that grows while others read it. Failures throw std::runtime_error.
class CsvFile {
 public:
  /// A new file gets the names of `columns` as its header. One that goes on keeps to the columns that it has, which an
  /// earlier release may have made fewer.
  CsvFile(std::filesystem::path path, const CsvRow& columns, Opening opening = Opening::replace);

  /// Adds all of the rows or, on a failure such as a value that is not finite, none.
  void append(const std::vector<CsvRow>& rows);

 private:
  void append_text(const std::string& text);

  std::filesystem::path path_;
  std::size_t written_;  ///< How many of the first columns the file has
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::int64_t size_ = 0;  ///< Bytes in whole rows
};

}  // namespace volute
