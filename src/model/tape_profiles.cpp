#include "src/model/tape_profiles.hpp"

#include <algorithm>

#include "io/files/errors.hpp"
#include "physics/materials/curves.hpp"

namespace volute {
namespace {

/// The part of some rows that is wound into the pancake, with a row at each end.
Rows by_turn(const deck::Deck& deck, const deck::AlongTape& along, const Rows& rows) {
  if (rows.empty()) return {};
  const deck::Pancake& pancake = deck.pancakes[along.pancake - 1];
  const double straight = deck.magnet.straight_length, length = pancake.length_to(pancake.turns, straight),
               sense = along.reversed ? -1 : 1;
  const curves::Curve curve = curves::linear(rows);
  Rows wound{{0, curve(along.start)}, {pancake.turns, curve(along.start + sense * length)}};
  for (const auto& [position, value] : rows) {
    const double from_bore = sense * (position - along.start);
    if (from_bore > 1e-9 && from_bore < length - 1e-9) wound.push_back({pancake.turn_at(from_bore, straight), value});
  }
  std::sort(wound.begin(), wound.end());
  return wound;
}

/// By length, since a table may have more rows in its dips.
double median(const Rows& rows) {
  Rows pieces{{rows[0][1], 0}};
  for (std::size_t k = 1; k < rows.size(); ++k)
    pieces.push_back({(rows[k - 1][1] + rows[k][1]) / 2, rows[k][0] - rows[k - 1][0]});
  std::sort(pieces.begin(), pieces.end());
  double left = (rows.back()[0] - rows[0][0]) / 2;
  return (
      *std::find_if(pieces.begin(), pieces.end() - 1, [&](const auto& piece) { return (left -= piece[1]) < 0; }))[0];
}

}  // namespace

TapeProfile profile_of(const deck::Deck& deck, const deck::AlongTape& along, const MagnetLaws& laws) {
  const deck::Tape& tape = deck.tape_named(deck.pancakes[along.pancake - 1].tape);
  TapeProfile profile{by_turn(deck, along, along.critical_current), by_turn(deck, along, along.contact_resistance),
                      tape.superconductor.n};
  if (profile.critical_factor.empty()) return profile;
  const PartLaws& part = laws.parts[along.pancake];
  const double nominal = along.nominal.value_or(
      tape.superconductor.critical_current ? part.critical * tape.width * laws.shapes[part.shape].from_host(77, 0)
                                           : median(along.critical_current));
  if (!(nominal > 0)) {
    throw InputError(
        deck.locate("magnet.along_tape." + std::to_string(&along - deck.magnet.along_tape.data()) + ".nominal") +
        "is needed, since its default is 0 A for this tape.");
  }
  for (auto& row : profile.critical_factor) row[1] /= nominal;
  return profile;
}

std::vector<std::array<double, 2>> dips_of(const deck::Deck& deck, const deck::AlongTape& along) {
  const Rows rows = by_turn(deck, along, along.critical_current);
  if (rows.empty()) return {};
  const double level = along.resolve_below * median(along.critical_current);
  std::vector<std::array<double, 2>> dips;
  for (std::size_t k = 1; k < rows.size(); ++k) {
    const auto [start, first] = rows[k - 1];
    const auto [end, last] = rows[k];
    if (std::min(first, last) >= level) continue;
    const double crossing =
        std::max(first, last) < level ? 0 : start + (end - start) * (level - first) / (last - first);
    if (first >= level || k == 1) dips.push_back({first < level ? start : crossing, 0});
    dips.back()[1] = last < level ? end : crossing;
  }
  return dips;
}

}  // namespace volute
