#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "io/text/table_rows.hpp"

namespace volute::text {

struct TableText {
  std::string text;   ///< Decoded, with the file's own line numbers or the sheet's rows
  std::string name;   ///< For messages: "ramp.csv", or "runs.xlsx[May]"
  std::string sheet;  ///< Its name, in a workbook
  std::vector<std::string> warnings;
};

/// Whether a header names the wanted columns.
using HasColumns = std::function<bool(const TableTop&)>;

/// The table in a text file, a LabVIEW file or a workbook. `sheet` is a name or a number from 1. Without it, the sheet
/// is the only one with numbers, or else the only one with the wanted columns. Too many lines of a text file are
/// refused without holding it in memory. Throws InputError.
TableText read_table_file(const std::filesystem::path& file, const std::string& sheet, const HasColumns& has_columns,
                          std::size_t max_lines = max_table_rows);

}  // namespace volute::text
