#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/deck/limits.hpp"
#include "io/deck/stages.hpp"

namespace volute::deck {
namespace {

constexpr double resolution = 1e-9;  ///< Times closer than this fraction of the run are one time

/// The times before `end` at which the slope changes most.
std::vector<double> sharpest_corners(const Curve& current, double end) {
  constexpr std::size_t max_corners = 12;
  const auto slope_after = [&](std::size_t i) {
    return i + 1 < current.size() ? (current[i + 1][1] - current[i][1]) / (current[i + 1][0] - current[i][0]) : 0.0;
  };
  std::vector<std::pair<double, double>> corners;  // Minus the change of slope, and the time
  for (std::size_t i = 1; i < current.size() && current[i][0] < end; ++i) {
    const double change = std::abs(slope_after(i) - slope_after(i - 1));
    // Rounding bends a straight line a little.
    if (change > 1e-6 * std::abs(slope_after(i)) && current[i][0] > resolution * end) {
      corners.emplace_back(-change, current[i][0]);
    }
  }
  std::vector<std::pair<double, double>> sharpest(std::min(corners.size(), max_corners));
  std::partial_sort_copy(corners.begin(), corners.end(), sharpest.begin(), sharpest.end());
  std::vector<double> times;
  times.reserve(sharpest.size());
  for (const auto& corner : sharpest) times.push_back(corner.second);
  return times;
}

std::vector<double> default_times(const Deck& deck, double end) {
  constexpr int intervals = 8;
  const Curve* drive = deck.source.drives_current() ? &deck.source.current : &deck.source.background_field;
  for (auto each = deck.elements().rbegin(); each != deck.elements().rend(); ++each) {
    if (each->current.size() > 1) drive = &each->current;
  }
  std::vector<double> times = sharpest_corners(*drive, end);
  for (int i = 1; i < intervals; ++i) {
    const double even = end / intervals * i;
    const auto is_near = [&](double time) { return std::abs(time - even) < 0.02 * end; };
    if (std::none_of(times.begin(), times.end(), is_near)) times.push_back(even);
  }
  return times;
}

}  // namespace

void choose_output_times(Deck& deck, Findings& findings) {
  const double end = deck.time.end;
  const double gap = resolution * end;
  auto wanted = findings.given("output.times") ? deck.output.times : default_times(deck, end);
  std::sort(wanted.begin(), wanted.end());
  const auto late = std::upper_bound(wanted.begin(), wanted.end(), end + gap);
  if (late != wanted.end()) {
    findings.warn("output.times", fmt::format("dropped {} s{}, beyond time.end, {} s.", *late,
                                              late + 1 == wanted.end() ? "" : " and later times", end));
  }
  auto& times = deck.output.times;
  times.clear();
  for (const double time : wanted) {
    if (time < end - gap && (times.empty() || time > times.back() + gap)) times.push_back(time > gap ? time : 0.0);
  }
  times.push_back(end);
  if (times.size() > max_entries) {
    findings.error("output.times",
                   fmt::format("found {} times with the end; the limit is {}.", times.size(), max_entries));
  }
}

}  // namespace volute::deck
