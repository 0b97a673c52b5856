#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/report/packing.hpp"
#include "io/results/number_table.hpp"

namespace volute::report {
namespace {

namespace fs = std::filesystem;

struct Columns {
  explicit Columns(const NumberTable& table)
      : time(table.column("time_s")), pancake(table.column("pancake")), turn(table.column("turn")) {
    for (std::size_t column = 0; column < table.names().size(); ++column)
      if (column != time && column != pancake && column != turn) shown.push_back(column);
  }

  std::size_t time, pancake, turn;
  std::vector<std::size_t> shown;
};

/// What a first reading finds.
struct Outline {
  std::vector<double> times;
  std::vector<std::size_t> starts;      ///< Each time's first row, and the end
  std::map<double, std::size_t> turns;  ///< By pancake
};

Outline outline_of(NumberTable& table, const Columns& columns, const fs::path& file) {
  Outline outline;
  std::size_t rows = 0;
  for (std::vector<double> row; table.next(row); ++rows) {
    if (outline.times.empty() || row[columns.time] != outline.times.back()) {
      outline.times.push_back(row[columns.time]);
      outline.starts.push_back(rows);
    }
    const double turn = row[columns.turn];
    if (turn < 0 || turn > 1e9) throw InputError(fmt::format("{}: there is no turn {}.", file.string(), turn));
    std::size_t& count = outline.turns[row[columns.pancake]];
    count = std::max(count, static_cast<std::size_t>(turn) + 1);
  }
  // A last time with fewer rows than the first is still being written.
  if (outline.times.size() > 1 && rows - outline.starts.back() < outline.starts[1]) {
    outline.times.pop_back();
  } else {
    outline.starts.push_back(rows);
  }
  return outline;
}

/// Gives each pancake's turns their places in one array, `stride` turns to a slot.
struct Slots {
  Slots(const Outline& outline, std::size_t turns_each) : stride(turns_each) {
    for (const auto& [pancake, turns] : outline.turns) {
      const std::size_t slots = (turns + stride - 1) / stride;
      first[pancake] = count;
      count += slots;
      pancakes.push_back({{"number", pancake}, {"slots", slots}});
    }
  }

  std::size_t stride, count = 0;
  std::map<double, std::size_t> first;
  Json pancakes = Json::array();
};

}  // namespace

Json profiles(const fs::path& file, double peak_time, std::size_t budget, Notes& notes) {
  NumberTable table(file);
  if (table.names().empty()) return {};
  const Columns columns(table);
  const Outline outline = outline_of(table, columns, file);
  if (const auto& damage = table.damage()) notes.push_back(*damage);
  if (outline.times.empty() || columns.shown.empty()) return {};

  // Times give way first, down to a few, and then turns.
  Slots slots(outline, 1);
  const auto frames_that_fit = [&] { return budget / (columns.shown.size() * quantised_size(slots.count)); };
  while (frames_that_fit() < std::min<std::size_t>(outline.times.size(), 4) && slots.count > outline.turns.size())
    slots = Slots(outline, 2 * slots.stride);
  const std::vector<int> chosen = choose_frames(outline.times, peak_time, std::min(frames_that_fit(), max_frames));

  NumberTable again(file);
  Json frames = Json::array();
  std::vector<double> row;
  std::size_t rows = 0;
  for (const int frame : chosen) {
    std::vector<std::vector<double>> values(columns.shown.size(), std::vector<double>(slots.count, NAN));
    for (; rows < outline.starts[frame + 1] && again.next(row); ++rows) {
      if (rows < outline.starts[frame]) continue;
      const std::size_t slot =
          slots.first.at(row.at(columns.pancake)) + static_cast<std::size_t>(row.at(columns.turn)) / slots.stride;
      for (std::size_t k = 0; k < values.size(); ++k) {
        double& kept = values[k].at(slot);
        if (const double value = row.at(columns.shown[k]); std::isnan(kept) || std::abs(value) > std::abs(kept))
          kept = value;
      }
    }
    frames.push_back({{"time", outline.times[frame]}});
    for (const std::vector<double>& column : values) frames.back()["values"].push_back(quantised(column));
  }

  const std::string name = file.filename().string();
  if (chosen.size() < outline.times.size())
    notes.push_back(fmt::format("{} is thinned to {} of its {} times.", name, chosen.size(), outline.times.size()));
  if (slots.stride > 1)
    notes.push_back(fmt::format("{} is thinned to the largest value of every {} turns.", name, slots.stride));
  Json names = Json::array();
  for (const std::size_t column : columns.shown) names.push_back(table.names()[column]);
  return {{"names", names}, {"stride", slots.stride}, {"pancakes", slots.pancakes}, {"frames", std::move(frames)}};
}

}  // namespace volute::report
