#include "src/solver/waveform.hpp"

#include <algorithm>
#include <cmath>

namespace volute {

Waveform::Waveform(std::vector<std::array<double, 2>> rows) : rows_(std::move(rows)) {}

double Waveform::operator()(double time) const {
  const auto after =
      std::upper_bound(rows_.begin(), rows_.end(), time, [](double t, const auto& row) { return t < row[0]; });
  const auto [t0, i0] = *(after - 1);
  if (after == rows_.end()) return i0;
  const auto [t1, i1] = *after;
  return i0 + (i1 - i0) * (time - t0) / (t1 - t0);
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

double Waveform::peak(double end) const {
  double most = std::abs((*this)(end));
  for (const auto& [time, current] : rows_) {
    if (time <= end) most = std::max(most, std::abs(current));
  }
  return most;
}

}  // namespace volute
