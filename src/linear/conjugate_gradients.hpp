#pragma once

// Only linear_solver.cpp includes this, so that Belos and Tpetra are compiled once.
#include <cmath>
#include <functional>

#include <BelosCGIter.hpp>
#include <BelosLinearProblem.hpp>
#include <BelosMultiVecTraits_Tpetra.hpp>
#include <BelosOperatorTraits_Tpetra.hpp>
#include <BelosOutputManager.hpp>

#include "discretization/parallel/trilinos.hpp"
#include "discretization/parallel/trilinos_versions.hpp"

namespace volute {

/// Errors are squared energy norms, estimated as r . M^-1 r. A plain residual would see little but the air.
struct KrylovResult {
  bool converged{};
  int iterations{};
  double error{};
};

/// Ends the iteration when its error is below what `target` makes of the solution's size. The first error serves as
/// that until it would end the iteration, and then `size` is asked: where the preconditioner is softer than the matrix,
/// the first error can be many orders too large.
class EnergyTest final : public Belos::StatusTest<double, trilinos::MultiVector, trilinos::Operator> {
 public:
  using Iteration = Belos::CGIter<double, trilinos::MultiVector, trilinos::Operator>;

  /// `size` gives that of the present iterate.
  EnergyTest(const Halo& halo, std::function<double(double)> target, std::function<double()> size, int most_iterations)
      : halo_(halo), target_(std::move(target)), size_(std::move(size)), most_iterations_(most_iterations) {}

  Belos::StatusType checkStatus(
      Belos::Iteration<double, trilinos::MultiVector, trilinos::Operator>* iteration) override {
    const auto state = trilinos::state_of(dynamic_cast<const Iteration&>(*iteration));
    result.error = halo_.dot(trilinos::column_of(*state.R), trilinos::column_of(*state.Z));
    result.iterations = iteration->getNumIters();
    if (result.iterations == 0) enough_ = target_(size_() + result.error);
    if (result.iterations > 0 && std::abs(result.error) <= enough_) enough_ = target_(size_());
    result.converged = std::abs(result.error) <= enough_ && std::isfinite(result.error);
    const bool is_done = result.converged || !(result.error > 0) || result.iterations >= most_iterations_;
    return status_ = is_done ? Belos::Passed : Belos::Failed;
  }
  [[nodiscard]] Belos::StatusType getStatus() const override { return status_; }
  void reset() override { status_ = Belos::Undefined; }
  void print(std::ostream& out, int /*indent*/) const override { printStatus(out, status_); }

  KrylovResult result;

 private:
  const Halo& halo_;
  std::function<double(double)> target_;
  std::function<double()> size_;
  int most_iterations_;
  double enough_ = 0;
  Belos::StatusType status_ = Belos::Undefined;
};

/// Belos's conjugate gradients. Adds to `x` the solution for the residual `r`.
inline KrylovResult conjugate_gradients(const trilinos::Operator& matrix, const trilinos::Operator& preconditioner,
                                        trilinos::MultiVector& r, trilinos::MultiVector& x, EnergyTest test) {
  using Teuchos::rcp, Teuchos::rcpFromRef;
  const auto problem = rcp(new Belos::LinearProblem<double, trilinos::MultiVector, trilinos::Operator>(
      rcpFromRef(matrix), rcpFromRef(x), rcpFromRef(r)));
  // Given the first residual, Belos spends no product on it. A right preconditioner is the same to CG, and is not
  // applied during set-up.
  problem->setRightPrec(rcpFromRef(preconditioner));
  problem->setInitResVec(rcpFromRef(r));
  problem->setProblem();
  problem->setLSIndex({0});
  Teuchos::ParameterList parameters;
  EnergyTest::Iteration iteration(problem, rcp(new Belos::OutputManager<double>()), rcpFromRef(test), Teuchos::null,
                                  parameters);
  try {
    trilinos::start_iteration(iteration, rcpFromRef(r));
    iteration.iterate();
  } catch (const Belos::CGIterateFailure&) {
    test.result.converged = false;
  }
  return test.result;
}

}  // namespace volute
