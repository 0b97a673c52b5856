#pragma once

#include <memory>
#include <vector>

#include "discretization/fem/element_graph.hpp"
#include "src/linear/factorisation.hpp"
#include "src/linear/linear_method.hpp"
#include "src/linear/route.hpp"

namespace volute {

/// A library behind Amesos2. It refers to the block.
std::unique_ptr<Factorisation> analyse_with_amesos2(DirectLibrary library, const RowBlock& block);

/// Factorises a matrix that is a sum of the ranks' shares. It moves rows to where the library wants them: to the
/// root for CHOLMOD and KLU2, and evenly over the ranks for the others.
class DirectSolver {
 public:
  /// `global` gives the index of each of the pattern's rows, out of `total`.
  DirectSolver(const Communicator& ranks, DirectLibrary library, const Pattern& pattern, const std::vector<int>& global,
               int total);
  DirectSolver(const DirectSolver&) = delete;
  DirectSolver& operator=(const DirectSolver&) = delete;

  /// False if the matrix is not positive definite to rounding.
  [[nodiscard]] bool factorise(const Vector& values);

  /// `b` is this rank's share of the right-hand side, ghosts included; `x` comes with its ghosts filled.
  void solve(const Vector& b, const Vector& x);

 private:
  RowBlock block_;
  Route entries_, rows_;
  std::vector<int> entry_places_, row_places_;  ///< In the block, of what arrives
  std::unique_ptr<Factorisation> factors_;
};

}  // namespace volute
