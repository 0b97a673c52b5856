#pragma once

#include <vector>

#include "discretization/core/groups.hpp"

namespace volute {

/// L D L' of several positive definite matrices that share a pattern, side by side in the processor's vector lanes.
/// No library offers this, and it reads each index once for all of them.
class BatchedLdl {
 public:
  static constexpr int width = 4;

  template <class T>
  struct alignas(width * sizeof(T)) Lanes {
    T at[width]{};
  };

  /// Two right-hand sides for each matrix.
  struct Pair {
    Lanes<double> first, second;
  };

  /// L is worked out in double precision and kept in single. Rounding a factor, unlike rounding its matrix, costs only
  /// the square root of the condition number, and leaves the product positive definite.
  struct Factor {
    std::vector<Lanes<float>> lower;
    std::vector<Lanes<double>> inverse_diagonal;
  };

  BatchedLdl() = default;
  /// Each row's columns up to and with the diagonal, in the order of elimination.
  explicit BatchedLdl(Groups<int> lower);

  [[nodiscard]] const Groups<int>& pattern() const { return matrix_; }

  /// `values` follow the pattern.
  void factorise(const std::vector<Lanes<double>>& values, Factor& factor) const;
  void solve(const Factor& factor, Pair* x) const;

 private:
  Groups<int> matrix_;
  Groups<int> rows_, columns_;  ///< Of L, without the diagonal, each in order
  /// A panel is 1, 2 or 4 columns with the same rows below it, which are then read once for all. By its first column.
  std::vector<int> panel_size_;
  std::vector<int> panels_;  ///< Their first columns
};

}  // namespace volute
