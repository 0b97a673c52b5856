#include "src/model/waveform.hpp"

#include <algorithm>
#include <cmath>

#include "discretization/core/vec3.hpp"
#include "io/deck/thinning.hpp"

namespace volute {
namespace {

double slope_after(const deck::Curve& rows, std::size_t k) {
  return k + 1 < rows.size() ? (rows[k + 1][1] - rows[k][1]) / (rows[k + 1][0] - rows[k][0]) : 0;
}

/// How much the slope changes; 0 for rounding, and at the first row.
double bend_at(const deck::Curve& rows, std::size_t k) {
  const double change = k == 0 ? 0 : std::abs(slope_after(rows, k) - slope_after(rows, k - 1));
  return change > 1e-9 * std::abs(slope_after(rows, k)) ? change : 0;
}

}  // namespace

Waveform::Waveform(std::vector<std::array<double, 2>> rows, double amplitude, double frequency)
    : rows_(std::move(rows)), amplitude_(amplitude), angular_frequency_(2 * pi * frequency) {}

double Waveform::operator()(double time) const {
  return deck::value_at(rows_, time) + amplitude_ * std::sin(angular_frequency_ * time);
}

std::vector<double> Waveform::bends() const {
  std::vector<double> times;
  for (std::size_t k = 1; k < rows_.size(); ++k) {
    if (bend_at(rows_, k) > 0) times.push_back(rows_[k][0]);
  }
  return times;
}

std::vector<double> Waveform::corners() const {
  constexpr double slight = 0.05, even = 3;  // Of the steepest slope nearby, and of the next bends
  constexpr std::size_t nearby = 100;        // Rows
  std::vector<double> times;
  for (std::size_t k = 1; k < rows_.size(); ++k) {
    const double bend = bend_at(rows_, k);
    if (bend == 0) continue;
    double steepest = 0;
    for (std::size_t row = k - std::min(k, nearby); row < k + nearby; ++row)
      steepest = std::max(steepest, std::abs(slope_after(rows_, row)));
    const bool is_among_many =
        rows_.size() > 20 && bend <= even * std::max(bend_at(rows_, k - 1), bend_at(rows_, k + 1));
    if (!is_among_many || bend > slight * steepest) times.push_back(rows_[k][0]);
  }
  return times;
}

std::array<double, 2> Waveform::range(double end) const {
  double low = deck::value_at(rows_, end), high = low;
  for (const auto& [time, value] : rows_) {
    if (time > end) break;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  const double phase = angular_frequency_ * end;
  const double crest = amplitude_ * std::sin(std::min(phase, pi / 2));
  const double trough = phase > pi ? amplitude_ * std::sin(std::min(phase, 1.5 * pi)) : 0;
  return {low + std::min(crest, trough), high + std::max(crest, trough)};
}

double Waveform::swing(double end) const {
  const auto [low, high] = range(end);
  return std::max(high - rows_[0][1], rows_[0][1] - low);
}

}  // namespace volute
