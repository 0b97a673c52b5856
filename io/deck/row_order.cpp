#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/deck/table_files.hpp"

namespace volute::deck {
namespace {

/// The rows from `first` up to `last`, which is not one of them, have one x.
struct Group {
  std::size_t first{}, last{};
};

std::vector<Group> groups_of(const Curve& rows) {
  std::vector<Group> groups;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (i == 0 || rows[i][0] != rows[i - 1][0]) groups.push_back({i, i});
    ++groups.back().last;
  }
  return groups;
}

/// A table that someone typed repeats an x to jump from a level that it has held, or only once or twice in a few rows.
bool is_sampled(const Curve& rows, const std::vector<Group>& groups) {
  constexpr std::size_t few_stamps = 10;
  const auto others = std::count_if(groups.begin() + 1, groups.end(), [&](const Group& group) {
    const std::size_t size = group.last - group.first;
    return size > 2 || (size == 2 && rows[group.first][1] != rows[group.first - 1][1]);
  });
  return others >= (groups.size() < few_stamps ? 3 : 1);
}

/// Coarse stamps spread over the usual interval between two. A jump takes a thousandth of the interval beside it.
void separate_repeats(text::Table& table, const Quantity& x, const std::string& name) {
  const Curve& rows = table.rows;
  const std::vector<Group> groups = groups_of(rows);
  if (groups.size() == rows.size() || groups.size() == 1) return;
  std::vector<double> gaps;
  for (std::size_t g = 1; g < groups.size(); ++g)
    gaps.push_back(rows[groups[g].first][0] - rows[groups[g - 1].first][0]);
  std::vector<double> sorted = gaps;
  std::sort(sorted.begin(), sorted.end());
  const bool sampled = is_sampled(rows, groups);
  Curve separated;
  std::vector<int> lines;
  int first_line = 0;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    const auto [first, last] = groups[g];
    const auto [start, value] = rows[first];
    const double after = gaps[std::min(g, gaps.size() - 1)], before = gaps[g > 0 ? g - 1 : 0];
    const double room = sampled ? std::min(after, sorted[sorted.size() / 2]) : 2e-3 * std::min(before, after);
    bool varies = false;
    for (std::size_t i = first; i < last; ++i) varies = varies || rows[i][1] != value;
    if (last - first > 1 && first_line == 0) first_line = table.lines[first + 1];
    // A reading that was written twice is one row.
    for (std::size_t i = first; i < (varies ? last : first + 1); ++i) {
      separated.push_back(
          {start + room * static_cast<double>(i - first) / static_cast<double>(last - first), rows[i][1]});
      lines.push_back(table.lines[i]);
    }
  }
  table.warnings.push_back(
      fmt::format("{}:{}: this row has the {} of the one before. Such rows were merged if their values are equal, and "
                  "otherwise {}.",
                  name, first_line, x.noun,
                  sampled ? "spread over the interval to the next" : "make a jump within a thousandth of an interval"));
  table.rows = std::move(separated);
  table.lines = std::move(lines);
}

}  // namespace

void shift(Curve& rows, double by) {
  if (by == 0) return;
  const double scale = std::pow(10.0, 14 - std::ceil(std::log10(std::abs(by) + std::abs(rows.back()[0]))));
  for (auto& row : rows) {
    const double x = row[0] + by;
    row[0] = scale >= 1 && scale < 1e100 ? std::round(x * scale) / scale + 0.0 : x;
  }
}

void put_in_order(text::Table& table, const Quantity& x, const std::string& name) {
  Curve& rows = table.rows;
  const auto by_x = [](const auto& a, const auto& b) { return a[0] < b[0]; };
  if (rows.front()[0] > rows.back()[0] && std::is_sorted(rows.rbegin(), rows.rend(), by_x)) {
    std::reverse(rows.begin(), rows.end());
    std::reverse(table.lines.begin(), table.lines.end());
    if (table.origin) {
      table.origin->seconds += rows[0][0];
      shift(rows, -rows[0][0]);
    }
  }
  if (std::is_sorted(rows.begin(), rows.end(), by_x)) separate_repeats(table, x, name);
}

}  // namespace volute::deck
