#pragma once

// Amesos2's own adapters for SuperLU_DIST, MUMPS and CHOLMOD are missing from many builds. This stands in for them.
#include <functional>
#include <stdexcept>

#include <Amesos2_SolverCore.hpp>
#include <Amesos2_SolverCore_def.hpp>

#include "discretization/parallel/trilinos.hpp"
#include "src/linear/factorisation.hpp"

namespace volute {

/// Is given a rank's rows, in the indices of their column map.
using Analyse = std::function<std::unique_ptr<Factorisation>(Groups<int>)>;

inline Groups<int> rows_of(const trilinos::Matrix& matrix) {
  const auto graph = matrix.getLocalMatrixDevice().graph;
  const auto start = host_mirror(graph.row_map);
  const auto columns = host_mirror(graph.entries);
  Groups<int> rows;
  if (start.size() > 0) rows.start.assign(start.data(), start.data() + start.size());
  rows.items.assign(columns.data(), columns.data() + rows.start.back());
  return rows;
}

struct NotPositiveDefinite : std::runtime_error {
  NotPositiveDefinite() : std::runtime_error("the matrix is not positive definite") {}
};

/// It solves for one vector at a time.
template <class Matrix, class Vectors>
class LibraryAdapter : public Amesos2::SolverCore<LibraryAdapter, Matrix, Vectors> {
 public:
  using Adapted = Amesos2::MultiVecAdapter<Vectors>;
  static constexpr const char* name = "Volute";

  LibraryAdapter(const Teuchos::RCP<const Matrix>& matrix, Analyse analyse)
      : Amesos2::SolverCore<LibraryAdapter, Matrix, Vectors>(matrix, Teuchos::null, Teuchos::null),
        matrix_(matrix),
        analyse_(std::move(analyse)) {}

  /// Amesos2 counts a row once for each rank that has a share of it.
  [[nodiscard]] bool matrixShapeOK_impl() const { return this->globalNumRows_ >= this->globalNumCols_; }
  bool loadA_impl(Amesos2::EPhase /*phase*/) { return true; }
  int preOrdering_impl() { return 0; }

  int symbolicFactorization_impl() {
    factors_ = analyse_(rows_of(*matrix_));
    return 0;
  }

  int numericFactorization_impl() {
    if (!factors_->factorise(host_mirror(matrix_->getLocalMatrixDevice().values).data())) throw NotPositiveDefinite();
    return 0;
  }

  [[nodiscard]] int solve_impl(Teuchos::Ptr<Adapted> /*x*/, Teuchos::Ptr<const Adapted> /*b*/) const {
    const auto b = host_mirror(trilinos::column_of(*this->multiVecB_));
    on_host(trilinos::changed_column_of(*this->multiVecX_), Access::write, [&](const auto& x) {
      std::copy_n(b.data(), b.size(), x.data());
      factors_->solve(x.data());
    });
    return 0;
  }

  void setParameters_impl(const Teuchos::RCP<Teuchos::ParameterList>& /*parameters*/) {}
  [[nodiscard]] Teuchos::RCP<const Teuchos::ParameterList> getValidParameters_impl() const {
    return Teuchos::parameterList();
  }

 private:
  Teuchos::RCP<const Matrix> matrix_;
  Analyse analyse_;
  std::unique_ptr<Factorisation> factors_;
};

}  // namespace volute
