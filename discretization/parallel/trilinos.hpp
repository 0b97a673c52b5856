#pragma once

// The Tpetra types. This is slow to compile: include it sparingly.
#include <type_traits>
#include <vector>

#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_Vector.hpp>

#include "discretization/fem/element_graph.hpp"
#include "discretization/parallel/communicator.hpp"

namespace volute::trilinos {

using Map = Tpetra::Map<>;
using Matrix = Tpetra::CrsMatrix<double>;
using MultiVector = Tpetra::MultiVector<double>;
using GlobalIndex = Map::global_ordinal_type;
static_assert(std::is_same_v<Matrix::device_type::memory_space, Space::memory_space>,
              "Tpetra's default node must use Kokkos's default memory, since matrices lie on the kernels' views");

using Comm = Teuchos::RCP<const Teuchos::Comm<int>>;

/// The communicator must outlive it. Collective.
inline Comm wrap(const Communicator& ranks) { return Teuchos::rcp(new Teuchos::MpiComm<int>(ranks.handle())); }

/// This rank holds the given global indices, which others may hold too.
inline Teuchos::RCP<const Map> listed_map(const Comm& comm, const std::vector<int>& indices) {
  const std::vector<GlobalIndex> wide(indices.begin(), indices.end());
  return Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                              Teuchos::ArrayView<const GlobalIndex>(wide), 0, comm));
}

/// Ranks hold consecutive runs of indices.
inline Teuchos::RCP<const Map> consecutive_map(const Comm& comm, int total, int owned) {
  return Teuchos::rcp(new Map(total, static_cast<std::size_t>(owned), 0, comm));
}

/// A matrix on the pattern's own memory. Its products would go from `domain` to `domain`.
inline Teuchos::RCP<Matrix> wrap_matrix(const Pattern& pattern, const Vector& values,
                                        const Teuchos::RCP<const Map>& rows, const Teuchos::RCP<const Map>& columns,
                                        const Teuchos::RCP<const Map>& domain) {
  const Matrix::local_matrix_device_type local("matrix", pattern.rows(), columns->getMaxLocalIndex() + 1,
                                               pattern.entries(), values, pattern.row_start, pattern.columns);
  return Teuchos::rcp(new Matrix(local, rows, columns, domain, domain));
}

inline auto device_column(MultiVector& vector) {
  return Kokkos::subview(vector.getLocalViewDevice(Tpetra::Access::ReadWrite), Kokkos::ALL, 0);
}

}  // namespace volute::trilinos
