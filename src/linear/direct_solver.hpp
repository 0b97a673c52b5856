#pragma once

#include <memory>

#include "discretization/parallel/sparse_matrix.hpp"
#include "src/linear/linear_method.hpp"

namespace volute {

/// Where a library that works on one rank finds a matrix.
enum class RowPlace {
  on_root,
  where_assembled,
  in_small_pieces  ///< There too. They are factorised in turn, so only one at a time needs room for that
};

/// Factorises a matrix through Amesos2. Every call is collective. It refers to the matrix.
class DirectSolver {
 public:
  /// Only CHOLMOD can take the rows where they were assembled, and only if each rank's share is positive semi-definite.
  DirectSolver(const SparseMatrix& matrix, DirectLibrary library, RowPlace rows = RowPlace::on_root,
               Accuracy accuracy = Accuracy::exact);
  ~DirectSolver();
  DirectSolver(const DirectSolver&) = delete;
  DirectSolver& operator=(const DirectSolver&) = delete;

  /// False if the matrix is singular. Our own adapter also tells one that rounding has made indefinite.
  [[nodiscard]] bool factorise();

  /// On the owned unknowns.
  void solve(const Vector& b, const Vector& x) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace volute
