#pragma once

#include <array>
#include <vector>

namespace volute {

/// The source current: linear between rows (t, I) from t = 0, and held after the last.
class Waveform {
 public:
  explicit Waveform(std::vector<std::array<double, 2>> rows);

  double operator()(double time) const;

  /// The times after 0 at which the slope changes.
  [[nodiscard]] std::vector<double> corners() const;

  /// The largest size up to a time.
  [[nodiscard]] double peak(double end) const;

 private:
  std::vector<std::array<double, 2>> rows_;
};

}  // namespace volute
