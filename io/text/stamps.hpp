#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

namespace volute::text {

constexpr double day_seconds = 86'400;

/// A date, a time of day, or both, as a logger writes them.
struct Stamp {
  std::array<int, 3> date{};  ///< Year, month and day; all 0 without one
  bool may_be_swapped{};      ///< The month and day, as in 03/04/2025
  bool has_time{};
  bool may_be_minutes{};  ///< "14:03" alone, whose `seconds` are those of 14 h 3 min
  double seconds{};       ///< From midnight; in UTC if it names its zone

  [[nodiscard]] bool has_date() const { return date[1] > 0; }
};

/// Such as "14:03:07.25", "2025-03-04T14:03:07Z", "3/4/2025 2:03:07 PM", "04.03.2025 14:03" or "4 Mar 2025".
std::optional<Stamp> parse_stamp(std::string_view text);

/// The moment from which a log's times count.
struct Origin {
  double seconds{};  ///< From 1970 if it is `dated`; otherwise only its time of day means anything
  bool dated{};

  /// By the shorter way round the clock, unless both are dated.
  [[nodiscard]] double since(const Origin& other) const;
};

struct Timeline {
  Origin origin;              ///< The first stamp
  std::vector<double> times;  ///< From there [s]
};

/// The stamps together settle the order of day and month. Those with no date go on past midnight.
Timeline timeline_of(const std::vector<Stamp>& stamps);

/// Of the Gregorian calendar, from 1 January 1970.
long days_from_1970(int year, int month, int day);

}  // namespace volute::text
