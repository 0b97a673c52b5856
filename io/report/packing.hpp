#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "io/report/parts.hpp"

// Makes numbers small enough for a page. page/common.js unpacks them.
namespace volute::report {

std::string base64(const unsigned char* bytes, std::size_t size);

/// For a typed array of JavaScript, which is little-endian on every machine that has a browser.
template <class T>
std::string packed(const std::vector<T>& values) {
  static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
  return base64(reinterpret_cast<const unsigned char*>(values.data()), values.size() * sizeof(T));
}

/// The length of that many bytes as text.
constexpr std::size_t packed_size(std::size_t bytes) { return (bytes + 2) / 3 * 4; }

/// Two bytes for each value, which is origin + scale (code / 32767)^3 to within 5e-5 of the range. The cube keeps a
/// small loss or rise apart from none. What is not finite becomes a gap.
Json quantised(const std::vector<double>& values);

/// The length of that as text, at most.
constexpr std::size_t quantised_size(std::size_t count) { return packed_size(2 * count) + 160; }

/// The positions of at most `count` times, or two: the last, the one nearest to `wanted`, and others spread evenly.
std::vector<int> choose_frames(const std::vector<double>& times, double wanted, std::size_t count);

/// More make a slider no more useful.
constexpr std::size_t max_frames = 60;

}  // namespace volute::report
