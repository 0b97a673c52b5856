#include "src/linear/batched_ldl.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace volute {

BatchedLdl::BatchedLdl(Groups<int> lower) : matrix_(std::move(lower)) {
  // A row of L is what its entries reach on their way up the elimination tree.
  const int size = matrix_.size();
  std::vector<int> parent(size, -1), seen_in(size, -1);
  for (int row = 0; row < size; ++row) {
    seen_in[row] = row;
    for (int column : matrix_[row]) {
      for (; seen_in[column] != row; column = parent[column]) {
        seen_in[column] = row;
        rows_.items.push_back(column);
        if (parent[column] < 0) parent[column] = row;
      }
    }
    std::sort(rows_.items.begin() + rows_.start.back(), rows_.items.end());
    rows_.close();
  }
  columns_ = group_by<int>(size, [&](const auto& add) {
    for (int row = 0; row < size; ++row) {
      for (const int column : rows_[row]) add(column, row);
    }
  });
}

void BatchedLdl::factorise(const std::vector<Lanes<double>>& values, Factor& factor) const {
  const int size = matrix_.size();
  std::vector<Lanes<double>> lower(columns_.items.size()), work(size);
  std::vector<int> filled(columns_.start.begin(), columns_.start.end() - 1);
  factor.inverse_diagonal.resize(size);
  for (int row = 0; row < size; ++row) {
    for (int k = matrix_.start[row]; k < matrix_.start[row + 1]; ++k) work[matrix_.items[k]] = values[k];
    const Lanes<double> diagonal = std::exchange(work[row], {});
    Lanes<double> pivot = diagonal;
    for (const int column : rows_[row]) {
      const Lanes<double> scaled = std::exchange(work[column], {});
      const int end = filled[column]++;
      for (int k = columns_.start[column]; k < end; ++k) {
        Lanes<double> target = work[columns_.items[k]];
#pragma omp simd
        for (int l = 0; l < width; ++l) target.at[l] -= lower[k].at[l] * scaled.at[l];
        work[columns_.items[k]] = target;
      }
      for (int l = 0; l < width; ++l) {
        lower[end].at[l] = scaled.at[l] * factor.inverse_diagonal[column].at[l];
        pivot.at[l] -= lower[end].at[l] * scaled.at[l];
      }
    }
    // A pivot lost to rounding is raised, which only weakens the preconditioner. An empty row solves to zero.
    for (int l = 0; l < width; ++l) {
      const double kept = std::max(std::abs(pivot.at[l]), 1e-15 * diagonal.at[l]);
      factor.inverse_diagonal[row].at[l] = kept > 0 ? 1 / kept : 0;
    }
  }
  factor.lower.resize(lower.size());
  for (std::size_t k = 0; k < lower.size(); ++k) {
    // Subnormal numbers are slow.
    for (int l = 0; l < width; ++l)
      factor.lower[k].at[l] = std::abs(lower[k].at[l]) > 1e-30 ? static_cast<float>(lower[k].at[l]) : 0;
  }
}

void BatchedLdl::solve(const Factor& factor, Pair* x) const {
  const int size = matrix_.size();
  const int* const rows = columns_.items.data();
  const Lanes<float>* const lower = factor.lower.data();
  const auto subtract = [](Pair from, const Lanes<float>& entry, const Pair& known) {
    for (int l = 0; l < width; ++l) from.first.at[l] -= entry.at[l] * known.first.at[l];
    for (int l = 0; l < width; ++l) from.second.at[l] -= entry.at[l] * known.second.at[l];
    return from;
  };
  for (int column = 0; column < size; ++column) {
    const Pair known = x[column];
    for (int k = columns_.start[column]; k < columns_.start[column + 1]; ++k)
      x[rows[k]] = subtract(x[rows[k]], lower[k], known);
  }
  for (int column = size - 1; column >= 0; --column) {
    Pair sum = x[column];
    for (int l = 0; l < width; ++l) {
      sum.first.at[l] *= factor.inverse_diagonal[column].at[l];
      sum.second.at[l] *= factor.inverse_diagonal[column].at[l];
    }
    for (int k = columns_.start[column + 1] - 1; k >= columns_.start[column]; --k)
      sum = subtract(sum, lower[k], x[rows[k]]);
    x[column] = sum;
  }
}

}  // namespace volute
