#include "physics/magnetic/segments.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace volute {
namespace {

constexpr double sliver = 1e-9;  // In turns: less than this is rounding

/// A winding cell's stretch of tape, in turn coordinates.
struct Stretch {
  double from{}, to{};
  double length{};  ///< Of the cell itself
};

/// Defects lie in turns that have cells of their own. In the seam a homogenised cell holds parts of two turns side by
/// side, and a defect there would block both, so the cell before it stands for that sector of its turn as well.
Stretch stretch_of(const CellRecord& cell, const ConductorRecord& conductor) {
  const int nodes = node_count(cell.type);
  const auto [first, last] = std::minmax_element(conductor.angle, conductor.angle + nodes);
  const double length = *last - *first;
  const double turn = std::floor(std::accumulate(conductor.layer, conductor.layer + nodes, 0.0) / nodes);
  if (cell.region == Region::resolved) return {turn + *first, turn + *last, length};
  if (conductor.in_seam) return {0, 0, length};
  return {turn + *first, turn + (std::abs(*last + length - 1) < 1e-6 ? 1 : *last), length};
}

/// Adds the segments of one pancake's defects, and gives the fraction of the cell that they take.
double add_defective(const Stretch& stretch, const std::vector<Defect>& defects, double time,
                     std::vector<Segment>& segments) {
  std::vector<double> cuts{stretch.from, stretch.to};
  for (const Defect& defect : defects) {
    for (const double end : {defect.from, defect.to}) {
      if (end > stretch.from && end < stretch.to) cuts.push_back(end);
    }
  }
  std::sort(cuts.begin(), cuts.end());
  double taken = 0;
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    const double middle = (cuts[k - 1] + cuts[k]) / 2, length = cuts[k] - cuts[k - 1];
    const auto covers = [&](const Defect& defect) { return defect.from <= middle && middle <= defect.to; };
    if (length < sliver || std::none_of(defects.begin(), defects.end(), covers)) continue;
    const double factor =
        jc_factor_at(defects.front().pancake, middle, defects.data(), static_cast<int>(defects.size()), time);
    segments.push_back({length / stretch.length, factor, middle});
    taken += segments.back().fraction;
  }
  return taken;
}

}  // namespace

Groups<Segment> cut_into_segments(const std::vector<CellRecord>& cells, const std::vector<ConductorRecord>& conductors,
                                  const std::vector<Defect>& defects, double time) {
  std::map<int, std::vector<Defect>> by_pancake;
  for (const Defect& defect : defects) by_pancake[defect.pancake].push_back(defect);

  Groups<Segment> segments;
  for (std::size_t c = 0; c < conductors.size(); ++c) {
    if (superconducts(cells[c].region)) {
      const double healthy =
          1 - add_defective(stretch_of(cells[c], conductors[c]), by_pancake[cells[c].pancake], time, segments.items);
      if (healthy > sliver) segments.items.push_back({healthy, 1});
    }
    segments.close();
  }
  return segments;
}

bool in_defective_turn(const CellRecord& cell, const ConductorRecord& conductor, const std::vector<Defect>& defects) {
  const auto [low, high] = std::minmax_element(conductor.layer, conductor.layer + node_count(cell.type));
  return std::any_of(defects.begin(), defects.end(), [&, first = *low, last = *high](const Defect& defect) {
    return defect.pancake == cell.pancake && last > defect.from && first < defect.to;
  });
}

bool is_one_turn_thick(const CellRecord& cell, const ConductorRecord& conductor) {
  const auto [low, high] = std::minmax_element(conductor.layer, conductor.layer + node_count(cell.type));
  return cell.region == Region::resolved || conductor.in_seam || (conductor.follows_turns && *high - *low < 1.5);
}

}  // namespace volute
