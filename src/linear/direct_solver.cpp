#include "src/linear/direct_solver.hpp"

#include <numeric>
#include <optional>

#include <Amesos2_KLU2.hpp>
#ifdef HAVE_AMESOS2_CHOLMOD
#include <Amesos2_Cholmod.hpp>
#endif
#ifdef HAVE_AMESOS2_MUMPS
#include <Amesos2_MUMPS.hpp>
#endif
#ifdef HAVE_AMESOS2_SUPERLUDIST
#include <Amesos2_Superludist.hpp>
#endif

#include "discretization/core/host_threads.hpp"
#include "features.hpp"
#include "src/linear/amesos2_adapter.hpp"
#include "src/process/collective_failure.hpp"

namespace volute {
namespace {

using Teuchos::RCP;
using trilinos::Matrix;
using trilinos::MultiVector;
using Solver = Amesos2::Solver<Matrix, MultiVector>;

using MakeAdapter = std::unique_ptr<Solver> (*)(const RCP<const Matrix>&);

template <template <class, class> class Adapter>
std::unique_ptr<Solver> adapted(const RCP<const Matrix>& matrix) {
  return std::make_unique<Adapter<Matrix, MultiVector>>(matrix, Teuchos::null, Teuchos::null);
}

/// Null if the installed Trilinos has none.
MakeAdapter trilinos_adapter(DirectLibrary library) {
#ifdef HAVE_AMESOS2_CHOLMOD
  if (library == DirectLibrary::cholmod) return adapted<Amesos2::Cholmod>;
#endif
#ifdef HAVE_AMESOS2_MUMPS
  if (library == DirectLibrary::mumps) return adapted<Amesos2::MUMPS>;
#endif
#ifdef HAVE_AMESOS2_SUPERLUDIST
  if (library == DirectLibrary::superlu_dist) return adapted<Amesos2::Superludist>;
#endif
  if (library == DirectLibrary::klu2) return adapted<Amesos2::KLU2>;
  return nullptr;
}

/// `halo` has the rows of the matrix.
std::unique_ptr<Factorisation> analyse(DirectLibrary library, const Halo& halo, const Matrix& matrix, Groups<int> rows,
                                       int leaves, Accuracy accuracy) {
  if constexpr (features::cholmod) {
    if (library == DirectLibrary::cholmod) return analyse_with_cholmod(halo, rows, leaves, accuracy);
  }
  const trilinos::Map& columns = *matrix.getColMap();
  for (int& column : rows.items) column = static_cast<int>(columns.getGlobalElement(column));
  const std::vector<int> counts = halo.ranks.concatenate(std::vector{rows.size()});
  const RowBlock block{halo.ranks, halo.indices().total,
                       std::accumulate(counts.begin(), counts.begin() + halo.ranks.rank(), 0), std::move(rows)};
  if constexpr (features::mumps) {
    if (library == DirectLibrary::mumps) return analyse_with_mumps(block);
  }
  if constexpr (features::superlu_dist) {
    if (library == DirectLibrary::superlu_dist) return analyse_with_superlu_dist(block);
  }
  throw std::logic_error(name_of({false, library}) + " is not in this build");
}

/// All on the root, or evenly over the ranks.
LocalIndices whole_rows(const Communicator& ranks, int total, bool on_root) {
  const auto first_of = [&](long rank) {
    return static_cast<int>(on_root && rank > 0 ? total : rank * total / ranks.size());
  };
  const int first = first_of(ranks.rank()), count = first_of(ranks.rank() + 1) - first;
  LocalIndices indices{total, count, std::vector<int>(count)};
  std::iota(indices.global.begin(), indices.global.end(), first);
  return indices;
}

/// A matrix whose shares have been summed, each row on one rank.
struct Summed {
  Summed(const SparseMatrix& shares, bool on_root)
      : halo(shares.halo.ranks, whole_rows(shares.halo.ranks, shares.halo.indices().total, on_root)),
        of_shares(shares.halo.maps().local, halo.maps().owned),
        of_vectors(shares.halo.maps().owned, halo.maps().owned),
        b(halo.maps().owned, 1),
        x(halo.maps().owned, 1) {
    const RCP<trilinos::Graph> graph = Teuchos::rcp(new trilinos::Graph(halo.maps().owned, 0));
    graph->doExport(*shares.storage().matrix->getCrsGraph(), of_shares, Tpetra::INSERT);
    graph->fillComplete();
    matrix = Teuchos::rcp(new Matrix(graph));
    matrix->fillComplete();
  }

  void sum(const Matrix& shares) const {
    matrix->resumeFill();
    matrix->setAllToScalar(0);
    matrix->doExport(shares, of_shares, Tpetra::ADD);
    matrix->fillComplete();
  }

  Halo halo;
  Tpetra::Export<> of_shares, of_vectors;
  RCP<Matrix> matrix;
  MultiVector b, x;
};

/// A matrix and its factors, in Amesos2.
class Factors {
 public:
  /// With any `leaves`, the rows are shares that lie where they were assembled.
  Factors(const RCP<const Matrix>& matrix, const Halo& halo, DirectLibrary library, Accuracy accuracy, int leaves = 0) {
    const MakeAdapter theirs = leaves > 0 ? nullptr : trilinos_adapter(library);
    is_ours_ = theirs == nullptr;
    if (!is_ours_) {
      solver_ = theirs(matrix);  // It may need values for its analysis, so that waits for the first of them
      return;
    }
    solver_ = std::make_unique<LibraryAdapter<Matrix, MultiVector>>(matrix, [=, &halo](Groups<int> graph) {
      return analyse(library, halo, *matrix, std::move(graph), std::max(leaves, 1), accuracy);
    });
    solver_->symbolicFactorization();
  }

  [[nodiscard]] bool factorise() const {
    try {
      solver_->numericFactorization();
    } catch (const NotPositiveDefinite&) {
      return false;
    } catch (const std::runtime_error&) {
      if (is_ours_) throw;
      return false;
    }
    return true;
  }

  void solve(const MultiVector& b, MultiVector& x) const {
    solver_->setB(Teuchos::rcpFromRef(b));
    solver_->setX(Teuchos::rcpFromRef(x));
    solver_->solve();
    if (!is_ours_) host_bytes += 2 * sizeof(double) * x.getLocalLength();  // Amesos2 has taken them there itself
  }

 private:
  std::unique_ptr<Solver> solver_;
  bool is_ours_;
};

/// The root's rows as a problem of its own. On several ranks, the KLU2 adapter of Trilinos 13.2 gives wrong solutions.
struct Alone {
  Alone(const Summed& summed, DirectLibrary library, Accuracy accuracy)
      : halo(Communicator(MPI_COMM_SELF), summed.halo.indices()),
        matrix(halo, Pattern("direct::pattern", rows_of(*summed.matrix))),
        factors(matrix.storage().matrix, halo, library, accuracy) {}

  [[nodiscard]] bool factorise(const Summed& summed) const {
    const Vector values = matrix.values();
    Kokkos::deep_copy(values, Vector(summed.matrix->getLocalMatrixDevice().values.data(), values.size()));
    return factors.factorise();
  }

  void solve(Summed& summed) const {
    MultiVector x = trilinos::vector_on(halo.maps().owned, trilinos::changed_column_of(summed.x));
    factors.solve(trilinos::vector_on(halo.maps().owned, trilinos::column_of(summed.b)), x);
    trilinos::column_of(x);
  }

  Halo halo;
  SparseMatrix matrix;
  Factors factors;
};

}  // namespace

/// It has either `factors`, or on the root `alone`.
struct DirectSolver::Parts {
  const SparseMatrix& shares;
  std::optional<Summed> summed;
  std::optional<Factors> factors;
  std::optional<Alone> alone;
};

DirectSolver::DirectSolver(const SparseMatrix& matrix, DirectLibrary library, RowPlace rows, Accuracy accuracy)
    : parts_(new Parts{matrix}) {
  const Communicator& ranks = matrix.halo.ranks;
  constexpr int least_in_leaf = 1000, small_leaf = 25000;  // Rows
  if (library == DirectLibrary::cholmod && rows != RowPlace::on_root) {
    const int count = matrix.pattern.rows(), for_threads = std::clamp(count / least_in_leaf, 1, host_threads());
    const int leaves = rows == RowPlace::in_small_pieces ? std::max(for_threads, count / small_leaf) : for_threads;
    parts_->factors.emplace(matrix.storage().matrix, matrix.halo, library, accuracy, leaves);
  } else if (ranks.size() == 1) {
    parts_->factors.emplace(matrix.storage().matrix, matrix.halo, library, accuracy);
  } else if (const Summed& summed = parts_->summed.emplace(matrix, works_on_root(library)); works_on_root(library)) {
    on_root(ranks, [&] { parts_->alone.emplace(summed, library, accuracy); });
  } else {
    parts_->factors.emplace(summed.matrix, summed.halo, library, accuracy);
  }
}

DirectSolver::~DirectSolver() = default;

bool DirectSolver::factorise() {
  if (parts_->summed) parts_->summed->sum(*parts_->shares.storage().matrix);
  if (parts_->factors) return parts_->factors->factorise();
  const Communicator& ranks = parts_->shares.halo.ranks;
  bool is_done = false;
  on_root(ranks, [&] { is_done = parts_->alone->factorise(*parts_->summed); });
  return ranks.of_root(is_done);
}

void DirectSolver::solve(const Vector& b, const Vector& x) const {
  const RCP<const trilinos::Map>& map = parts_->shares.halo.maps().owned;
  const MultiVector right = trilinos::vector_on(map, b);
  MultiVector solution = trilinos::vector_on(map, x);
  if (std::optional<Summed>& summed = parts_->summed) {
    summed->b.doExport(right, summed->of_vectors, Tpetra::INSERT);
    if (parts_->factors) parts_->factors->solve(summed->b, summed->x);
    if (parts_->alone) parts_->alone->solve(*summed);
    solution.doImport(summed->x, summed->of_vectors, Tpetra::INSERT);
  } else {
    parts_->factors->solve(right, solution);
  }
  trilinos::column_of(solution);
}

}  // namespace volute
