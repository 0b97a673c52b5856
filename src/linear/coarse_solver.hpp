#pragma once

#include "discretization/parallel/halo.hpp"
#include "src/linear/direct_solver.hpp"

namespace volute {

/// Q = Z (Z'AZ)^-1 Z', where Z spans each ring's mean and every single unknown. It is exact for the net currents that
/// the spiral couples, and wherever the magnet is not round. It refers to the matrix.
class CoarseSolver {
 public:
  CoarseSolver(const SparseMatrix& matrix, const Unknowns& unknowns, DirectLibrary library);

  /// From the matrix's present values. False if they are not positive definite to rounding.
  [[nodiscard]] bool factorise();

  /// y += Q (r - A y), where y may be known to be zero. Fills the ghosts of y.
  void correct(const Vector& r, const Vector& y, bool y_is_zero);

 private:
  const SparseMatrix& matrix_;
  Array<int> coarse_of_, member_start_, members_;
  Pattern restricted_, coarse_;                   ///< Z'A and Z'AZ
  Array<int> restricted_offset_, coarse_offset_;  ///< In its row there, of each entry of A and of Z'A
  Vector restricted_values_, coarse_values_, right_, solution_;
  std::unique_ptr<DirectSolver> solver_;
};

}  // namespace volute
