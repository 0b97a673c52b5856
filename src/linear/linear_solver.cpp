#include "src/linear/linear_solver.hpp"

#include "discretization/core/vectors.hpp"
#include "src/linear/conjugate_gradients.hpp"

namespace volute {
namespace {

/// In iterations. Fixed, not timed, so that a run can be repeated exactly.
struct Costs {
  int refresh, patience_when_old, patience_when_fresh;
};

constexpr Costs direct_costs{40, 30, 30}, fourier_costs{10, 60, 1000};

}  // namespace

LinearSolver::LinearSolver(const SparseMatrix& matrix, const Unknowns& unknowns, const std::vector<double>& sectors,
                           AngularMass mass, LinearMethod method, Timers& timers)
    : matrix_(matrix), timers_(timers), residual_(matrix.halo.new_vector("linear::residual")) {
  if (method.fourier) {
    coarse_ = std::make_unique<CoarseSolver>(matrix, unknowns, sectors, method.library);
    fourier_ = std::make_unique<FourierSolver>(matrix.halo.ranks, matrix.pattern, unknowns,
                                               modes_of(matrix.halo.ranks, sectors, mass));
  } else {
    direct_ = std::make_unique<DirectSolver>(matrix.halo.ranks, method.library, matrix.pattern, unknowns.indices.global,
                                             unknowns.indices.total);
  }
}

bool LinearSolver::refresh(const AssembleRegular& assemble_regular) {
  const Phase phase(timers_, "factorisation");
  ++counts.factorisations;
  solves_since_refresh_ = 0;
  cost_since_refresh_ = (direct_ ? direct_costs : fourier_costs).refresh;
  if (direct_) return direct_->factorise(matrix_.values);
  const Vector regular(Kokkos::view_alloc("linear::regular_values", Kokkos::WithoutInitializing),
                       matrix_.pattern.entries());
  assemble_regular(regular);
  fourier_->factorise(regular);
  return true;
}

void LinearSolver::precondition(const Vector& r, const Vector& z) {
  if (direct_) {
    const Phase phase(timers_, "triangular_solves");
    const LocalIndices& indices = matrix_.halo.indices();
    Kokkos::deep_copy(Kokkos::subview(r, std::pair(indices.owned, indices.size())), 0.0);
    direct_->solve(r, z);
    return;
  }
  {
    const Phase phase(timers_, "fourier_solves");
    fourier_->apply(r, z);
  }
  const Phase phase(timers_, "coarse_solves");
  coarse_->correct(r, z, false);
}

LinearSolver::Result LinearSolver::solve(const Vector& b, const Vector& x, const std::function<double(double)>& target,
                                         const AssembleRegular& assemble_regular, bool same_matrix) {
  const Phase phase(timers_, "krylov");
  const Halo& halo = matrix_.halo;
  const Costs& costs = direct_ ? direct_costs : fourier_costs;
  ++counts.solves;
  Kokkos::deep_copy(x, 0.0);
  if (coarse_) {
    // The preconditioner is symmetric only on residuals that this very matrix's coarse solve leaves.
    const Phase inner(timers_, "coarse_factorisation");
    if (!same_matrix && !coarse_->factorise()) return {};
    coarse_->correct(b, x, true);
  }
  for (bool from_zero = !coarse_;; from_zero = false) {
    const bool fresh = stale_;
    if (stale_ && !refresh(assemble_regular)) return {};
    if (!from_zero) matrix_.apply(x, residual_);
    combine(residual_, 1, b, from_zero ? 0 : -1, from_zero ? b : residual_);
    const double known = from_zero ? 0 : halo.dot(b, x);
    // Old factors of a shorter step are stiffer than the matrix, so the error that they estimate is too low.
    const double trust = direct_ && !fresh ? 0.1 : 1;
    const KrylovResult result = conjugate_gradients(
        matrix_, [&](const Vector& r, const Vector& z) { precondition(r, z); }, residual_, x,
        [&](double rest) { return trust * target(known + rest); },
        fresh ? costs.patience_when_fresh : costs.patience_when_old);
    counts.iterations += result.iterations;
    // Renew the factors once a solve costs more than the mean since they were made, their own cost included.
    cost_since_refresh_ += result.iterations;
    stale_ = !result.converged || result.iterations * ++solves_since_refresh_ > cost_since_refresh_;
    if (result.converged) {
      halo.fill_ghosts(x);
      return {true, std::abs(halo.dot(b, x)), std::abs(result.error)};
    }
    if (fresh || !std::isfinite(result.error)) return {};
  }
}

}  // namespace volute
