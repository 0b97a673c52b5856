#pragma once

#include "discretization/parallel/halo.hpp"
#include "src/linear/direct_solver.hpp"
#include "src/linear/swept/coarse_space.hpp"

namespace volute {

/// Q = Z (Z'AZ)^-1 Z', on the CoarseSpace. It is exact for the net currents that the spiral couples, and wherever the
/// magnet is not round. It refers to the matrix.
class CoarseSolver {
 public:
  CoarseSolver(const SparseMatrix& matrix, const Unknowns& unknowns, const std::vector<double>& sectors,
               DirectLibrary library);

  /// From the matrix's present values. False if they are not positive definite to rounding.
  [[nodiscard]] bool factorise();

  /// y += Q (r - A y), where y may be known to be zero. Fills the ghosts of y.
  void correct(const Vector& r, const Vector& y, bool y_is_zero);

 private:
  const SparseMatrix& matrix_;
  CoarseSpace space_;
  Vector right_, solution_;
  DirectSolver solver_;
};

}  // namespace volute
