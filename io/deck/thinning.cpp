#include "io/deck/thinning.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "io/deck/noise.hpp"

namespace volute::deck {
namespace {

using Row = Curve::value_type;

struct Line {
  double time{}, value{}, slope{};

  double operator()(double at) const { return value + slope * (at - time); }
};

/// Least squares over the rows added so far. The sums are taken about a row among them, to keep their digits.
class Regression {
 public:
  explicit Regression(const Row& origin) : origin_(origin) {}

  void add(const Row& row) {
    const double t = row[0] - origin_[0], y = row[1] - origin_[1];
    count_ += 1, t_ += t, y_ += y, tt_ += t * t, ty_ += t * y, yy_ += y * y;
  }

  [[nodiscard]] Line line() const {
    const double spread = tt_ - t_ * t_ / count_;
    return {origin_[0] + t_ / count_, origin_[1] + y_ / count_, spread > 0 ? (ty_ - t_ * y_ / count_) / spread : 0};
  }

  /// The sum of the squared distances from that line.
  [[nodiscard]] double residual() const { return yy_ - y_ * y_ / count_ - line().slope * (ty_ - t_ * y_ / count_); }

 private:
  Row origin_;
  double count_{}, t_{}, y_{}, tt_{}, ty_{}, yy_{};
};

/// The rows from `first` up to `last`, which is not one of them.
struct Piece {
  std::size_t first{}, last{};
  Line line;
};

class Fitter {
 public:
  /// A lone row, between two that are within the band, may be `stray` times as far from its line.
  Fitter(const Curve& rows, const std::vector<double>& band, double stray) : rows_(rows), band_(band), stray_(stray) {}

  [[nodiscard]] Curve fit() const {
    std::vector<Piece> pieces{longest_from(0)};
    while (pieces.back().last < rows_.size()) pieces.push_back(longest_from(pieces.back().last));
    // A border may find its corner only after its neighbour has.
    constexpr int most_sweeps = 6;
    bool moved = true;
    for (int sweep = 0; sweep < most_sweeps && moved; ++sweep) {
      moved = false;
      for (std::size_t k = 1; k < pieces.size(); ++k) {
        const std::size_t border = pieces[k].first;
        move_border(pieces[k - 1], pieces[k]);
        moved = moved || pieces[k].first != border;
      }
    }
    Curve knots{{rows_[0][0], pieces[0].line(rows_[0][0])}};
    for (std::size_t k = 1; k < pieces.size(); ++k) join(pieces[k - 1], pieces[k], knots);
    add(knots, {rows_.back()[0], pieces.back().line(rows_.back()[0])});
    return knots;
  }

 private:
  static void add(Curve& knots, const Row& knot) {
    if (knot[0] > knots.back()[0]) knots.push_back(knot);
  }

  [[nodiscard]] bool follows(const Line& line, std::size_t first, std::size_t last) const {
    const auto within = [&](std::size_t i, double bands) {
      return std::abs(rows_[i][1] - line(rows_[i][0])) <= bands * band_[i];
    };
    for (std::size_t i = last; i-- > first;) {
      if (!within(i, 1) && !(i > first && i + 1 < last && within(i, stray_) && within(i - 1, 1))) return false;
    }
    return true;
  }

  /// Nothing if the line misses a row. It cannot miss one of two, except by rounding.
  [[nodiscard]] std::optional<Piece> piece(std::size_t first, std::size_t last) const {
    Regression sums(rows_[first]);
    for (std::size_t i = first; i < last; ++i) sums.add(rows_[i]);
    if (last - first > 2 && !follows(sums.line(), first, last)) return std::nullopt;
    return Piece{first, last, sums.line()};
  }

  /// Doubles the length until a line fails, and then bisects.
  [[nodiscard]] Piece longest_from(std::size_t first) const {
    Piece best{first, first + 1, {rows_[first][0], rows_[first][1], 0}};
    for (std::size_t failed = rows_.size() + 1; best.last + 1 < failed;) {
      const std::size_t last =
          failed > rows_.size() ? std::min(2 * best.last - first, rows_.size()) : (best.last + failed) / 2;
      if (const auto longer = piece(first, last)) {
        best = *longer;
      } else {
        failed = last;
      }
    }
    return best;
  }

  /// The longest line overshoots its corner until that stands out of the noise. This goes back to the best border.
  void move_border(Piece& left, Piece& right) const {
    std::vector<double> residuals;  // Of the left piece, by its length less 1
    Regression before(rows_[left.first]), after(rows_[right.last - 1]);
    for (std::size_t i = left.first; i < right.last; ++i) {
      before.add(rows_[i]);
      residuals.push_back(before.residual());
    }
    std::size_t border = left.last;
    double least = HUGE_VAL;
    for (std::size_t i = right.last - 1; i > left.first; --i) {
      after.add(rows_[i]);
      const double residual = residuals[i - 1 - left.first] + after.residual();
      if (residual < least) least = residual, border = i;
    }
    const auto new_left = piece(left.first, border), new_right = piece(border, right.last);
    if (new_left && new_right) left = *new_left, right = *new_right;
  }

  /// Where the lines cross, if both follow the rows up to there.
  [[nodiscard]] std::optional<Row> corner(const Piece& left, const Piece& right) const {
    const double border = rows_[right.first][0];
    double time = border + (right.line(border) - left.line(border)) / (left.line.slope - right.line.slope);
    if (!(time > rows_[left.first][0] && time < rows_[right.last - 1][0])) return std::nullopt;
    const auto next =
        std::lower_bound(rows_.begin(), rows_.end(), time, [](const Row& row, double t) { return row[0] < t; });
    const auto row = static_cast<std::size_t>(next - rows_.begin());
    const double value = left.line(time), spacing = rows_[row][0] - rows_[row - 1][0];
    if (!follows(left.line, right.first, row) || !follows(right.line, row, right.first) ||
        std::abs(value - value_at(rows_, time)) > band_[row])
      return std::nullopt;
    // A corner that was on a row stays exactly there.
    for (const std::size_t i : {row - 1, row}) {
      if (std::abs(time - rows_[i][0]) < 1e-3 * spacing) time = rows_[i][0];
    }
    return Row{time, value};
  }

  void join(const Piece& left, const Piece& right, Curve& knots) const {
    if (const auto knot = corner(left, right); knot && (*knot)[0] > knots.back()[0]) return knots.push_back(*knot);
    const double end = rows_[left.last - 1][0], start = rows_[right.first][0];
    // The shorter line bends to meet the longer, since a false jump would make a spike in the voltage.
    const bool left_longer = left.last - left.first > right.last - right.first;
    const double time = left_longer ? end : start;
    const std::size_t row = left_longer ? left.last - 1 : right.first;
    const bool jumps = std::abs(left.line(time) - right.line(time)) > band_[row] || time <= knots.back()[0];
    if (jumps || left_longer) add(knots, {end, left.line(end)});
    if (jumps || !left_longer) add(knots, {start, right.line(start)});
  }

  const Curve& rows_;
  const std::vector<double>& band_;
  double stray_;
};

}  // namespace

double peak_of(const Curve& rows) {
  double peak = 0;
  for (const auto& row : rows) peak = std::max(peak, std::abs(row[1]));
  return peak;
}

double value_at(const Curve& rows, double time) {
  const auto next =
      std::upper_bound(rows.begin() + 1, rows.end(), time, [](double t, const Row& row) { return t < row[0]; });
  const auto [start, value] = *(next - 1);
  return next == rows.end() ? value : value + ((*next)[1] - value) * ((time - start) / ((*next)[0] - start));
}

Thinned thin(const Curve& rows, std::optional<double> tolerance, bool from_zero) {
  const std::vector<double> band = tolerance ? std::vector<double>(rows.size(), *tolerance) : noise_band(rows);
  // Real noise has longer tails than normal noise.
  Thinned result{Fitter(rows, band, tolerance ? 1 : 2).fit()};
  // Digits far below the tolerance are the fit's rounding errors, and would put a slope on a flat top.
  const double scale = std::pow(10.0, std::ceil(3 - std::log10(*std::min_element(band.begin(), band.end()))));
  for (Row& row : result.rows) {
    if (scale >= 1 && std::abs(row[1] * scale) < 1e15) row[1] = std::round(row[1] * scale) / scale + 0.0;
  }
  const auto is_finite = [](const Row& row) { return std::isfinite(row[1]); };
  if (result.rows.size() >= rows.size() || !std::all_of(result.rows.begin(), result.rows.end(), is_finite))
    result.rows = rows;
  if (from_zero && (rows[0][1] == 0 || std::abs(result.rows[0][1]) <= 2 * band[0])) result.rows[0][1] = 0;
  for (const auto& [time, value] : rows)
    result.distance = std::max(result.distance, std::abs(value - value_at(result.rows, time)));
  result.least_tolerance = *std::min_element(band.begin(), band.end());
  return result;
}

}  // namespace volute::deck
