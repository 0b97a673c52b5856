#include "physics/magnetic/segments.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "discretization/fem/reference_cell.hpp"

namespace volute {
namespace {

constexpr double sliver = 1e-9;  // In turns: less than this is rounding

/// The turns that a cell's Gauss points lie in, with their shares of the cell.
std::map<int, double> turn_shares(const CellRecord& cell, const ConductorRecord& conductor) {
  const ReferenceCell& reference = reference_cell(cell.type);
  std::map<int, double> shares;
  for (int q = 0; q < reference.points; ++q) {
    for (const double nudge : {-sliver, sliver}) {  // A point of a skewed cell may lie right between two turns
      const double turn = std::floor(reference.value_of(q, conductor.layer) + nudge);
      shares[static_cast<int>(turn)] += 0.5 / reference.points;
    }
  }
  return shares;
}

}  // namespace

Groups<Segment> cut_into_segments(const std::vector<CellRecord>& cells, const std::vector<ConductorRecord>& conductors,
                                  const std::vector<Defect>& defects, double time) {
  std::map<int, std::vector<Defect>> by_pancake;
  for (const Defect& defect : defects) by_pancake[defect.pancake].push_back(defect);

  Groups<Segment> segments;
  for (std::size_t c = 0; c < conductors.size(); ++c) {
    const auto nearby = by_pancake.find(cells[c].pancake);
    double healthy = 1;
    if (nearby != by_pancake.end()) {
      const auto [first, last] =
          std::minmax_element(conductors[c].angle, conductors[c].angle + node_count(cells[c].type));
      for (const auto& [turn, share] : turn_shares(cells[c], conductors[c])) {
        const double from = turn + *first, to = turn + *last;
        std::vector<double> cuts{from, to};
        for (const Defect& defect : nearby->second) {
          for (const double end : {defect.from, defect.to}) {
            if (end > from && end < to) cuts.push_back(end);
          }
        }
        std::sort(cuts.begin(), cuts.end());
        for (std::size_t k = 1; k < cuts.size(); ++k) {
          const double middle = (cuts[k - 1] + cuts[k]) / 2, length = cuts[k] - cuts[k - 1];
          bool covered = false;
          double factor = HUGE_VAL;  // Where defects overlap, the worst counts
          for (const Defect& defect : nearby->second) {
            if (middle < defect.from || middle > defect.to) continue;
            covered = true;
            if (defect.start < time) factor = std::min(factor, defect.jc_factor);
          }
          if (!covered || length < sliver) continue;
          segments.items.push_back({share * length / (to - from), std::isfinite(factor) ? factor : 1});
          healthy -= segments.items.back().fraction;
        }
      }
    }
    if (is_winding(cells[c].region) && healthy > sliver) segments.items.push_back({healthy, 1});
    segments.close();
  }
  return segments;
}

bool in_defective_turn(const CellRecord& cell, const ConductorRecord& conductor, const std::vector<Defect>& defects) {
  return std::any_of(defects.begin(), defects.end(), [&](const Defect& defect) {
    if (defect.pancake != cell.pancake) return false;
    const std::map<int, double> shares = turn_shares(cell, conductor);
    return shares.rbegin()->first + 1 > defect.from && shares.begin()->first < defect.to;
  });
}

}  // namespace volute
