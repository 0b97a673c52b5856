#include "physics/winding/segments.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "physics/winding/tape_pieces.hpp"

namespace volute {
namespace {

/// The tape whose defects a cell takes. They lie in turns that have cells of their own. In the seam a homogenised cell
/// holds parts of two turns side by side, and a defect there would block both, so the cell before it takes the defects
/// of that sector of its turn as well.
std::vector<TapePiece> tape_open_to_defects(const CellRecord& cell, const ConductorRecord& conductor) {
  const int nodes = node_count(cell.type);
  const auto [first, last] = std::minmax_element(conductor.angle, conductor.angle + nodes);
  const double length = *last - *first;
  const double turn = std::floor(std::accumulate(conductor.layer, conductor.layer + nodes, 0.0) / nodes);
  if (length == 0 || (cell.region != Region::resolved && conductor.in_seam)) return {};
  const bool before_seam = cell.region != Region::resolved && std::abs(*last + length - 1) < 1e-6;
  return {{turn + *first, turn + (before_seam ? 1 : *last), before_seam ? 2.0 : 1.0}};
}

/// Adds a cell's segments: one for each defective stretch, and one for the sound tape that lies in the cell itself.
/// The defects are its pancake's, and `profile` may be empty.
void add_segments(const CellRecord& cell, const ConductorRecord& conductor, const std::vector<Defect>& defects,
                  double time, const Rows& profile, double exponent, std::vector<Segment>& segments) {
  if (defects.empty() && profile.empty()) return segments.push_back({1, 1});
  const auto tape_factor = [&](const std::vector<TapePiece>& pieces) {
    SeriesMean mean(exponent);
    for (const TapePiece& piece : pieces) {
      if (!profile.empty()) mean.add(profile, piece.from, piece.to, piece.share);
    }
    return mean.value();
  };
  for (const TapePiece& piece : sort_by_defects(tape_open_to_defects(cell, conductor), defects).defective) {
    const double middle = (piece.from + piece.to) / 2;
    const double factor =
        jc_factor_at(cell.pancake, middle, defects.data(), static_cast<int>(defects.size()), time, time);
    segments.push_back({piece.share, factor, middle, tape_factor({piece})});
  }
  const SortedPieces own = sort_by_defects(pieces_of(cell, conductor), defects);
  double sound = 1;
  for (const TapePiece& piece : own.defective) sound -= piece.share;
  if (!own.sound.empty()) segments.push_back({sound, 1, -1, tape_factor(own.sound)});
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
