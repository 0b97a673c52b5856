#include "io/report/packing.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <set>

namespace volute::report {

std::string base64(const unsigned char* bytes, std::size_t size) {
  constexpr const char* digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  text.reserve(packed_size(size));
  for (std::size_t first = 0; first < size; first += 3) {
    std::uint32_t group = 0;
    for (std::size_t k = first; k < first + 3; ++k) group = group << 8U | (k < size ? bytes[k] : 0U);
    for (std::size_t k = 0; k < 4; ++k) text += first + k <= size ? digits[group >> (18 - 6 * k) & 63U] : '=';
  }
  return text;
}

Json quantised(const std::vector<double>& values) {
  double low = HUGE_VAL, high = -HUGE_VAL;
  for (const double value : values) {
    if (!std::isfinite(value)) continue;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  if (low > high) low = high = 0;
  const double origin = std::clamp(0.0, low, high), scale = std::max(high - origin, origin - low);
  std::vector<std::int16_t> codes;
  codes.reserve(values.size());
  for (const double value : values) {
    const double root = scale > 0 ? std::cbrt((value - origin) / scale) : 0;
    codes.push_back(static_cast<std::int16_t>(std::isfinite(value) ? std::lround(INT16_MAX * root) : INT16_MIN));
  }
  return {{"low", low}, {"high", high}, {"origin", origin}, {"scale", scale}, {"codes", packed(codes)}};
}

std::vector<int> choose_frames(const std::vector<double>& times, double wanted, std::size_t count) {
  if (times.empty()) return {};
  const auto nearer = [&](double a, double b) { return std::abs(a - wanted) < std::abs(b - wanted); };
  std::set<int> chosen{static_cast<int>(std::min_element(times.begin(), times.end(), nearer) - times.begin())};
  const std::size_t last = times.size() - 1;
  const std::size_t even = count > last ? times.size() : std::max<std::size_t>(count, 2) - 1;
  for (std::size_t k = 0; k < even; ++k)
    chosen.insert(static_cast<int>(last - k * last / std::max<std::size_t>(even - 1, 1)));
  return {chosen.begin(), chosen.end()};
}

}  // namespace volute::report
