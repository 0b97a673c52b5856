#pragma once

// The Tpetra types. This is slow to compile: include it sparingly.
#include <type_traits>
#include <vector>

#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_MultiVector.hpp>

#include "discretization/parallel/sparse_matrix.hpp"

namespace volute {
namespace trilinos {

using Map = Tpetra::Map<>;
using Graph = Tpetra::CrsGraph<>;
using Matrix = Tpetra::CrsMatrix<double>;
using MultiVector = Tpetra::MultiVector<double>;
using Operator = Tpetra::Operator<double>;
static_assert(std::is_same_v<Matrix::device_type::memory_space, Space::memory_space>,
              "Tpetra's default node must use Kokkos's default memory, since matrices lie on the kernels' views");

/// A Tpetra vector on the memory of `x`, from its entry `first` on. Call column_of on it after Tpetra has changed it.
MultiVector vector_on(const Teuchos::RCP<const Map>& map, const Vector& x, int first = 0);

/// For kernels that read it.
inline Vector column_of(const MultiVector& vector) {
  const auto view = vector.getLocalViewDevice(Tpetra::Access::ReadOnly);
  return Vector(const_cast<double*>(view.data()), view.extent(0));
}

/// For kernels that change it.
inline Vector changed_column_of(MultiVector& vector) {
  const auto view = vector.getLocalViewDevice(Tpetra::Access::ReadWrite);
  return Vector(view.data(), view.extent(0));
}

}  // namespace trilinos

struct Halo::Maps {
  Teuchos::RCP<const trilinos::Map> owned, ghosts, local;
  Teuchos::RCP<const Tpetra::Import<>> to_ghosts;
};

struct SparseMatrix::Storage {
  Teuchos::RCP<trilinos::Matrix> matrix;
};

}  // namespace volute
