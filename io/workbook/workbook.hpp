#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

/// Spreadsheet files, as the text that each sheet would export.
namespace volute::workbook {

struct Sheet {
  std::string name;
  bool is_hidden{};
  std::string text;       ///< A line for each row, with tabs between the cells. Formulas have their stored results
  bool lacks_formulas{};  ///< Their cells are empty instead
};

/// Nothing unless the file starts as .xlsx, .ods or .xls files do, whatever its name. Throws InputError.
std::optional<std::vector<Sheet>> read_workbook(const std::filesystem::path& file);

}  // namespace volute::workbook
