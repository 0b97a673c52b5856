#include "src/linear/conjugate_gradients.hpp"

#include <cmath>
#include <vector>

#include <BelosCGIter.hpp>
#include <BelosLinearProblem.hpp>
#include <BelosMultiVec.hpp>
#include <BelosOperator.hpp>
#include <BelosOutputManager.hpp>

#include "discretization/core/vectors.hpp"
#include "discretization/parallel/trilinos_versions.hpp"

namespace volute {
namespace {

using Columns = Belos::MultiVec<double>;
using Operator = Belos::Operator<double>;
using Dense = Teuchos::SerialDenseMatrix<int, double>;

/// Our vectors as Belos sees them. They carry their ghosts, so a product needs no copy.
class BelosVectors : public Columns {
 public:
  BelosVectors(const Halo& halo, std::vector<Vector> columns) : halo_(halo), columns_(std::move(columns)) {}

  static const Vector& column(const Columns& of, int index = 0) {
    return static_cast<const BelosVectors&>(of).columns_[index];
  }

  [[nodiscard]] Columns* Clone(int count) const override {
    std::vector<Vector> fresh(count);
    for (Vector& vector : fresh) vector = halo_.new_vector("belos::vector");
    return new BelosVectors(halo_, fresh);
  }
  [[nodiscard]] Columns* CloneCopy() const override {
    Columns* copy = Clone(GetNumberVecs());
    copy->MvAddMv(1, *this, 0, *this);
    return copy;
  }
  [[nodiscard]] Columns* CloneCopy(const std::vector<int>& index) const override { return select(index).CloneCopy(); }
  Columns* CloneViewNonConst(const std::vector<int>& index) override { return new BelosVectors(select(index)); }
  [[nodiscard]] const Columns* CloneView(const std::vector<int>& index) const override {
    return new BelosVectors(select(index));
  }
  [[nodiscard]] ptrdiff_t GetGlobalLength() const override { return halo_.indices().total; }
  [[nodiscard]] int GetNumberVecs() const override { return static_cast<int>(columns_.size()); }

  void MvAddMv(double alpha, const Columns& a, double beta, const Columns& b) override {
    for (int k = 0; k < GetNumberVecs(); ++k) combine(columns_[k], alpha, column(a, k), beta, column(b, k));
  }
  void MvTimesMatAddMv(double alpha, const Columns& a, const Dense& b, double beta) override {
    MvScale(beta);
    for (int k = 0; k < GetNumberVecs(); ++k) {
      for (int j = 0; j < b.numRows(); ++j) combine(columns_[k], 1, columns_[k], alpha * b(j, k), column(a, j));
    }
  }
  void MvScale(double alpha) override { MvAddMv(alpha, *this, 0, *this); }
  void MvScale(const std::vector<double>& alpha) override {
    for (int k = 0; k < GetNumberVecs(); ++k) select({k}).MvScale(alpha[k]);
  }
  void MvTransMv(double alpha, const Columns& a, Dense& b) const override {
    for (int k = 0; k < GetNumberVecs(); ++k) {
      for (int j = 0; j < b.numRows(); ++j) b(j, k) = alpha * halo_.dot(column(a, j), columns_[k]);
    }
  }
  void MvDot(const Columns& a, std::vector<double>& dots) const override {
    for (int k = 0; k < GetNumberVecs(); ++k) dots[k] = halo_.dot(column(a, k), columns_[k]);
  }
  void MvNorm(std::vector<double>& norms, Belos::NormType /*always the 2-norm here*/) const override {
    MvDot(*this, norms);
    for (double& value : norms) value = std::sqrt(value);
  }
  void SetBlock(const Columns& a, const std::vector<int>& index) override { select(index).MvAddMv(1, a, 0, a); }
  void MvInit(double value) override {
    for (const Vector& vector : columns_) Kokkos::deep_copy(vector, value);
  }
  void MvRandom() override { throw std::logic_error("conjugate gradients need no random vectors"); }
  void MvPrint(std::ostream& out) const override { out << GetGlobalLength() << " x " << GetNumberVecs(); }

 private:
  [[nodiscard]] BelosVectors select(const std::vector<int>& index) const {
    std::vector<Vector> chosen(index.size());
    for (std::size_t k = 0; k < index.size(); ++k) chosen[k] = columns_[index[k]];
    return {halo_, chosen};
  }

  const Halo& halo_;
  std::vector<Vector> columns_;
};

class BelosOperator : public Operator {
 public:
  explicit BelosOperator(Preconditioner apply) : apply_(std::move(apply)) {}

  void Apply(const Columns& x, Columns& y, Belos::ETrans /*symmetric*/) const override {
    apply_(BelosVectors::column(x), BelosVectors::column(y));
  }

 private:
  Preconditioner apply_;
};

class StopWhen : public Belos::StatusTest<double, Columns, Operator> {
 public:
  explicit StopWhen(std::function<bool(int)> done) : done_(std::move(done)) {}

  Belos::StatusType checkStatus(Belos::Iteration<double, Columns, Operator>* iteration) override {
    return status_ = done_(iteration->getNumIters()) ? Belos::Passed : Belos::Failed;
  }
  [[nodiscard]] Belos::StatusType getStatus() const override { return status_; }
  void reset() override { status_ = Belos::Undefined; }
  void print(std::ostream& out, int /*indent*/) const override { printStatus(out, status_); }

 private:
  std::function<bool(int)> done_;
  Belos::StatusType status_ = Belos::Undefined;
};

}  // namespace

KrylovResult conjugate_gradients(const SparseMatrix& matrix, const Preconditioner& preconditioner, const Vector& r,
                                 const Vector& x, const std::function<double(double)>& target, int most_iterations) {
  using Teuchos::rcp;
  const Halo& halo = matrix.halo;
  KrylovResult result;
  const Teuchos::RCP<Columns> residual = rcp(new BelosVectors(halo, {r}));
  const auto problem = rcp(new Belos::LinearProblem<double, Columns, Operator>(
      rcp(new BelosOperator([&](const Vector& in, const Vector& out) { matrix.apply(in, out); })),
      rcp(new BelosVectors(halo, {x})), residual));
  // Given the first residual, Belos spends no product on it. A right preconditioner is the same to CG, and is not
  // applied during set-up.
  problem->setRightPrec(rcp(new BelosOperator([&](const Vector& in, const Vector& out) {
    preconditioner(in, out);
    result.error = halo.dot(in, out);
  })));
  problem->setInitResVec(residual);
  problem->setProblem();
  problem->setLSIndex({0});

  double enough = 0;
  const auto stop = rcp(new StopWhen([&](int iterations) {
    if (iterations == 0) enough = target(result.error);
    result.iterations = iterations;
    result.converged = std::abs(result.error) <= enough && std::isfinite(result.error);
    return result.converged || !(result.error > 0) || iterations >= most_iterations;
  }));
  Teuchos::ParameterList parameters;
  Belos::CGIter<double, Columns, Operator> iteration(problem, rcp(new Belos::OutputManager<double>()), stop,
                                                     Teuchos::null, parameters);
  try {
    trilinos::start_iteration(iteration, residual);
    iteration.iterate();
  } catch (const Belos::CGIterateFailure&) {
    result.converged = false;
  }
  return result;
}

}  // namespace volute
