#include "physics/winding/tape_pieces.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>

namespace volute {
namespace {

Rows::const_iterator first_after(const Rows& rows, double x) {
  return std::upper_bound(rows.begin(), rows.end(), x, [](double value, const auto& row) { return value < row[0]; });
}

/// The lowest (x, value) between two x, of rows that are linear between them and held outside.
std::array<double, 2> least_between(const Rows& rows, double from, double to) {
  const auto at = [&](double x) -> std::array<double, 2> {
    const auto next = first_after(rows, x);
    if (next == rows.begin() || next == rows.end()) return {x, (next == rows.begin() ? rows.front() : rows.back())[1]};
    const auto [x0, y0] = next[-1];
    const auto [x1, y1] = *next;
    return {x, y0 + (y1 - y0) * (x - x0) / (x1 - x0)};
  };
  const auto is_lower = [](const auto& a, const auto& b) { return a[1] < b[1]; };
  std::array<double, 2> least = std::min(at(from), at(to), is_lower);
  for (auto row = first_after(rows, from); row != rows.end() && (*row)[0] < to; ++row)
    least = std::min(least, *row, is_lower);
  return least;
}

}  // namespace

double TapePiece::share_between(double low, double high) const {
  return share * std::max(0.0, std::min(to, high) - std::max(from, low)) / (to - from);
}

std::vector<TapePiece> pieces_of(const CellRecord& cell, const CellLayers& layers) {
  const int nodes = node_count(cell.type);
  const auto [earliest, latest] = std::minmax_element(layers.angle, layers.angle + nodes);
  const bool has_angle = *latest > *earliest;
  const auto piece = [&, from = has_angle ? *earliest : 0, to = has_angle ? *latest : 1](int turn, double share) {
    return TapePiece{turn + from, turn + to, share, turn};
  };
  if (cell.region == Region::resolved)
    return {piece(static_cast<int>(std::floor(std::accumulate(layers.layer, layers.layer + nodes, 0.0) / nodes)), 1.0)};
  const auto [low, high] = std::minmax_element(layers.layer, layers.layer + nodes);
  const int first = static_cast<int>(std::floor(*low + 1e-6)),
            last = std::max(first, static_cast<int>(std::ceil(*high - 1e-6)) - 1);
  std::vector<TapePiece> pieces;
  for (int turn = first; turn <= last; ++turn) {
    // The seam's cell is skewed by one strand, and holds the mean of what its two ends do.
    const double skew = layers.in_seam ? 1.0 / layers.strands : 0;
    const auto overlap = [&](double from, double to) {
      return std::max(0.0, std::min(turn + 1.0, to) - std::max<double>(turn, from));
    };
    pieces.push_back(
        piece(turn, (overlap(*low + skew, *high) + overlap(*low, *high - skew)) / 2 / (*high - *low - skew)));
  }
  return pieces;
}

SortedPieces sort_by_defects(const std::vector<TapePiece>& pieces, const std::vector<Defect>& defects) {
  constexpr double sliver = 1e-9;  // In turns: less than this is rounding
  SortedPieces sorted;
  for (const TapePiece& piece : pieces) {
    std::vector<double> cuts{piece.from, piece.to};
    for (const Defect& defect : defects) {
      for (const double end : {defect.from, defect.to}) {
        if (end > piece.from && end < piece.to) cuts.push_back(end);
      }
    }
    std::sort(cuts.begin(), cuts.end());
    for (std::size_t k = 1; k < cuts.size(); ++k) {
      if (cuts[k] - cuts[k - 1] < sliver) continue;
      const double middle = (cuts[k - 1] + cuts[k]) / 2;
      const auto covers = [&](const Defect& defect) { return defect.from <= middle && middle <= defect.to; };
      (std::any_of(defects.begin(), defects.end(), covers) ? sorted.defective : sorted.sound)
          .push_back({cuts[k - 1], cuts[k], piece.share_between(cuts[k - 1], cuts[k]), piece.turn});
    }
  }
  return sorted;
}

std::optional<WeakestTape> weakest_sound_tape(const std::vector<TapePiece>& pieces, int pancake, const MagnetLaws& laws,
                                              const std::vector<Defect>& defects) {
  std::vector<Defect> own;
  std::copy_if(defects.begin(), defects.end(), std::back_inserter(own),
               [&](const Defect& defect) { return defect.pancake == pancake && defect.jc_factor < 1; });
  const auto profile = laws.profiles.find(pancake);
  std::optional<WeakestTape> weakest;
  for (const TapePiece& piece : own.empty() ? pieces : sort_by_defects(pieces, own).sound) {
    if (profile == laws.profiles.end() || profile->second.critical_factor.empty()) return WeakestTape{};
    const auto [turn, factor] = least_between(profile->second.critical_factor, piece.from, piece.to);
    if (!weakest || factor < weakest->factor) weakest = {factor, turn};
  }
  return weakest;
}

void SeriesMean::add(const Rows& rows, double from, double to, double weight) {
  auto next = first_after(rows, from);
  for (double start = from; start < to; ++next) {
    const bool held = next == rows.begin() || next == rows.end();
    const auto before = next == rows.begin() ? *next : *(next - 1);
    const double end = next == rows.end() ? to : std::min(to, (*next)[0]);
    const double slope = held ? 0 : ((*next)[1] - before[1]) / ((*next)[0] - before[0]);
    const double a = before[1] + slope * (start - before[0]), b = before[1] + slope * (end - before[0]);
    // The mean of f^-n over a straight line, in closed form.
    const double low = std::max(std::min(a, b), 1e-12 * std::max(a, b)),
                 excess = low > 0 ? std::max(a, b) / low - 1 : 0;
    const double log_ratio = std::log1p(excess),
                 integral = n_ == 1 ? log_ratio : -std::expm1((1 - n_) * log_ratio) / (n_ - 1);
    add(excess > 0 ? low * std::pow(integral / excess, -1 / n_) : std::max(low, 0.0),
        weight * (end - start) / (to - from));
    start = end;
    if (next == rows.end()) break;
  }
}

void SeriesMean::add(double value, double weight) {
  if (weight_ == 0 || value < least_) {
    if (weight_ > 0) sum_ *= std::pow(value / least_, n_);
    least_ = value;
  }
  sum_ += weight * (value > 0 ? std::pow(least_ / value, n_) : 1);
  weight_ += weight;
}

double SeriesMean::value() const { return weight_ > 0 ? least_ * std::pow(sum_ / weight_, -1 / n_) : 1; }

}  // namespace volute
