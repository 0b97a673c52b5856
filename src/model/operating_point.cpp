#include "src/model/operating_point.hpp"

#include <set>

#include "physics/winding/tape_pieces.hpp"
#include "src/model/full_currents.hpp"
#include "src/model/laws.hpp"
#include "src/model/sources.hpp"

namespace volute {

namespace {

/// Gives the pancakes their shares of the largest current among them, and the coils their own. Returns that current.
double share_out(const deck::Deck& deck, MagnetShape& shape, std::vector<PancakeShape>& coils) {
  const Netlist netlist(deck, ports_of(deck));
  const std::vector<double> currents = full_currents(netlist, deck.time.end);
  auto coil = coils.begin();
  double largest = 0;
  for (int b = 0; b < netlist.size(); ++b) {
    const Branch& branch = netlist.branches[b];
    if (branch.kind == ElementKind::coil) coil++->share = currents[b];
    if (branch.kind != ElementKind::magnet) continue;
    for (int p = branch.from.value_or(1); p <= branch.to.value_or(shape.pancakes.size()); ++p)
      shape.pancakes[p - 1].share = currents[b];
    if (std::abs(currents[b]) > std::abs(largest)) largest = currents[b];
  }
  for (PancakeShape& pancake : shape.pancakes) pancake.share = largest != 0 ? pancake.share / largest : 1;
  return largest;
}

}  // namespace

OperatingPoint operating_point(const deck::Deck& deck, const MagnetLaws& laws, MagnetShape shape) {
  std::vector<PancakeShape> coils = laws.coils;
  auto [low, high] = current_of(deck.source).range(deck.time.end);
  if (!deck.elements().empty()) low = high = share_out(deck, shape, coils);
  const auto [weakest, strongest] = background_of(deck.source).range(deck.time.end);
  const LoadLine line(shape, laws, defects_of(deck), coils);
  OperatingPoint point{high >= -low ? high : low};
  point.background = strongest >= -weakest ? strongest : weakest;
  point.shape = shape;
  point.coils = coils;
  point.central_field =
      point.background + point.current * central_field_per_ampere(shape) + central_field_per_ampere({coils});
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
