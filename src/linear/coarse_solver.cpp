#include "src/linear/coarse_solver.hpp"

namespace volute {

CoarseSolver::CoarseSolver(const SparseMatrix& matrix, const Unknowns& unknowns, const std::vector<double>& sectors,
                           DirectLibrary library)
    : matrix_(matrix),
      space_(matrix.pattern, unknowns, sectors),
      right_("coarse::right", space_.coarse.rows()),
      solution_("coarse::solution", space_.coarse.rows()),
      solver_(matrix.halo.ranks, library, space_.coarse, to_host(space_.global), unknowns.coarse_total) {}

bool CoarseSolver::factorise() {
  space_.project(matrix_.values);
  return solver_.factorise(space_.coarse_values);
}

void CoarseSolver::correct(const Vector& r, const Vector& y, bool y_is_zero) {
  if (!y_is_zero) {
    matrix_.halo.fill_ghosts(y);
    multiply(space_.restricted, space_.restricted_values, y, right_);
  }
  space_.restrict_residual(r, !y_is_zero, right_);
  solver_.solve(right_, solution_);
  space_.prolong(solution_, !y_is_zero, y);
}

}  // namespace volute
