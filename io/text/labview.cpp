#include "io/text/labview.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text/cells.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"

namespace volute::text {
namespace {

constexpr std::string_view signature = "LabVIEW Measurement";

/// The entries of the headers read so far, each with its cells.
class Settings {
 public:
  void note(const Cells& cells) { entries_[cells[0]] = cells; }

  [[nodiscard]] std::string cell(const std::string& name, std::size_t column) const {
    const auto entry = entries_.find(name);
    return entry != entries_.end() && column < entry->second.size() ? entry->second[column] : "";
  }

  [[nodiscard]] double number(const std::string& name, std::size_t column) const {
    std::string digits = cell(name, column);
    std::replace(digits.begin(), digits.end(), ',', '.');
    return leading_number(digits);
  }

 private:
  std::map<std::string, Cells> entries_;
};

/// Where each channel has its own times, one that repeats the first channel's gets no unit, and so is no rival.
Cells headings(Cells names, const Settings& settings) {
  for (std::size_t i = 0; i < names.size(); ++i) {
    std::string unit = settings.cell("Y_Unit_Label", i);
    if (names[i] == "X_Value") {
      const auto differs = [&](const char* name) { return settings.cell(name, i + 1) != settings.cell(name, 1); };
      unit = i == 0 || differs("X0") || differs("Delta_X") ? "s" : "";
    }
    replace_all(names[i], "\"", "");
    names[i] = '"' + names[i] + (unit.empty() ? "" : " (" + unit + ")") + '"';
  }
  return names;
}

}  // namespace

bool is_labview(std::string_view text) { return text.substr(0, signature.size()) == signature; }

std::string labview_as_table(std::string_view text) {
  const char separator = text.substr(0, text.find("***")).find("\nSeparator,") != std::string_view::npos ? ',' : '\t';
  Settings settings;
  std::string table;
  bool in_header = true, has_headings = false;
  double samples = 0;  // Since the last header
  int line = 1;
  for (Records records(text); const auto record = records.next();) {
    table.append(record->line - line, '\n');
    line = record->line;
    const Cells cells = split_cells(record->text, separator);
    if (cells.empty()) continue;
    in_header = in_header || cells[0] == "Channels";
    if (cells[0] == "X_Value") {
      if (!has_headings) table += fmt::format("{}", fmt::join(headings(cells, settings), std::string(1, separator)));
      has_headings = true;
      in_header = false;
      samples = 0;
    } else if (in_header) {
      settings.note(cells);
    } else {
      if (settings.cell("X_Columns", 1) == "No" && cells[0].empty()) {
        std::string time = fmt::format("{:.14e}", settings.number("X0", 1) + samples++ * settings.number("Delta_X", 1));
        if (settings.cell("Decimal_Separator", 1) == ",") replace_all(time, ".", ",");
        table += time;
      }
      table += record->text;
      line += static_cast<int>(std::count(record->text.begin(), record->text.end(), '\n'));
    }
  }
  if (!has_headings) return std::string(text);
  return text.back() == '\n' ? table + '\n' : table;
}

}  // namespace volute::text
