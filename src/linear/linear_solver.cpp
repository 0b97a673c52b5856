#include "src/linear/linear_solver.hpp"

#include "src/linear/conjugate_gradients.hpp"
#include "src/linear/preconditioners.hpp"

namespace volute {
namespace {

/// In iterations. Fixed, not timed, so that a run can be repeated exactly.
struct Costs {
  int refresh, patience_when_old, patience_when_fresh;
};

constexpr Costs direct_costs{40, 30, 30}, fourier_costs{10, 60, 1000};
constexpr int most_breakdowns = 2;

}  // namespace

LinearSolver::LinearSolver(const SparseMatrix& matrix, const Unknowns& unknowns, const std::vector<double>& sectors,
                           AngularMass mass, LinearMethod method, Timers& timers)
    : matrix_(matrix), method_(method), timers_(timers), residual_(matrix.halo.new_vector("linear::residual")) {
  if (method.fourier) {
    preconditioner_ = std::make_unique<TwoLevels>(matrix, unknowns, sectors, mass, method.library, timers);
  } else {
    use_whole_factor();
  }
}

LinearSolver::~LinearSolver() = default;

void LinearSolver::use_whole_factor() {
  method_.fourier = false;
  preconditioner_.reset();
  preconditioner_ = std::make_unique<WholeFactor>(matrix_, method_, timers_);
  stale_ = true;
}

bool LinearSolver::refresh(const AssembleRegular& assemble_regular) {
  const Phase phase(timers_, "factorisation");
  ++counts.factorisations;
  solves_since_refresh_ = 0;
  cost_since_refresh_ = (method_.fourier ? fourier_costs : direct_costs).refresh;
  return preconditioner_->refresh(assemble_regular);
}

LinearSolver::Result LinearSolver::solve(const Vector& b, const Vector& x, const std::function<double(double)>& target,
                                         const AssembleRegular& assemble_regular, bool same_matrix) {
  const Phase phase(timers_, "krylov");
  const Halo& halo = matrix_.halo;
  const trilinos::Matrix& matrix = *matrix_.storage().matrix;
  // A shorter step is no cure where the iteration breaks down, so the run would crawl.
  if (method_.fourier && method_.may_factorise_whole && breakdowns_ >= most_breakdowns) use_whole_factor();
  const Costs& costs = method_.fourier ? fourier_costs : direct_costs;
  ++counts.solves;
  Kokkos::deep_copy(x, 0.0);
  const trilinos::MultiVector right = trilinos::vector_on(halo.maps().owned, b);
  trilinos::MultiVector solution = trilinos::vector_on(halo.maps().owned, x);
  trilinos::MultiVector residual = trilinos::vector_on(halo.maps().owned, residual_);
  const auto size_now = [&] { return std::abs(halo.dot(b, trilinos::column_of(solution))); };
  if (!preconditioner_->start(right, solution, same_matrix)) return {};
  for (bool from_zero = !method_.fourier;; from_zero = false) {
    const bool fresh = stale_;
    if (stale_ && !refresh(assemble_regular)) return {};
    residual.assign(right);
    if (!from_zero) matrix.apply(solution, residual, Teuchos::NO_TRANS, -1, 1);
    // Old factors of a shorter step are stiffer than the matrix, so the error that they estimate is too low.
    const double trust = !method_.fourier && !fresh ? 0.1 : 1;
    const KrylovResult result = conjugate_gradients(matrix, *preconditioner_, residual, solution,
                                                    {halo, [&](double size) { return trust * target(size); }, size_now,
                                                     fresh ? costs.patience_when_fresh : costs.patience_when_old});
    counts.iterations += result.iterations;
    // Renew the factors once a solve costs more than the mean since they were made, their own cost included.
    cost_since_refresh_ += result.iterations;
    stale_ = !result.converged || result.iterations * ++solves_since_refresh_ > cost_since_refresh_;
    if (result.converged) {
      const double size = size_now();
      halo.fill_ghosts(x);
      return {true, size, std::abs(result.error)};
    }
    if (fresh && (std::isfinite(result.error) || result.iterations > 0)) ++breakdowns_;
    if (fresh || !std::isfinite(result.error)) return {};
  }
}

}  // namespace volute
