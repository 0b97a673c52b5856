#include "src/model/waveform.hpp"

#include <algorithm>
#include <cmath>

#include "discretization/core/vec3.hpp"
#include "io/deck/thinning.hpp"

namespace volute {

Waveform::Waveform(std::vector<std::array<double, 2>> rows, double amplitude, double frequency)
    : rows_(std::move(rows)), amplitude_(amplitude), angular_frequency_(2 * pi * frequency) {}

double Waveform::operator()(double time) const {
  return deck::value_at(rows_, time) + amplitude_ * std::sin(angular_frequency_ * time);
}

std::vector<double> Waveform::corners() const {
  const auto slope_after = [&](std::size_t k) {
    return k + 1 < rows_.size() ? (rows_[k + 1][1] - rows_[k][1]) / (rows_[k + 1][0] - rows_[k][0]) : 0;
  };
  std::vector<double> times;
  for (std::size_t k = 1; k < rows_.size(); ++k) {
    if (std::abs(slope_after(k) - slope_after(k - 1)) > 1e-9 * std::abs(slope_after(k))) times.push_back(rows_[k][0]);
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
