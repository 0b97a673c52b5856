// The cells of an Office Open XML workbook (ECMA-376, SpreadsheetML).

#include <cmath>
#include <ctime>
#include <map>

#include <fmt/format.h>

#include "io/text/stamps.hpp"
#include "io/text/strings.hpp"
#include "io/workbook/package.hpp"

namespace volute::workbook {
namespace {

/// Dates and times are numbers of days, which only the cell's format tells from others. A built-in one has no code.
bool shows_days(int format, const std::string& code) {
  if (code.empty()) return (format >= 14 && format <= 22) || (format >= 45 && format <= 47);
  std::string letters;
  for (std::size_t i = 0; i < code.size(); ++i) {
    const bool is_elapsed = code[i] == '[' && code.find_first_not_of("hHmMsS", i + 1) == code.find(']', i);
    if (code[i] == '"' || (code[i] == '[' && !is_elapsed)) {
      i = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
    } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else {
      letters += code[i];
    }
  }
  return letters.find_first_of("dDyY:") != std::string::npos;
}

/// A string is one piece, or runs in different fonts.
std::string string_in(pugi::xml_node item) {
  std::string text = child_of(item, "t").text().get();
  for (const pugi::xml_node run : item) {
    if (name_of(run) == "r") text += child_of(run, "t").text().get();
  }
  return text;
}

/// From 0, of a reference such as "AB12".
std::size_t column_in(std::string_view reference) {
  std::size_t column = 0;
  for (std::size_t i = 0; i < std::min<std::size_t>(reference.size(), 4) && text::is_letter(reference[i]); ++i)
    column = 26 * column + static_cast<std::size_t>((reference[i] | 0x20) - 'a' + 1);
  return column - 1;
}

class Reader {
 public:
  explicit Reader(const Package& package) : package_(package) {}

  std::vector<Sheet> read() {
    std::map<std::string, std::string> parts;
    const pugi::xml_document relations = package_.read("xl/_rels/workbook.xml.rels");
    for (const pugi::xml_node relation : relations.document_element()) {
      const std::string target = relation.attribute("Target").value(), type = relation.attribute("Type").value();
      const std::string part = target.find('/') == 0 ? target.substr(1) : "xl/" + target;
      const std::string kind = type.substr(type.rfind('/') + 1);
      if (kind == "worksheet") parts[relation.attribute("Id").value()] = part;
      if (kind == "sharedStrings" && package_.has(part)) read_strings(part);
      if (kind == "styles" && package_.has(part)) read_styles(part);
    }
    const pugi::xml_document book = package_.read("xl/workbook.xml");
    if (child_of(book.document_element(), "workbookPr").attribute("date1904").as_bool())
      first_day_ = text::days_from_1970(1904, 1, 1);
    std::vector<Sheet> sheets;
    for (const pugi::xml_node entry : child_of(book.document_element(), "sheets")) {
      if (name_of(entry) != "sheet") continue;
      const auto part = parts.find(attribute_of(entry, "id").value());  // A chart has none
      sheets.push_back({entry.attribute("name").value(),
                        std::string_view(entry.attribute("state").as_string("visible")) != "visible",
                        part == parts.end() ? "" : text_of(part->second)});
    }
    return sheets;
  }

 private:
  void read_strings(const std::string& part) {
    const pugi::xml_document document = package_.read(part);
    for (const pugi::xml_node item : document.document_element()) {
      if (name_of(item) == "si") strings_.push_back(string_in(item));
    }
  }

  void read_styles(const std::string& part) {
    const pugi::xml_document document = package_.read(part);
    std::map<int, std::string> codes;
    for (const pugi::xml_node format : child_of(document.document_element(), "numFmts"))
      codes[format.attribute("numFmtId").as_int(-1)] = format.attribute("formatCode").value();
    for (const pugi::xml_node style : child_of(document.document_element(), "cellXfs")) {
      const int format = style.attribute("numFmtId").as_int();
      if (name_of(style) == "xf") in_days_.push_back(shows_days(format, codes[format]));
    }
  }

  /// Fifteen digits of days hold a date to 10 us, and spreadsheets show no more than milliseconds.
  [[nodiscard]] std::string as_date(double days) const {
    if (!(days >= 0 && days < 3e6)) return "#NUM!";
    const double seconds = std::round(days * text::day_seconds * 1e3) / 1e3,
                 whole = std::floor(seconds / text::day_seconds);
    const auto midnight = static_cast<std::time_t>((whole + static_cast<double>(first_day_)) * text::day_seconds);
    std::tm date{};
    gmtime_r(&midnight, &date);
    return fmt::format("{}-{:02}-{:02} {}", date.tm_year + 1900, date.tm_mon + 1, date.tm_mday,
                       as_clock(seconds - whole * text::day_seconds));
  }

  void add_cell(pugi::xml_node cell, std::size_t row, std::size_t column, SheetWriter& sheet) const {
    const std::string_view type = cell.attribute("t").as_string("n"), value = child_of(cell, "v").text().get();
    if (type == "inlineStr") return sheet.add_text(row, column, string_in(child_of(cell, "is")));
    if (value.empty()) {
      if (type == "n" && !child_of(cell, "f").empty()) sheet.add_text(row, column, "a formula with no stored result");
      return;
    }
    if (type == "b") return sheet.add_text(row, column, value == "0" ? "FALSE" : "TRUE");
    const auto number = number_in(value);
    if (type == "s") {
      if (!number || !(*number >= 0 && *number < static_cast<double>(strings_.size())))
        throw Unreadable("a cell's text is missing");
      return sheet.add_text(row, column, strings_[static_cast<std::size_t>(*number)]);
    }
    if (type != "n" || !number) return sheet.add_text(row, column, value);
    const std::size_t style = cell.attribute("s").as_uint();
    if (style >= in_days_.size() || !in_days_[style]) return sheet.add_number(row, column, *number);
    constexpr double longest_duration = 400;  // [days]
    if (*number <= longest_duration) return sheet.add_text(row, column, as_clock(*number * text::day_seconds));
    // A date at midnight may have its time in the next column.
    const std::string date = as_date(*number);
    sheet.add_text(row, column, *number == std::floor(*number) ? date.substr(0, date.find(' ')) : date);
  }

  std::string text_of(const std::string& part) {
    const pugi::xml_document document = package_.read(part);
    SheetWriter sheet(used_);
    std::size_t row = 0;  // From 1
    for (const pugi::xml_node line : child_of(document.document_element(), "sheetData")) {
      if (name_of(line) != "row") continue;
      row = line.attribute("r").as_ullong(row + 1);
      std::size_t column = 0;
      for (const pugi::xml_node cell : line) {
        if (name_of(cell) != "c") continue;
        if (const pugi::xml_attribute reference = cell.attribute("r")) column = column_in(reference.value());
        add_cell(cell, row - 1, column++, sheet);
      }
    }
    return sheet.take();
  }

  const Package& package_;
  std::vector<std::string> strings_;
  std::vector<bool> in_days_;  ///< Of each style
  long first_day_{text::days_from_1970(1899, 12, 30)};
  std::size_t used_{};
};

}  // namespace

std::vector<Sheet> read_xlsx(const Package& package) { return Reader(package).read(); }

}  // namespace volute::workbook
