#include "src/model/tape_profiles.hpp"

#include <algorithm>
#include <cmath>

#include "io/files/errors.hpp"
#include "physics/materials/curves.hpp"

namespace volute {
namespace {

/// The part of some rows that is wound into the pancake, with a row at each end.
Rows by_turn(const deck::Deck& deck, const deck::AlongTape& along, const Rows& rows) {
  if (rows.empty()) return {};
  const deck::Pancake& pancake = deck.pancakes[along.pancake - 1];
  const double straight = deck.side_length, length = pancake.length_to(pancake.turns, straight),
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

/// The standard deviation of the noise on some values. Their distances from the chord between those `lag` either side
/// do not show a slow trend, and their median does not show dips.
double scatter_of(const std::vector<double>& values, std::size_t lag) {
  std::vector<double> distances;
  for (std::size_t k = lag; k + lag < values.size(); ++k)
    distances.push_back(std::abs(values[k] - (values[k - lag] + values[k + lag]) / 2));
  const auto middle = distances.begin() + static_cast<long>(distances.size() / 2);
  std::nth_element(distances.begin(), middle, distances.end());
  return *middle / (0.674 * std::sqrt(1.5));
}

/// Whether each row is in a run whose mean is below `level`, and further below `usual` than noise would take it.
std::vector<bool> is_truly_low(const Rows& rows, double usual, double level) {
  constexpr std::size_t fewest_runs = 100, longest_run = 256, lag_in_runs = 8;
  std::vector<bool> is_low(rows.size(), rows.size() < fewest_runs);
  std::vector<double> sums{0};
  for (const auto& row : rows) sums.push_back(sums.back() + row[1]);
  const double deviations = 1 + std::sqrt(2 * std::log(rows.size()));  // One more than the worst of so many
  for (std::size_t run = 1; run <= longest_run && fewest_runs * run <= rows.size(); run *= 4) {
    std::vector<double> means(rows.size() + 1 - run);
    for (std::size_t k = 0; k < means.size(); ++k) means[k] = (sums[k + run] - sums[k]) / static_cast<double>(run);
    const double bar = std::min(level, usual - deviations * scatter_of(means, lag_in_runs * run));
    for (std::size_t k = 0; k < means.size(); ++k) {
      if (means[k] < bar) std::fill_n(is_low.begin() + static_cast<long>(k), run, true);
    }
  }
  return is_low;
}

}  // namespace

TapeProfile profile_of(const deck::Deck& deck, const deck::AlongTape& along, const MagnetLaws& laws) {
  const deck::Tape& tape = deck.tape_named(deck.pancakes[along.pancake - 1].tape);
  TapeProfile profile{by_turn(deck, along, along.critical_current), by_turn(deck, along, along.contact_resistance),
                      tape.superconductor.n};
  if (profile.critical_factor.empty()) return profile;
  const PartLaws& part = laws.parts[along.pancake];
  const double nominal =
      along.nominal.value_or(tape.superconductor.critical_current
                                 ? part.critical / part.tapes * tape.width * laws.shapes[part.shape].from_host(77, 0)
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
  const double usual = median(along.critical_current), level = along.resolve_below * usual;
  const std::vector<bool> is_low = is_truly_low(rows, usual, level);
  std::vector<std::array<double, 2>> dips;
  std::array<double, 2> dip{};
  bool is_real = false;
  for (std::size_t k = 1; k < rows.size(); ++k) {
    const auto [start, first] = rows[k - 1];
    const auto [end, last] = rows[k];
    if (std::min(first, last) >= level) continue;
    const double crossing =
        std::max(first, last) < level ? 0 : start + (end - start) * (level - first) / (last - first);
    if (first >= level || k == 1) dip[0] = first < level ? start : crossing, is_real = first < level && is_low[0];
    dip[1] = last < level ? end : crossing;
    is_real = is_real || (last < level && is_low[k]);
    if (is_real && (last >= level || k + 1 == rows.size())) dips.push_back(dip);
  }
  return dips;
}

}  // namespace volute
