#pragma once

#include <cmath>
#include <random>
#include <vector>

#include "discretization/core/vec3.hpp"

namespace volute::test {

/// The standard fixes its engines but not its distributions, so these are our own.
class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  double uniform(double low, double high) {
    return low + (high - low) * (static_cast<double>(engine_()) + 0.5) / 0x1p32;
  }
  double log_uniform(double low, double high) { return low * std::pow(high / low, uniform(0, 1)); }
  int integer(int least, int most) { return least + static_cast<int>(engine_() % (most - least + 1)); }
  bool chance(double probability) { return uniform(0, 1) < probability; }
  Vec3 vec3(double size) { return {uniform(-size, size), uniform(-size, size), uniform(-size, size)}; }

  std::vector<double> values(std::size_t count, double low, double high) {
    std::vector<double> result(count);
    for (double& value : result) value = uniform(low, high);
    return result;
  }

 private:
  std::mt19937 engine_;
};

}  // namespace volute::test
