#include "io/analysis/least_squares.hpp"

#include <gtest/gtest.h>

#include "io/files/errors.hpp"
#include "tests/support/random.hpp"

namespace volute::test {
namespace {

using analysis::Minimum;
using analysis::Numbers;
using Model = std::function<double(const Numbers& point, double time)>;

constexpr int rows = 200;
constexpr double noise = 0.01;

double decay(const Numbers& point, double time) { return std::exp(point[1] - 5 * time * std::exp(point[0])); }

/// To a log of the model at `truth`. Each run has a jitter of its own, as adaptive steps give it.
Minimum fitted(const Model& model, const Numbers& truth, unsigned seed, double jitter = 0) {
  Random random(seed);
  Numbers log = random.values(rows, -std::sqrt(3) * noise, std::sqrt(3) * noise);
  for (int i = 0; i < rows; ++i) log[i] += model(truth, 1.0 * i / rows);
  const auto residuals = [&](const std::vector<Numbers>& points) {
    std::vector<Numbers> all;
    for (const Numbers& point : points) {
      Numbers& own = all.emplace_back(random.values(rows, -jitter / noise, jitter / noise));
      for (int i = 0; i < rows; ++i) own[i] += (model(point, 1.0 * i / rows) - log[i]) / noise;
      if (std::isnan(own[0])) own.clear();
    }
    return all;
  };
  return analysis::find_minimum({static_cast<int>(truth.size()), residuals, 2, 0.3 * std::sqrt(rows) / noise, 1e-3});
}

TEST(LeastSquares, ErrorsAreTheScatterOfRepeatedFits) {
  constexpr int repeats = 200;
  const Numbers truth{std::log(5), -0.4};
  Numbers squares(2);
  for (unsigned seed = 1; seed <= repeats; ++seed) {
    const Minimum found = fitted(decay, truth, seed, 1e-4);
    ASSERT_TRUE(found.converged) << seed;
    for (int j = 0; j < 2; ++j) squares[j] += std::pow((found.point[j] - truth[j]) / found.errors[j], 2) / repeats;
  }
  for (const double square : squares) EXPECT_NEAR(std::sqrt(square), 1, 0.2);
}

TEST(LeastSquares, UnknownsThatActAsOneAreOpenAndTheThirdIsNot) {
  const Model twins = [](const Numbers& point, double time) { return decay({point[0] + point[2], point[1]}, time); };
  for (const double jitter : {0.0, 3e-4}) {
    const Minimum found = fitted(twins, {0.5, 0.2, 0.5}, 1, jitter);
    EXPECT_TRUE(std::isinf(found.errors[0]) && std::isinf(found.errors[2])) << jitter;
    EXPECT_LT(found.correlations[0][2], -0.99);
    EXPECT_NEAR(found.point[0] + found.point[2], 1, 0.03);
    EXPECT_NEAR(found.point[1], 0.2, 3 * found.errors[1]);
    EXPECT_LT(found.errors[1], 0.01);
  }
}

TEST(LeastSquares, JitterIsNotTakenForASlope) {
  const Minimum found = fitted(decay, {0.5, 0.2, 0}, 1, 3e-4);
  EXPECT_TRUE(std::isinf(found.errors[2]));
  EXPECT_NEAR(found.point[0], 0.5, 3 * found.errors[0]);
}

TEST(LeastSquares, ItKeepsOutOfWhereThereIsNoModel) {
  const Model bounded = [](const Numbers& point, double time) { return point[0] > 0 ? NAN : decay(point, time); };
  const Minimum found = fitted(bounded, {-1.5, 0}, 1);
  EXPECT_NEAR(found.point[0], -1.5, 3 * found.errors[0]);
  const Model pinned = [](const Numbers& point, double time) { return point[0] != 0 ? NAN : decay(point, time); };
  EXPECT_THROW(fitted(pinned, {0, 0}, 1), RunFailure);
}

}  // namespace
}  // namespace volute::test
