#include "io/analysis/sheet.hpp"

#include <algorithm>

#include "io/text/printable.hpp"

namespace volute::analysis {
namespace {

/// In characters of UTF-8.
std::size_t width_of(const std::string& cell) {
  return std::count_if(cell.begin(), cell.end(), [](char c) { return (static_cast<unsigned char>(c) & 0xC0) != 0x80; });
}

}  // namespace

std::string aligned(Table table) {
  std::vector<std::size_t> widths(table.front().size());
  for (auto& row : table) {
    for (std::size_t k = 0; k < row.size(); ++k)
      widths[k] = std::max(widths[k], width_of(row[k] = text::printable(row[k])));
  }
  std::string lines;
  for (const auto& row : table) {
    for (std::size_t k = 0; k < row.size(); ++k) {
      const std::string padding(widths[k] - width_of(row[k]), ' ');
      lines += "  " + (k == 0 ? row[k] + padding : padding + row[k]);
    }
    lines += '\n';
  }
  return lines;
}

std::string as_text(const Sheet& sheet) {
  std::string lines = text::printable(sheet.title) + "\n";
  for (const Section& section : sheet.sections) {
    if (section.tables.empty()) continue;
    lines += "\n" + text::printable(section.heading) + "\n";
    if (!section.hint.empty()) lines += text::printable(section.hint) + "\n";
    for (const Table& table : section.tables) lines += "\n" + aligned(table);
  }
  if (!sheet.warnings.empty()) lines += '\n';
  for (const std::string& warning : sheet.warnings) lines += "warning: " + text::printable(warning) + "\n";
  return lines;
}

}  // namespace volute::analysis
