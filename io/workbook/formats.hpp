#pragma once

#include <stdexcept>
#include <string_view>

#include "io/workbook/workbook.hpp"

/// What the readers of the formats share.
namespace volute::workbook {

/// Why a workbook cannot be read, as a clause.
class Unreadable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Collects the cells of a sheet, which come row by row. Both count from 0.
class SheetWriter {
 public:
  /// `used` counts the bytes of the whole workbook's text.
  explicit SheetWriter(std::size_t& used) : used_(used) {}

  void add_text(std::size_t row, std::size_t column, std::string_view text);
  void add_number(std::size_t row, std::size_t column, double value);
  std::string take();

 private:
  void add(std::size_t row, std::size_t column, std::string_view cell);

  std::size_t& used_;
  std::string text_;
  std::size_t row_{}, column_{};
  bool is_filled_{};  ///< The cell at row_ and column_
};

/// "H:MM:SS.ffffff", with any number of hours.
std::string as_clock(double seconds);

/// Office Open XML and OpenDocument.
std::vector<Sheet> read_zipped(const std::filesystem::path& file);

/// Excel's binary format, up to 2003.
std::vector<Sheet> read_xls(const std::filesystem::path& file);

}  // namespace volute::workbook
