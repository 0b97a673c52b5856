#pragma once

#include <array>
#include <vector>

namespace volute {

/// A current or a field over time: linear between rows from t = 0 and held after the last, plus a sine.
class Waveform {
 public:
  explicit Waveform(std::vector<std::array<double, 2>> rows, double amplitude = 0, double frequency = 0);

  double operator()(double time) const;

  /// The times after 0 at which the slope changes.
  [[nodiscard]] std::vector<double> bends() const;

  /// Those, but for the slight and even bends of rows that sample a smooth curve.
  [[nodiscard]] std::vector<double> corners() const;

  /// Bounds on the value up to a time, which it reaches unless both the rows and the sine vary.
  [[nodiscard]] std::array<double, 2> range(double end) const;

  /// The same for the size of its change since t = 0.
  [[nodiscard]] double swing(double end) const;

 private:
  std::vector<std::array<double, 2>> rows_;
  double amplitude_, angular_frequency_;
};

}  // namespace volute
