#include "physics/tape_pieces.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace volute {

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
    // The seam's cell is skewed by one tape, and holds half of each of its end turns.
    const double part = layers.in_seam && (turn == first || turn == last)
                            ? 0.5
                            : std::min(turn + 1.0, *high) - std::max<double>(turn, *low);
    pieces.push_back(piece(turn, part / (*high - *low - (layers.in_seam ? 1 : 0))));
  }
  return pieces;
}

void SeriesMean::add(const Rows& rows, double from, double to, double weight) {
  auto next = std::upper_bound(rows.begin(), rows.end(), from, [](double x, const auto& row) { return x < row[0]; });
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
