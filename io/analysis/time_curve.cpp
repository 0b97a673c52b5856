#include "io/analysis/time_curve.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace volute::analysis {
namespace {

int count_before(const std::vector<double>& sorted, double time) {
  return static_cast<int>(std::lower_bound(sorted.begin(), sorted.end(), time) - sorted.begin());
}

int count_up_to(const std::vector<double>& sorted, double time) {
  return static_cast<int>(std::upper_bound(sorted.begin(), sorted.end(), time) - sorted.begin());
}

double minmod(double a, double b) { return a * b <= 0 ? 0 : std::copysign(std::min(std::abs(a), std::abs(b)), a); }

}  // namespace

TimeCurve::TimeCurve(std::vector<double> times, std::vector<double> values, std::vector<double> corners, bool jumps)
    : times_(std::move(times)), values_(std::move(values)), corners_(std::move(corners)), jumps_(jumps) {
  corners_.push_back(times_.front());
  std::sort(corners_.begin(), corners_.end());
  corners_.erase(std::unique(corners_.begin(), corners_.end()), corners_.end());
}

double TimeCurve::divided_difference(int row, int order) const {
  if (order == 0) return values_[row];
  return (divided_difference(row + 1, order - 1) - divided_difference(row, order - 1)) /
         (times_[row + order] - times_[row]);
}

double TimeCurve::polynomial(int row, int order, double time) const {
  double value = 0;
  for (int k = order; k >= 0; --k) value = value * (time - times_[row + k]) + divided_difference(row, k);
  return value;
}

TimeCurve::Reading TimeCurve::interpolate(int first, int row, int last, double time) const {
  const double before = values_[row], after = values_[row + 1], step = times_[row + 1] - times_[row];
  const double chord = polynomial(row, 1, time);
  if (last - first == 1) return {chord, std::abs(after - before), step};

  // The centred stencil, unless another is far smoother: then the centred one holds a kink.
  const int order = std::min(3, last - first), centred = std::clamp(row - 1, first, last - order);
  int stencil = centred;
  double roughness = std::abs(divided_difference(centred, order)) / 4;
  for (int start = std::max(first, row + 1 - order); start <= std::min(row, last - order); ++start) {
    const double candidate = std::abs(divided_difference(start, order));
    if (candidate >= roughness) continue;
    roughness = candidate;
    stencil = start;
  }

  // Only a smooth extremum may leave the range of the two rows, and only as far as the curvatures beside it agree.
  const int near = std::clamp(row - 1, first, last - order);
  const double left = divided_difference(near, 2), right = divided_difference(near + order - 2, 2);
  const double bow = (time - times_[row]) * (time - times_[row + 1]);
  const bool may_turn =
      row == first || row + 1 == last || divided_difference(row - 1, 1) * divided_difference(row + 1, 1) < 0;
  const auto [low, high] = std::minmax({before, after, may_turn ? chord + 2 * minmod(left, right) * bow : chord});

  // A kink between the rows departs from the chord by up to six times what the curvatures suggest.
  const double error_bound = 8 * std::max(std::abs(left), std::abs(right)) * std::abs(bow);
  return {std::clamp(polynomial(stencil, order, time), low, high), error_bound, step};
}

TimeCurve::Reading TimeCurve::read(double time) const {
  const int size = static_cast<int>(times_.size()), next = count_before(times_, time);
  if (next < size && times_[next] == time) return {values_[next], 0, 0};
  if (next == 0 || next == size) return {next == 0 ? values_.front() : values_.back(), HUGE_VAL, HUGE_VAL};

  const std::size_t corner = count_before(corners_, time);
  const int first = jumps_ ? count_up_to(times_, corners_[corner - 1]) : count_before(times_, corners_[corner - 1]);
  const int last = (corner < corners_.size() ? count_up_to(times_, corners_[corner]) : size) - 1;
  if (first < next && next <= last) return interpolate(first, next - 1, last, time);

  // Between a corner and the nearest row on this side of it: continue the nearest step, by no more than its length.
  const double step = times_[next] - times_[next - 1];
  if (last < first) return {polynomial(next - 1, 1, time), HUGE_VAL, step};
  if (last == first) return {values_[first], HUGE_VAL, step};
  const int row = next <= first ? first : last - 1;
  const double reach = times_[row + 1] - times_[row];
  return {polynomial(row, 1, std::clamp(time, times_[row] - reach, times_[row + 1] + reach)), HUGE_VAL, step};
}

double TimeCurve::integral(double end, const std::function<double(double)>& f) const {
  double sum = 0;
  for (std::size_t row = 0; row + 1 < times_.size() && times_[row] < end; ++row) {
    const double half = (std::min(times_[row + 1], end) - times_[row]) / 2, middle = times_[row] + half;
    const double offset = half * std::sqrt(0.6);  // Three-point Gauss
    sum += half * (5 * f((*this)(middle - offset)) + 8 * f((*this)(middle)) + 5 * f((*this)(middle + offset))) / 9;
  }
  return sum;
}

double TimeCurve::maximum(double end, const std::function<double(double)>& f) const {
  constexpr int parts = 16;
  double most = f((*this)(end));
  for (std::size_t row = 0; row + 1 < times_.size() && times_[row] < end; ++row) {
    const double step = std::min(times_[row + 1], end) - times_[row];
    for (int part = 0; part < parts; ++part) {
      const Reading reading = read(times_[row] + step * part / parts);
      if (std::isfinite(reading.error_bound)) most = std::max(most, f(reading.value));
    }
  }
  return most;
}

}  // namespace volute::analysis
