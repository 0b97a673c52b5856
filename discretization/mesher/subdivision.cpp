#include "discretization/mesher/subdivision.hpp"

#include <algorithm>
#include <cmath>

namespace volute {
namespace {

void halve(double from, double to, const Sizing& sizing, std::vector<double>& places) {
  const double middle = sizing.is_whole ? std::floor((from + to) / 2) : (from + to) / 2;
  if (middle > from && middle - from >= sizing.least && to - from > (1 + 1e-9) * sizing.allowed(from, to)) {
    halve(from, middle, sizing, places);
    halve(middle, to, sizing, places);
  } else {
    places.push_back(to);
  }
}

}  // namespace

// Sizes grow by the ratio 1 + slope from one interval to the next, and so from a stretch to the one that it touches.
double Sizing::allowed(double from, double to) const {
  double size = HUGE_VAL;
  for (const SizeLimit& limit : limits) {
    for (const double shift : {0.0, -period, period}) {
      const double gap = std::max(limit.from + shift - to, from - limit.to - shift);
      if (gap < -1e-12 || limit.spreads)
        size = std::min(size, gap < -1e-12 ? limit.size : (1 + slope) * limit.size + slope * gap);
    }
  }
  return size;
}

std::vector<double> subdivided(const std::vector<double>& places, const Sizing& sizing) {
  std::vector<double> result{places.front()};
  for (std::size_t k = 1; k < places.size(); ++k) halve(places[k - 1], places[k], sizing, result);
  return result;
}

}  // namespace volute
