// The cells of an OpenDocument spreadsheet.

#include <algorithm>

#include "io/text/strings.hpp"
#include "io/text/table_rows.hpp"
#include "io/workbook/package.hpp"

namespace volute::workbook {
namespace {

/// Collects the paragraphs of a cell.
struct TextWalker : pugi::xml_tree_walker {
  std::string text;

  bool for_each(pugi::xml_node& node) override {
    if (node.type() == pugi::node_pcdata) text += node.value();
    if (name_of(node) == "s" || name_of(node) == "tab" || name_of(node) == "line-break") text += ' ';
    return true;
  }
};

std::string text_in(pugi::xml_node cell) {
  TextWalker walker;
  for (pugi::xml_node paragraph : cell) {
    if (name_of(paragraph) != "p") continue;
    paragraph.traverse(walker);
    walker.text += ' ';
  }
  return std::string(text::trim(walker.text));
}

/// "PT14H03M07.5S" as "14:03:07.5".
std::string clock_in(std::string duration) {
  for (const auto& [from, to] : {std::pair{"PT", ""}, std::pair{"H", ":"}, std::pair{"M", ":"}, std::pair{"S", ""}})
    text::replace_all(duration, from, to);
  return duration;
}

/// Up to more than a sheet may hold, so that sums of them stay small.
std::size_t repeats_of(pugi::xml_node node, std::string_view attribute) {
  return std::clamp<std::size_t>(attribute_of(node, attribute).as_ullong(1), 1, text::max_table_rows + 1);
}

/// Gives whether it had any cell.
bool add_row(pugi::xml_node line, std::size_t row, SheetWriter& sheet) {
  bool is_filled = false;
  std::size_t column = 0;
  for (const pugi::xml_node cell : line) {
    if (name_of(cell) != "table-cell" && name_of(cell) != "covered-table-cell") continue;
    const std::string_view type = attribute_of(cell, "value-type").value();
    const auto number = type == "string" ? std::nullopt : number_in(attribute_of(cell, "value").value());
    std::string text = text_in(cell);
    if (type == "date") text = attribute_of(cell, "date-value").value();
    if (type == "time") text = clock_in(attribute_of(cell, "time-value").value());
    const std::size_t end = column + repeats_of(cell, "number-columns-repeated");
    for (; column < end && (number || !text.empty()); ++column) {
      number ? sheet.add_number(row, column, *number) : sheet.add_text(row, column, text);
      is_filled = true;
    }
    column = end;
  }
  return is_filled;
}

/// Rows may lie in groups.
struct RowWalker : pugi::xml_tree_walker {
  explicit RowWalker(std::size_t& used) : sheet(used) {}

  SheetWriter sheet;
  std::size_t row{};

  bool for_each(pugi::xml_node& node) override {
    if (name_of(node) != "table-row") return true;
    const std::size_t end = row + repeats_of(node, "number-rows-repeated");
    while (row < end && add_row(node, row, sheet)) ++row;
    row = end;
    return true;
  }
};

}  // namespace

std::vector<Sheet> read_ods(const Package& package) {
  const pugi::xml_document document = package.read("content.xml");
  const pugi::xml_node book = child_of(child_of(document.document_element(), "body"), "spreadsheet");
  if (book.empty()) throw Unreadable("it is another kind of document");
  std::vector<Sheet> sheets;
  std::size_t used = 0;
  for (pugi::xml_node table : book) {
    if (name_of(table) != "table") continue;
    RowWalker walker(used);
    table.traverse(walker);
    sheets.push_back({attribute_of(table, "name").value(), false, walker.sheet.take()});
  }
  return sheets;
}

}  // namespace volute::workbook
