#include "physics/materials/curves.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace volute::curves {
namespace {

/// The line through the two rows around x, or through the nearest two. Needs two rows.
double interpolate(const Rows& rows, double x) {
  const auto above = std::upper_bound(rows.begin() + 1, rows.end() - 1, x,
                                      [](double value, const auto& row) { return value < row[0]; });
  const auto [x0, y0] = *(above - 1);
  const auto [x1, y1] = *above;
  return y0 + (y1 - y0) * (x - x0) / (x1 - x0);
}

}  // namespace

Curve linear(Rows rows) {
  return [rows = std::move(rows)](double T) {
    if (T > rows.front()[0] && T < rows.back()[0]) return interpolate(rows, T);
    return T < rows.back()[0] ? rows.front()[1] : rows.back()[1];
  };
}

Curve log_log(Rows rows) {
  for (auto& row : rows) row = {std::log(row[0]), std::log(row[1])};
  return
      [logs = std::move(rows)](double T) { return std::exp(interpolate(logs, std::min(std::log(T), logs.back()[0]))); };
}

Curve log_polynomial(std::vector<double> coefficients) {
  return [c = std::move(coefficients)](double T) { return std::pow(10.0, polynomial(c, std::log10(T))); };
}

Curve extended(Curve fit, const Extension& extension) {
  return [fit = std::move(fit), e = extension](double T) {
    constexpr double held_from = 400;
    if (T < e.low) return fit(e.low) * std::pow(T / e.low, e.exponent);
    if (T > e.high) return fit(e.high) + e.slope * (std::min(T, held_from) - e.high);
    return fit(T);
  };
}

Curve scaled(double factor, Curve curve) {
  return [factor, curve = std::move(curve)](double T) { return factor * curve(T); };
}

std::function<double(double, double)> field_free(Curve curve) {
  return [curve = std::move(curve)](double T, double /*B*/) { return curve(T); };
}

}  // namespace volute::curves
