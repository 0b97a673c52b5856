#pragma once

#include <functional>
#include <memory>

#include "discretization/parallel/sparse_matrix.hpp"
#include "src/linear/linear_method.hpp"
#include "src/linear/sector_modes.hpp"
#include "src/process/timers.hpp"

namespace volute {

class Preconditioner;

struct LinearCounts {
  long solves{}, iterations{}, factorisations{};
};

/// Conjugate gradients for a run of similar positive definite matrices. It keeps its factors for as long as they pay.
class LinearSolver {
 public:
  /// Puts the matrix of the regular cells alone in the given values.
  using AssembleRegular = std::function<void(const Vector&)>;

  /// Refers to the matrix and the timers.
  LinearSolver(const SparseMatrix& matrix, const Unknowns& unknowns, const std::vector<double>& sectors,
               AngularMass mass, LinearMethod method, Timers& timers);
  ~LinearSolver();
  LinearSolver(const LinearSolver&) = delete;
  LinearSolver& operator=(const LinearSolver&) = delete;

  /// Squared energy norms.
  struct Result {
    bool converged{};
    double size{};   ///< Of the solution
    double error{};  ///< Estimated
  };

  /// Solves A x = b until the squared error is below `target`(the squared size of x). Fills the ghosts of x.
  /// `same_matrix` says that its values are those of the solve before.
  Result solve(const Vector& b, const Vector& x, const std::function<double(double)>& target,
               const AssembleRegular& assemble_regular, bool same_matrix = false);

  /// Before a matrix that is nothing like the last.
  void forget_factors() { stale_ = true; }

  LinearCounts counts;

 private:
  void use_whole_factor();
  [[nodiscard]] bool refresh(const AssembleRegular& assemble_regular);

  const SparseMatrix& matrix_;
  LinearMethod method_;
  Timers& timers_;
  std::unique_ptr<Preconditioner> preconditioner_;
  Vector residual_;
  bool stale_ = true;
  int breakdowns_ = 0;                                     ///< Solves that failed on fresh factors, with finite numbers
  int solves_since_refresh_ = 0, cost_since_refresh_ = 0;  ///< The cost is in iterations
};

}  // namespace volute
