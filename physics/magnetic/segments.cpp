#include "physics/magnetic/segments.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "physics/tape_pieces.hpp"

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

/// Adds a cell's segments. The defects are its pancake's, and `profile` may be empty.
void add_segments(const CellRecord& cell, const ConductorRecord& conductor, const std::vector<Defect>& defects,
                  double time, const Rows& profile, double exponent, std::vector<Segment>& segments) {
  const Stretch stretch = stretch_of(cell, conductor);
  std::vector<double> cuts{stretch.from, stretch.to};
  for (const Defect& defect : defects) {
    for (const double end : {defect.from, defect.to}) {
      if (end > stretch.from && end < stretch.to) cuts.push_back(end);
    }
  }
  std::sort(cuts.begin(), cuts.end());
  const auto weigh = [&](SeriesMean& mean, double from, double to, double weight) {
    if (!profile.empty()) mean.add(profile, from, to, weight);
  };
  SeriesMean rest(exponent);
  double healthy = 1;
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    const double middle = (cuts[k - 1] + cuts[k]) / 2, length = cuts[k] - cuts[k - 1];
    const auto covers = [&](const Defect& defect) { return defect.from <= middle && middle <= defect.to; };
    if (length < sliver) continue;
    const bool defective = std::any_of(defects.begin(), defects.end(), covers);
    SeriesMean own(exponent);
    weigh(defective ? own : rest, cuts[k - 1], cuts[k], length);
    if (!defective) continue;
    const double factor =
        jc_factor_at(cell.pancake, middle, defects.data(), static_cast<int>(defects.size()), time, time);
    segments.push_back({length / stretch.length, factor, middle, own.value()});
    healthy -= segments.back().fraction;
  }
  if (healthy == 1 && !profile.empty()) {
    rest = SeriesMean(exponent);
    for (const TapePiece& piece : pieces_of(cell, conductor)) {
      // What a defect takes of a homogenised seam is in the cell before it.
      const auto touches = [&](const Defect& defect) { return piece.share_between(defect.from, defect.to) > sliver; };
      if (std::none_of(defects.begin(), defects.end(), touches)) weigh(rest, piece.from, piece.to, piece.share);
    }
  }
  if (healthy > sliver) segments.push_back({healthy, 1, -1, rest.value()});
}

}  // namespace

Groups<Segment> cut_into_segments(const std::vector<CellRecord>& cells, const std::vector<ConductorRecord>& conductors,
                                  const std::vector<Defect>& defects, double time, const MagnetLaws* laws) {
  const Rows uniform;
  std::map<int, std::vector<Defect>> by_pancake;
  for (const Defect& defect : defects) by_pancake[defect.pancake].push_back(defect);

  Groups<Segment> segments;
  for (std::size_t c = 0; c < conductors.size(); ++c) {
    const CellRecord& cell = cells[c];
    if (superconducts(cell.region)) {
      const bool varies = laws != nullptr && laws->profiles.count(cell.pancake) > 0;
      add_segments(cell, conductors[c], by_pancake[cell.pancake], time,
                   varies ? laws->profiles.at(cell.pancake).critical_factor : uniform,
                   varies ? laws->profiles.at(cell.pancake).exponent : 1, segments.items);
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
