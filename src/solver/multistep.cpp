#include "src/solver/multistep.hpp"

#include <algorithm>

namespace volute {
namespace {

/// The Lagrange polynomials of the first `count` times, at `time`.
std::vector<double> extrapolation(double time, const std::vector<double>& times, std::size_t count) {
  std::vector<double> weights(count, 1);
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t j = 0; j < count; ++j) {
      if (j != k) weights[k] *= (time - times[j]) / (times[k] - times[j]);
    }
  }
  return weights;
}

}  // namespace

Multistep::Multistep(double time, const std::vector<double>& earlier)
    : history(earlier.size()), predictor(extrapolation(time, earlier, earlier.size())) {
  // BDF of order p is the sum over q <= p of (y - its extrapolation from q values) / (the span of those).
  for (std::size_t count = 1; count <= earlier.size(); ++count) {
    const double weight = (count == 3 ? 0.5 : 1) / (time - earlier[count - 1]);
    rate += weight;
    const std::vector<double> from = extrapolation(time, earlier, count);
    for (std::size_t k = 0; k < count; ++k) history[k] -= weight * from[k];
  }
  const double step = time - earlier.front();
  if (earlier.size() == 3) error_factor = 0.5 * step / (time - earlier.back());
  if (earlier.size() == 2) error_factor = 0.5;
}

}  // namespace volute
