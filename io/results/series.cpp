#include "io/results/series.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <sstream>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/files/text_file.hpp"
#include "io/text/cells.hpp"

namespace volute {
namespace {

struct Quantity {
  const char* name;
  bool exact;
  double SeriesRow::*member;
};

// Time and temperature are exact because their small differences matter: a runaway's steps, and the rise.
constexpr std::array<Quantity, 9> quantities{{{"time_s", true, &SeriesRow::time},
                                              {"current_A", false, &SeriesRow::current},
                                              {"voltage_V", false, &SeriesRow::voltage},
                                              {"central_field_T", false, &SeriesRow::central_field},
                                              {"max_temperature_K", true, &SeriesRow::max_temperature},
                                              {"winding_loss_W", false, &SeriesRow::winding_loss},
                                              {"contact_loss_W", false, &SeriesRow::contact_loss},
                                              {"terminal_loss_W", false, &SeriesRow::terminal_loss},
                                              {"magnetic_energy_J", false, &SeriesRow::magnetic_energy}}};

bool parse_finite(const std::string& text, double& value) {
  const char* end = text.data() + text.size();
  const std::from_chars_result result = std::from_chars(text.data(), end, value);
  return result.ec == std::errc{} && result.ptr == end && std::isfinite(value);
}

}  // namespace

CsvRow SeriesRow::cells() const {
  CsvRow row;
  for (const Quantity& quantity : quantities) row.push_back({quantity.name, this->*quantity.member, quantity.exact});
  for (const auto& [name, value] : further) row.push_back({name, value});
  return row;
}

std::vector<SeriesRow> read_series(const std::filesystem::path& path) {
  std::istringstream lines(read_text(path));
  int number = 1;
  const auto fault = [&](const std::string& cause) {
    return InputError(fmt::format("{}:{}: {}.", path.string(), number, cause));
  };

  std::string line;
  std::getline(lines, line);
  if (line.rfind("\xEF\xBB\xBF", 0) == 0) line.erase(0, 3);  // Byte-order mark
  const std::vector<std::string> header = text::split_cells(line, ',');
  std::array<std::size_t, quantities.size()> position{};
  for (std::size_t q = 0; q < quantities.size(); ++q) {
    position[q] = std::find(header.begin(), header.end(), quantities[q].name) - header.begin();
    if (position[q] == header.size()) throw fault(fmt::format("there is no column {}", quantities[q].name));
  }

  std::vector<SeriesRow> rows;
  while (std::getline(lines, line)) {
    ++number;
    const std::vector<std::string> fields = text::split_cells(line, ',');
    if (fields.empty()) continue;
    if (lines.eof() && fields.size() < header.size()) break;  // Still being written
    if (fields.size() != header.size())
      throw fault(fmt::format("found {} values under {} columns", fields.size(), header.size()));
    SeriesRow row;
    for (std::size_t q = 0; q < quantities.size(); ++q)
      if (!parse_finite(fields[position[q]], row.*quantities[q].member))
        throw fault(fmt::format("{} is \"{}\", not a finite number", quantities[q].name, fields[position[q]]));
    if (!rows.empty() && row.time < rows.back().time)
      throw fault(fmt::format("time_s goes back from {} to {}", rows.back().time, row.time));
    rows.push_back(row);
  }
  return rows;
}

}  // namespace volute
