#include "physics/instruments/part_temperatures.hpp"

#include <algorithm>

namespace volute {

PartTemperatures::PartTemperatures(const Subdomain& subdomain, std::size_t parts) : unknowns_(parts) {
  for (std::size_t c = 0; c < subdomain.conductors.size(); ++c) {
    for (const int unknown : subdomain.conductors[c].temperature) {
      if (unknown != prescribed) unknowns_[subdomain.cells[c].part].push_back(unknown);
    }
  }
  for (std::vector<int>& unknowns : unknowns_) {
    std::sort(unknowns.begin(), unknowns.end());
    unknowns.erase(std::unique(unknowns.begin(), unknowns.end()), unknowns.end());
    unknowns.shrink_to_fit();
  }
}

std::vector<RiseRange> PartTemperatures::of(const Vector& rise, const Collectives& ranks) const {
  const auto values = host_mirror(rise);
  std::vector<double> extremes(2 * unknowns_.size());  // Of each part, the largest fall and the largest rise
  for (std::size_t part = 0; part < unknowns_.size(); ++part) {
    for (const int unknown : unknowns_[part]) {
      extremes[2 * part] = std::max(extremes[2 * part], -values(unknown));
      extremes[2 * part + 1] = std::max(extremes[2 * part + 1], values(unknown));
    }
  }
  ranks.max(extremes.data(), static_cast<int>(extremes.size()));
  std::vector<RiseRange> ranges;
  for (std::size_t k = 0; k < extremes.size(); k += 2) ranges.push_back({-extremes[k], extremes[k + 1]});
  return ranges;
}

}  // namespace volute
