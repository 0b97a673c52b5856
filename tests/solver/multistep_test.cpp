#include "src/solver/multistep.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include <gtest/gtest.h>

#include "tests/support/random.hpp"

namespace volute::test {
namespace {

double weighted_powers(const std::vector<double>& weights, const std::vector<double>& times, int power) {
  double sum = 0;
  for (std::size_t k = 0; k < times.size(); ++k) sum += weights.at(k) * std::pow(times[k], power);
  return sum;
}

TEST(Multistep, IsExactOnPolynomialsWithUnevenSteps) {
  Random random(1);
  for (int trial = 0; trial < 20; ++trial) {
    const double time = random.uniform(1, 2);
    std::vector<double> earlier;
    for (int count = 1; count <= 3; ++count) {
      earlier.push_back((count == 1 ? time : earlier.back()) - random.log_uniform(0.05, 1));
      const Multistep weights(time, earlier);
      for (int power = 0; power <= std::min(count, 2); ++power) {
        EXPECT_NEAR(weights.rate * std::pow(time, power) + weighted_powers(weights.history, earlier, power),
                    power * std::pow(time, power - 1), 1e-11);
      }
      for (int power = 0; power < count; ++power) {
        EXPECT_NEAR(weighted_powers(weights.predictor, earlier, power), std::pow(time, power), 1e-11);
      }
    }
  }
}

// On t^3 with unit steps, BDF2's derivative is 2 too low.
TEST(Multistep, ThirdValueHalvesTheErrorOfBdf2) {
  const std::vector<double> two{-1, -2}, three{-1, -2, -3};
  EXPECT_NEAR(weighted_powers(Multistep(0, two).history, two, 3), -2, 1e-13);
  EXPECT_NEAR(weighted_powers(Multistep(0, three).history, three, 3), -1, 1e-13);
}

// What a step adds to the global error is its length times the error of its derivative.
TEST(Multistep, EstimatesTheErrorThatAStepAddsOnACubic) {
  for (const std::vector<double>& earlier : {std::vector{-1.0, -2.0, -3.0}, {-0.5, -0.7, -2.0}, {-0.1, -1.0, -1.3}}) {
    const Multistep weights(0, earlier);
    const double added = earlier[0] * weighted_powers(weights.history, earlier, 3);
    EXPECT_NEAR(weights.error_factor * -weighted_powers(weights.predictor, earlier, 3), added, 1e-13);
  }
}

// The boundary of the region of stability must stay out of the left half-plane.
TEST(Multistep, IsAStableWithEvenSteps) {
  for (const std::vector<double>& earlier : {std::vector{-1.0}, {-1.0, -2.0}, {-1.0, -2.0, -3.0}}) {
    const Multistep weights(0, earlier);
    for (int degrees = 1; degrees <= 180; ++degrees) {
      double real_part = weights.rate;
      for (std::size_t k = 0; k < earlier.size(); ++k)
        real_part += weights.history[k] * std::cos(earlier[k] * degrees * pi / 180);
      EXPECT_GT(real_part, 0) << earlier.size() << " values, at " << degrees << " degrees";
    }
  }
}

}  // namespace
}  // namespace volute::test
