#pragma once

#include "discretization/parallel/trilinos.hpp"
#include "src/linear/direct_solver.hpp"
#include "src/linear/fourier_solver.hpp"
#include "src/linear/linear_solver.hpp"
#include "src/linear/swept/coarse_space.hpp"

// The operators M^-1 that Belos is given. Each refers to its matrix and the timers. Only linear_solver.cpp includes
// this.
namespace volute {

class Preconditioner : public trilinos::Operator {
 public:
  using MultiVector = trilinos::MultiVector;

  Preconditioner(const SparseMatrix& matrix, Timers& timers) : matrix_(matrix), timers_(timers) {}

  /// Sets x, which is zero, to where the iteration must start. False if a factorisation fails, like the next.
  [[nodiscard]] virtual bool start(const MultiVector& /*b*/, MultiVector& /*x*/, bool /*same_matrix*/) { return true; }
  /// Renews the factors that may grow old.
  [[nodiscard]] virtual bool refresh(const LinearSolver::AssembleRegular& assemble_regular) = 0;

  [[nodiscard]] Teuchos::RCP<const trilinos::Map> getDomainMap() const override { return matrix_.halo.maps().owned; }
  [[nodiscard]] Teuchos::RCP<const trilinos::Map> getRangeMap() const override { return getDomainMap(); }

  /// It is symmetric.
  void apply(const MultiVector& r, MultiVector& z, Teuchos::ETransp /*mode*/, double alpha, double beta) const final {
    if (alpha != 1 || beta != 0 || r.getNumVectors() != 1) throw std::logic_error("a preconditioner only gives M^-1 r");
    solve(r, z);
  }

 protected:
  virtual void solve(const MultiVector& r, MultiVector& z) const = 0;

  const SparseMatrix& matrix_;
  Timers& timers_;
};

/// A factor of the whole matrix.
class WholeFactor final : public Preconditioner {
 public:
  WholeFactor(const SparseMatrix& matrix, LinearMethod method, Timers& timers)
      : Preconditioner(matrix, timers),
        solver_(matrix, method.library, method.in_pieces ? RowPlace::in_small_pieces : RowPlace::on_root,
                Accuracy::rough) {}

  bool refresh(const LinearSolver::AssembleRegular& /*assemble_regular*/) override { return solver_.factorise(); }

 private:
  void solve(const MultiVector& r, MultiVector& z) const override {
    const Phase phase(timers_, "triangular_solves");
    solver_.solve(trilinos::column_of(r), trilinos::changed_column_of(z));
  }

  DirectSolver solver_;
};

/// The 2D problems, and then Q = Z (Z'AZ)^-1 Z' on the CoarseSpace. That is exact for the net currents that the spiral
/// couples, and wherever the magnet is not round.
class TwoLevels final : public Preconditioner {
 public:
  TwoLevels(const SparseMatrix& matrix, const Unknowns& unknowns, const std::vector<double>& sectors, AngularMass mass,
            DirectLibrary library, Timers& timers)
      : Preconditioner(matrix, timers),
        modes_(matrix.halo.ranks, matrix.pattern, unknowns, modes_of(matrix.halo.ranks, sectors, mass)),
        space_(matrix.pattern, unknowns, sectors),
        halo_(matrix.halo.ranks, unknowns.coarse),
        restricted_(halo_, matrix.halo, space_.restricted),
        coarse_(halo_, space_.coarse),
        solver_(coarse_, library, RowPlace::where_assembled),
        right_(halo_.maps().owned, 1),
        solution_(halo_.maps().owned, 1) {}

  // It is symmetric only on residuals that this very matrix's coarse solve leaves.
  bool start(const MultiVector& b, MultiVector& x, bool same_matrix) override {
    const Phase phase(timers_, "coarse_factorisation");
    if (!same_matrix) {
      space_.project(matrix_.values(), restricted_.values(), coarse_.values());
      if (!solver_.factorise()) return false;
    }
    correct(b, x, true);
    return true;
  }

  bool refresh(const LinearSolver::AssembleRegular& assemble_regular) override {
    const Vector regular(Kokkos::view_alloc("linear::regular_values", Kokkos::WithoutInitializing),
                         matrix_.pattern.entries());
    assemble_regular(regular);
    modes_.factorise(regular);
    return true;
  }

 private:
  void solve(const MultiVector& r, MultiVector& z) const override {
    {
      const Phase phase(timers_, "fourier_solves");
      modes_.apply(trilinos::column_of(r), trilinos::changed_column_of(z));
    }
    const Phase phase(timers_, "coarse_solves");
    correct(r, z, false);
  }

  /// y += Q (r - A y)
  void correct(const MultiVector& r, MultiVector& y, bool y_is_zero) const {
    space_.restrict_to(trilinos::changed_column_of(right_), trilinos::column_of(r));
    if (!y_is_zero) restricted_.storage().matrix->apply(y, right_, Teuchos::NO_TRANS, -1, 1);
    solver_.solve(trilinos::column_of(right_), trilinos::changed_column_of(solution_));
    space_.prolong(trilinos::column_of(solution_), !y_is_zero, trilinos::changed_column_of(y));
  }

  FourierSolver modes_;
  CoarseSpace space_;
  Halo halo_;                         ///< Of the coarse unknowns
  SparseMatrix restricted_, coarse_;  ///< Z'A and Z'AZ
  DirectSolver solver_;
  mutable MultiVector right_, solution_;
};

}  // namespace volute
