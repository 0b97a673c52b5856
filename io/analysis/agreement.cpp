#include "io/analysis/agreement.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace volute::analysis {
namespace {

/// The difference between the curves, on a row of one of them.
struct Sample {
  double difference{}, error_bound{};
  bool trusted{};  ///< The curve that had to be interpolated is the finer one here
};

void add_samples(const TimeCurve& own, const TimeCurve& other, double sign, double end,
                 std::map<double, Sample>& samples) {
  const std::vector<double>& times = own.times();
  for (std::size_t row = 0; row < times.size() && times[row] <= end; ++row) {
    const double time = times[row];
    const double step =
        std::max(row > 0 ? time - times[row - 1] : 0, row + 1 < times.size() ? times[row + 1] - time : 0);
    const TimeCurve::Reading reading = other.read(time);
    samples[time] = {sign * (own.values()[row] - reading.value), reading.error_bound,
                     reading.step <= step && std::isfinite(reading.error_bound)};
  }
}

struct Deviation {
  double largest{}, square_integral{};
};

/// The trusted samples give the difference's trend. Another counts only if it leaves that trend by more than
/// interpolation can explain, as does a spike that falls between the coarser curve's rows.
Deviation deviation_between(const TimeCurve& reference, const TimeCurve& curve, double end) {
  std::map<double, Sample> samples;
  add_samples(curve, reference, 1, end, samples);
  add_samples(reference, curve, -1, end, samples);

  std::vector<double> times, differences, corners = reference.corners();
  corners.insert(corners.end(), curve.corners().begin(), curve.corners().end());
  for (const auto& [time, sample] : samples) {
    if (!sample.trusted) continue;
    times.push_back(time);
    differences.push_back(sample.difference);
  }
  const TimeCurve trend(times, differences, corners, reference.jumps());

  Deviation deviation;
  times.clear();
  differences.clear();
  for (const auto& [time, sample] : samples) {
    const double expected = trend(time);
    const bool counts = sample.trusted || std::abs(sample.difference - expected) > sample.error_bound;
    if (counts) deviation.largest = std::max(deviation.largest, std::abs(sample.difference));
    times.push_back(time);
    differences.push_back(counts ? sample.difference : expected);
  }
  const TimeCurve difference(times, differences, corners, reference.jumps());
  deviation.square_integral = difference.integral(end, [](double value) { return value * value; });
  return deviation;
}

}  // namespace

std::optional<double> relative(double difference, double scale) {
  if (difference == 0) return 0.0;
  const double ratio = std::abs(difference / scale);
  return std::isfinite(ratio) ? std::optional(ratio) : std::nullopt;
}

Agreement agreement(const TimeCurve& reference, const TimeCurve& curve, double end) {
  const Deviation deviation = deviation_between(reference, curve, end);
  const double size = reference.maximum(end, [](double value) { return std::abs(value); });
  // Measured from the last value, so that a constant has no variance at all.
  const double base = reference(end), span = end - reference.times().front();
  const double mean = reference.integral(end, [&](double value) { return value - base; }) / span;
  const double spread = reference.integral(end, [&](double value) { return std::pow(value - base - mean, 2); });
  return {relative(deviation.largest, size), relative(deviation.square_integral, spread)};
}

}  // namespace volute::analysis
