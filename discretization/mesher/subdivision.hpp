#pragma once

// Divides one direction of a mesh by halving its intervals, so that all the divisions of one start are nested.

#include <vector>

namespace volute {

/// Intervals that reach into a stretch may be no longer than `size`.
struct SizeLimit {
  double from{}, to{}, size{};
  bool spreads = true;  ///< To those around it, by the sizing's slope
};

struct Sizing {
  std::vector<SizeLimit> limits;
  double slope = 1;       ///< What a limit gains for each unit of distance from its stretch
  double period = 0;      ///< After which the direction closes on itself, if it does
  double least = 0;       ///< No interval is halved to less than this
  bool is_whole = false;  ///< Intervals end on whole numbers

  /// The longest that an interval there may be.
  [[nodiscard]] double allowed(double from, double to) const;
};

/// Adds to `places`, which rise, until each interval is as short as the sizing asks.
std::vector<double> subdivided(const std::vector<double>& places, const Sizing& sizing);

}  // namespace volute
