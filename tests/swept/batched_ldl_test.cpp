#include "src/linear/swept/batched_ldl.hpp"

#include <utility>
#include <vector>

#include <gtest/gtest.h>

#include "tests/support/random.hpp"
#include "tests/support/worst.hpp"

namespace volute::test {
namespace {

using Values = std::vector<double>;
using Dense = std::vector<Values>;

/// By Gauss and Jordan, for a positive definite matrix.
Values dense_solve(Dense a, Values b) {
  for (std::size_t pivot = 0; pivot < b.size(); ++pivot) {
    for (std::size_t row = 0; row < b.size(); ++row) {
      if (row == pivot) continue;
      const double factor = a[row][pivot] / a[pivot][pivot];
      for (std::size_t column = pivot; column < b.size(); ++column) a[row][column] -= factor * a[pivot][column];
      b[row] -= factor * b[pivot];
    }
  }
  for (std::size_t row = 0; row < b.size(); ++row) b[row] /= a[row][row];
  return b;
}

/// Diagonally dominant, on the pattern of a lower triangle.
Dense random_matrix(const Groups<int>& lower, double scale, Random& random) {
  Dense a(lower.size(), Values(lower.size()));
  for (int row = 0; row < lower.size(); ++row) {
    a[row][row] = scale;
    for (const int column : lower[row]) {
      if (column == row) continue;
      a[row][column] = a[column][row] = random.uniform(-scale, scale);
      for (const int k : {row, column}) a[k][k] += std::abs(a[row][column]);
    }
  }
  return a;
}

// The factor is kept in single precision. Lanes differ in scale by far more than that can span.
TEST(BatchedLdl, MatchesADenseSolveInEveryLane) {
  Random random(1);
  for (const auto& [size, density] : {std::pair(1, 0.0), {7, 1.0}, {30, 0.03}, {40, 0.15}}) {
    Groups<int> lower;
    for (int row = 0; row < size; ++row) {
      for (int column = 0; column <= row; ++column) {
        if (column == row || random.chance(density)) lower.items.push_back(column);
      }
      lower.close();
    }
    std::vector<BatchedLdl::Lanes<double>> values(lower.items.size());
    std::vector<BatchedLdl::Pair> x(size);
    Dense first(BatchedLdl::width), second(BatchedLdl::width);
    for (int lane = 0; lane < BatchedLdl::width; ++lane) {
      const double scale = std::pow(1e-15, lane % 4);
      const Dense a = random_matrix(lower, scale, random);
      const Values b = random.values(size, -scale, scale), c = random.values(size, -scale, scale);
      for (int row = 0; row < size; ++row) {
        for (int k = lower.start[row]; k < lower.start[row + 1]; ++k) values[k].at[lane] = a[row][lower.items[k]];
        x[row].first.at[lane] = b[row];
        x[row].second.at[lane] = c[row];
      }
      first[lane] = dense_solve(a, b);
      second[lane] = dense_solve(a, c);
    }
    const BatchedLdl ldl(lower);
    BatchedLdl::Factor factor;
    ldl.factorise(values, factor);
    ldl.solve(factor, x.data());
    double worst = 0;
    for (int lane = 0; lane < BatchedLdl::width; ++lane) {
      for (int row = 0; row < size; ++row) {
        keep_worst(worst, x[row].first.at[lane] - first[lane][row]);
        keep_worst(worst, x[row].second.at[lane] - second[lane][row]);
      }
    }
    EXPECT_LT(worst, 2e-7) << size << " rows";
  }
}

}  // namespace
}  // namespace volute::test
