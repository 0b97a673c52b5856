#include <memory>

#include <freexl.h>

#include "io/workbook/formats.hpp"

namespace volute::workbook {
namespace {

void require(int status) {
  if (status != FREEXL_OK) throw Unreadable("it is damaged, has a password, or is another kind of document");
}

std::string text_of_active_sheet(const void* book, std::size_t& used) {
  unsigned int rows = 0;
  unsigned short columns = 0;
  require(freexl_worksheet_dimensions(book, &rows, &columns));
  SheetWriter sheet(used);
  for (unsigned int row = 0; row < rows; ++row) {
    for (unsigned short column = 0; column < columns; ++column) {
      FreeXL_CellValue cell{};
      require(freexl_get_cell_value(book, row, column, &cell));
      if (cell.type == FREEXL_CELL_INT) {
        sheet.add_number(row, column, cell.value.int_value);
      } else if (cell.type == FREEXL_CELL_DOUBLE) {
        sheet.add_number(row, column, cell.value.double_value);
      } else if (cell.type != FREEXL_CELL_NULL && cell.value.text_value != nullptr) {
        sheet.add_text(row, column, cell.value.text_value);
      }
    }
  }
  return sheet.take();
}

}  // namespace

std::vector<Sheet> read_xls(const std::filesystem::path& file) {
  const void* handle = nullptr;
  const int status = freexl_open(file.c_str(), &handle);
  const std::unique_ptr<const void, decltype(&freexl_close)> book(handle, freexl_close);  // Also after a failure
  require(status);
  unsigned int password = 0, count = 0;
  require(freexl_get_info(handle, FREEXL_BIFF_PASSWORD, &password));
  if (password == FREEXL_BIFF_OBFUSCATED) throw Unreadable("it has a password");
  require(freexl_get_info(handle, FREEXL_BIFF_SHEET_COUNT, &count));
  std::vector<Sheet> sheets;
  std::size_t used = 0;
  for (unsigned int i = 0; i < count; ++i) {
    const char* name = nullptr;
    require(freexl_get_worksheet_name(handle, static_cast<unsigned short>(i), &name));
    require(freexl_select_active_worksheet(handle, static_cast<unsigned short>(i)));
    sheets.push_back({name != nullptr ? name : "", false, text_of_active_sheet(handle, used), true});
  }
  return sheets;
}

}  // namespace volute::workbook
