#include "src/linear/swept/batched_ldl.hpp"

#include <numeric>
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

/// One leaf, whose border is left to a dense piece.
PieceTree two_pieces(const Groups<int>& lower, int border) {
  Piece leaf{lower.size(), lower.size() - border, 1, std::vector<int>(border)}, rest{border, border};
  std::iota(leaf.places.rbegin(), leaf.places.rend(), 0);
  leaf.is_leaf = true;
  leaf.lower = lower;
  leaf.entries.resize(lower.items.size());
  leaf.counts.assign(lower.items.size(), true);
  leaf.owned.resize(lower.size());
  for (std::vector<int>* list : {&leaf.entries, &leaf.owned}) std::iota(list->begin(), list->end(), 0);
  rest.children[0] = 0;
  return {{leaf, rest}, {0, 1, 2}};
}

// The factor is kept in single precision. Lanes differ in scale by far more than that can span.
TEST(BatchedLdl, MatchesADenseSolveInEveryLane) {
  constexpr int batches = 2, matrices = batches * lanes::width;
  Random random(1);
  for (const auto& [size, density] : {std::pair(1, 0.0), {7, 1.0}, {30, 0.03}, {40, 0.15}}) {
    Groups<int> lower;
    for (int row = 0; row < size; ++row) {
      for (int column = 0; column <= row; ++column) {
        if (column == row || random.chance(density)) lower.items.push_back(column);
      }
      lower.close();
    }
    std::vector<std::vector<lanes::Lanes<double>>> values(batches,
                                                          std::vector<lanes::Lanes<double>>(lower.items.size()));
    std::vector<lanes::Pair> x(batches * size);
    Dense first(matrices), second(matrices);
    for (int m = 0; m < matrices; ++m) {
      const int batch = m / lanes::width, lane = m % lanes::width;
      const double scale = std::pow(1e-15, lane);
      const Dense a = random_matrix(lower, scale, random);
      const Values b = random.values(size, -scale, scale), c = random.values(size, -scale, scale);
      for (int row = 0; row < size; ++row) {
        for (int k = lower.start[row]; k < lower.start[row + 1]; ++k)
          values[batch][k].at[lane] = a[row][lower.items[k]];
        x[batch * size + row].first.at[lane] = b[row];
        x[batch * size + row].second.at[lane] = c[row];
      }
      first[m] = dense_solve(a, b);
      second[m] = dense_solve(a, c);
    }
    BatchedLdl ldl(two_pieces(lower, size / 3), batches);
    ldl.factorise([&](int batch, int entry) { return values[batch][entry]; });
    const Array<lanes::Pair> solution = to_device("x", x);
    ldl.solve(solution);
    x = to_host(solution);
    double worst = 0;
    for (int m = 0; m < matrices; ++m) {
      for (int row = 0; row < size; ++row) {
        const lanes::Pair& found = x[m / lanes::width * size + row];
        keep_worst(worst, found.first.at[m % lanes::width] - first[m][row]);
        keep_worst(worst, found.second.at[m % lanes::width] - second[m][row]);
      }
    }
    EXPECT_LT(worst, 2e-7) << size << " rows";
  }
}

}  // namespace
}  // namespace volute::test
