// Amesos2's own adapters for SuperLU_DIST, MUMPS and CHOLMOD are missing from many builds, do not compile against
// current libraries, or ignore symmetry. One thin adapter of ours stands in for them, and for KLU2.
#include <Amesos2_SolverCore.hpp>
#include <Amesos2_SolverCore_def.hpp>

#include "discretization/parallel/trilinos.hpp"
#include "features.hpp"
#include "src/linear/direct_solver.hpp"
#include "src/linear/library_threads.hpp"

namespace volute {
namespace {

using Analyse = std::unique_ptr<Factorisation> (*)(const RowBlock&);

Analyse analyser_of(DirectLibrary library) {
  if (library == DirectLibrary::klu2) return analyse_with_klu2;
  if constexpr (features::cholmod) {
    if (library == DirectLibrary::cholmod) return analyse_with_cholmod;
  }
  if constexpr (features::mumps) {
    if (library == DirectLibrary::mumps) return analyse_with_mumps;
  }
  if constexpr (features::superlu_dist) {
    if (library == DirectLibrary::superlu_dist) return analyse_with_superlu_dist;
  }
  throw std::logic_error(name_of({false, library}) + " is not in this build");
}

template <class Matrix, class Vectors>
class LibraryAdapter : public Amesos2::SolverCore<LibraryAdapter, Matrix, Vectors> {
 public:
  using Adapted = Amesos2::MultiVecAdapter<Vectors>;
  static constexpr const char* name = "Volute";

  LibraryAdapter(const Teuchos::RCP<const Matrix>& matrix, const Teuchos::RCP<Vectors>& x,
                 const Teuchos::RCP<const Vectors>& b, const RowBlock& block, Analyse analyse)
      : Amesos2::SolverCore<LibraryAdapter, Matrix, Vectors>(matrix, x, b),
        matrix_(matrix),
        block_(block),
        analyse_(analyse) {}

  [[nodiscard]] bool matrixShapeOK_impl() const { return this->globalNumRows_ == this->globalNumCols_; }
  bool loadA_impl(Amesos2::EPhase /*phase*/) { return true; }
  int preOrdering_impl() { return 0; }

  int symbolicFactorization_impl() {
    const LibraryThreads threads(1);
    factors_ = analyse_(block_);
    return 0;
  }

  int numericFactorization_impl() {
    const auto values = host_mirror(matrix_->getLocalMatrixDevice().values);
    constexpr int worth_threads = 20000;  // Rows
    const LibraryThreads threads(block_.total >= worth_threads ? thread_budget() : 1);
    if (!factors_->factorise(values.data())) throw std::domain_error("the matrix is not positive definite");
    return 0;
  }

  /// On the vectors given at construction, which already lie as the library wants them.
  [[nodiscard]] int solve_impl(Teuchos::Ptr<Adapted> /*x*/, Teuchos::Ptr<const Adapted> /*b*/) const {
    this->multiVecX_->assign(*this->multiVecB_);
    const auto x = this->multiVecX_->getLocalViewHost(Tpetra::Access::ReadWrite);
    const LibraryThreads threads(1);
    factors_->solve(x.data());
    return 0;
  }

  void setParameters_impl(const Teuchos::RCP<Teuchos::ParameterList>& /*parameters*/) {}
  [[nodiscard]] Teuchos::RCP<const Teuchos::ParameterList> getValidParameters_impl() const {
    return Teuchos::parameterList();
  }

 private:
  Teuchos::RCP<const Matrix> matrix_;
  const RowBlock& block_;
  Analyse analyse_;
  std::unique_ptr<Factorisation> factors_;
};

class ThroughAmesos2 : public Factorisation {
 public:
  ThroughAmesos2(DirectLibrary library, const RowBlock& block)
      : values_("amesos2::values", block.columns.items.size()) {
    std::vector<int> used = block.columns.items;
    std::sort(used.begin(), used.end());
    used.erase(std::unique(used.begin(), used.end()), used.end());
    Groups<int> local = block.columns;
    for (int& column : local.items)
      column = static_cast<int>(std::lower_bound(used.begin(), used.end(), column) - used.begin());

    const trilinos::Comm comm = trilinos::wrap(block.ranks);
    const auto rows = trilinos::consecutive_map(comm, block.total, block.columns.size());
    const Teuchos::RCP<const trilinos::Matrix> matrix = trilinos::wrap_matrix(
        Pattern("amesos2::pattern", local), values_, rows, trilinos::listed_map(comm, used), rows);
    x_ = Teuchos::rcp(new trilinos::MultiVector(rows, 1));
    b_ = Teuchos::rcp(new trilinos::MultiVector(rows, 1));
    solver_ = std::make_unique<LibraryAdapter<trilinos::Matrix, trilinos::MultiVector>>(matrix, x_, b_, block,
                                                                                        analyser_of(library));
    solver_->symbolicFactorization();
  }

  bool factorise(const double* values) override {
    Kokkos::deep_copy(values_, HostSpan<const double>(values, values_.extent(0)));
    try {
      solver_->numericFactorization();
    } catch (const std::domain_error&) {
      return false;
    }
    return true;
  }

  void solve(double* x) override {
    const std::size_t rows = b_->getLocalLength();
    std::copy_n(x, rows, b_->getLocalViewHost(Tpetra::Access::OverwriteAll).data());
    solver_->solve();
    std::copy_n(x_->getLocalViewHost(Tpetra::Access::ReadOnly).data(), rows, x);
  }

 private:
  Vector values_;
  Teuchos::RCP<trilinos::MultiVector> x_, b_;
  std::unique_ptr<Amesos2::Solver<trilinos::Matrix, trilinos::MultiVector>> solver_;
};

}  // namespace

std::unique_ptr<Factorisation> analyse_with_amesos2(DirectLibrary library, const RowBlock& block) {
  return std::make_unique<ThroughAmesos2>(library, block);
}

}  // namespace volute
