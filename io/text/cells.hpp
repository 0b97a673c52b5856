#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace volute::text {

/// A line of a table, or a few lines where a quoted cell spans them.
struct Record {
  std::string_view text;
  int line{};  ///< From 1

  [[nodiscard]] bool is_comment() const;
};

/// Walks through a text's records, skipping those with nothing but spaces and separators.
class Records {
 public:
  explicit Records(std::string_view text) : rest_(text) {}
  std::optional<Record> next();

 private:
  std::string_view rest_;
  int line_{1};
};

using Cells = std::vector<std::string>;

/// Trimmed and unquoted cells, without a closing "# comment" or the empty ones at the end.
/// The separator ' ' stands for any run of spaces and tabs.
Cells split_cells(std::string_view record, char separator);

}  // namespace volute::text
