#include "src/model/operating_point.hpp"

#include <set>

#include "physics/winding/tape_pieces.hpp"
#include "src/model/laws.hpp"
#include "src/model/sources.hpp"

namespace volute {

OperatingPoint operating_point(const deck::Deck& deck, const MagnetLaws& laws, const MagnetShape& shape) {
  const auto [low, high] = current_of(deck.source).range(deck.time.end);
  const auto [weakest, strongest] = background_of(deck.source).range(deck.time.end);
  const LoadLine line(shape, laws, defects_of(deck));
  OperatingPoint point{high >= -low ? high : low};
  point.central_field = (strongest >= -weakest ? strongest : weakest) + point.current * central_field_per_ampere(shape);
  double most_load = -1, worst_current = 0;
  for (const double background : std::set{weakest, strongest}) {
    for (const double current : std::set{low, high}) {
      point.peak_field = std::max(point.peak_field, line.peak_field(current, background));
      const LoadLine::Weakest tape = line.weakest_tape(current, background);
      const double load = current == 0 ? 0 : std::abs(current) / tape.critical_current;
      if (load < most_load || (load == most_load && std::abs(current) < std::abs(worst_current))) continue;
      most_load = load;
      worst_current = current;
      point.weakest = tape;
    }
  }
  point.margin = current_margin(worst_current, point.weakest.critical_current);
  const double sense = worst_current < 0 ? -1 : 1;
  point.critical_current = std::min(line.critical_current(sense, weakest), line.critical_current(sense, strongest));
  return point;
}

}  // namespace volute
