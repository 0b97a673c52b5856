#include "io/results/series.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <sstream>
#include <string_view>

#include <fmt/core.h>

#include "io/input_error.hpp"
#include "io/results/text_file.hpp"

namespace volute {
namespace {

struct Quantity {
  CsvColumn column;
  double SeriesRow::*member;
};

// Time and temperature are exact because their small differences matter: a runaway's steps, and the rise.
constexpr std::array<Quantity, 9> quantities{{{{"time_s", true}, &SeriesRow::time},
                                              {{"current_A", false}, &SeriesRow::current},
                                              {{"voltage_V", false}, &SeriesRow::voltage},
                                              {{"central_field_T", false}, &SeriesRow::central_field},
                                              {{"max_temperature_K", true}, &SeriesRow::max_temperature},
                                              {{"winding_loss_W", false}, &SeriesRow::winding_loss},
                                              {{"contact_loss_W", false}, &SeriesRow::contact_loss},
                                              {{"terminal_loss_W", false}, &SeriesRow::terminal_loss},
                                              {{"magnetic_energy_J", false}, &SeriesRow::magnetic_energy}}};

std::vector<CsvColumn> columns() {
  std::vector<CsvColumn> result;
  result.reserve(quantities.size());
  for (const Quantity& quantity : quantities) result.push_back(quantity.column);
  return result;
}

/// The fields of a line, without the blanks and quotes that a spreadsheet may have put around them.
std::vector<std::string> split(std::string_view line) {
  constexpr const char* padding = " \t\r\"";
  std::vector<std::string> fields;
  for (std::size_t start = 0; start <= line.size();) {
    const std::size_t end = std::min(line.find(',', start), line.size());
    std::string& field = fields.emplace_back(line.substr(start, end - start));
    field.erase(field.find_last_not_of(padding) + 1);
    field.erase(0, field.find_first_not_of(padding));
    start = end + 1;
  }
  return fields;
}

bool parse_finite(const std::string& text, double& value) {
  const char* end = text.data() + text.size();
  const std::from_chars_result result = std::from_chars(text.data(), end, value);
  return result.ec == std::errc{} && result.ptr == end && std::isfinite(value);
}

}  // namespace

SeriesFile::SeriesFile(const std::filesystem::path& path) : file_(path, columns()) {}

void SeriesFile::append(const SeriesRow& row) {
  std::vector<double> values;
  values.reserve(quantities.size());
  for (const Quantity& quantity : quantities) values.push_back(row.*quantity.member);
  file_.append(values);
}

std::vector<SeriesRow> read_series(const std::filesystem::path& path) {
  std::istringstream text(read_text(path));
  int number = 1;
  const auto fault = [&](const std::string& cause) {
    return InputError(fmt::format("{}:{}: {}.", path.string(), number, cause));
  };

  std::string line;
  std::getline(text, line);
  if (line.rfind("\xEF\xBB\xBF", 0) == 0) line.erase(0, 3);  // Byte-order mark
  const std::vector<std::string> header = split(line);
  std::array<std::size_t, quantities.size()> position{};
  for (std::size_t q = 0; q < quantities.size(); ++q) {
    position[q] = std::find(header.begin(), header.end(), quantities[q].column.name) - header.begin();
    if (position[q] == header.size()) throw fault(fmt::format("there is no column {}", quantities[q].column.name));
  }

  std::vector<SeriesRow> rows;
  while (std::getline(text, line)) {
    ++number;
    const std::vector<std::string> fields = split(line);
    if (fields.size() == 1 && fields[0].empty()) continue;
    if (text.eof() && (fields.size() < header.size() || fields.back().empty())) break;  // Still being written
    if (fields.size() != header.size())
      throw fault(fmt::format("found {} values under {} columns", fields.size(), header.size()));
    SeriesRow row;
    for (std::size_t q = 0; q < quantities.size(); ++q)
      if (!parse_finite(fields[position[q]], row.*quantities[q].member))
        throw fault(fmt::format("{} is \"{}\", not a finite number", quantities[q].column.name, fields[position[q]]));
    if (!rows.empty() && row.time < rows.back().time)
      throw fault(fmt::format("time_s goes back from {} to {}", rows.back().time, row.time));
    rows.push_back(row);
  }
  return rows;
}

}  // namespace volute
