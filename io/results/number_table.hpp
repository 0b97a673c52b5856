#pragma once

#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

namespace volute {

/// Reads a CSV result file a row at a time, whatever its columns, while a run may be adding to it.
class NumberTable {
 public:
  /// Throws InputError if the file cannot be read.
  explicit NumberTable(std::filesystem::path path);

  /// As they were before quoting. Empty until the header is whole.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const;
  /// Throws InputError if there is none.
  [[nodiscard]] std::size_t column(const std::string& name) const;

  /// False at the end of the whole lines, or at a damaged one.
  bool next(std::vector<double>& row);
  /// Where a damaged line ended the reading, in a sentence.
  [[nodiscard]] const std::optional<std::string>& damage() const { return damage_; }

 private:
  void read_header();

  std::filesystem::path path_;
  std::ifstream file_;
  std::vector<std::string> names_;
  std::string line_;
  std::size_t rows_ = 0;
  std::optional<std::string> damage_;
};

}  // namespace volute
