#include "discretization/parallel/halo.hpp"

#include <KokkosSparse_spmv.hpp>

#include "discretization/core/vectors.hpp"
#include "discretization/parallel/trilinos.hpp"

namespace volute {

struct Halo::Maps {
  Teuchos::RCP<const trilinos::Map> owned, local;
  /// Only the owned unknowns that are ghosts elsewhere pass through Tpetra's vectors.
  Array<int> shared_index;
  Vector shared_values;
  Teuchos::RCP<trilinos::MultiVector> shared, ghosts;
  Teuchos::RCP<Tpetra::Import<>> import;
};

Halo::Halo(Communicator communicator, LocalIndices indices)
    : ranks(std::move(communicator)), indices_(std::move(indices)), maps_(std::make_unique<Maps>()) {
  Maps& maps = *maps_;
  const trilinos::Comm comm = trilinos::wrap(ranks);
  maps.owned = trilinos::consecutive_map(comm, indices_.total, indices_.owned);
  maps.local = trilinos::listed_map(comm, indices_.global);
  const auto ghosts = trilinos::listed_map(comm, {indices_.global.begin() + indices_.owned, indices_.global.end()});

  const Tpetra::Import<> from_owners(maps.owned, ghosts);
  std::vector<int> shared(from_owners.getExportLIDs().begin(), from_owners.getExportLIDs().end());
  std::sort(shared.begin(), shared.end());
  shared.erase(std::unique(shared.begin(), shared.end()), shared.end());
  maps.shared_index = to_device("halo::shared_index", shared);
  maps.shared_values = Vector("halo::shared_values", shared.size());
  for (int& index : shared) index = indices_.global[index];
  maps.shared = Teuchos::rcp(new trilinos::MultiVector(trilinos::listed_map(comm, shared), 1));
  maps.ghosts = Teuchos::rcp(new trilinos::MultiVector(ghosts, 1));
  maps.import = Teuchos::rcp(new Tpetra::Import<>(maps.shared->getMap(), ghosts));
}

Halo::~Halo() = default;

void Halo::fill_ghosts(const Vector& x) const {
  if (ranks.size() == 1) return;
  gather(maps_->shared_values, x, maps_->shared_index);
  Kokkos::deep_copy(trilinos::device_column(*maps_->shared), maps_->shared_values);
  maps_->ghosts->doImport(*maps_->shared, *maps_->import, Tpetra::INSERT);
  Kokkos::deep_copy(Kokkos::subview(x, std::pair(indices_.owned, indices_.size())),
                    trilinos::device_column(*maps_->ghosts));
}

void Halo::sum_ghosts(const Vector& x) const {
  if (ranks.size() == 1) return;
  Kokkos::deep_copy(trilinos::device_column(*maps_->ghosts),
                    Kokkos::subview(x, std::pair(indices_.owned, indices_.size())));
  maps_->shared->putScalar(0);
  maps_->shared->doExport(*maps_->ghosts, *maps_->import, Tpetra::ADD);
  Kokkos::deep_copy(maps_->shared_values, trilinos::device_column(*maps_->shared));
  scatter_add(x, maps_->shared_index, maps_->shared_values);
}

double Halo::dot(const Vector& x, const Vector& y) const { return ranks.sum(local_dot(x, y, indices_.owned)); }

double Halo::max_abs(const Vector& x) const { return ranks.max(local_max_abs(x, indices_.owned)); }

struct SparseMatrix::Storage {
  Teuchos::RCP<trilinos::Matrix> matrix;
};

SparseMatrix::SparseMatrix(const Halo& rows, const Pattern& entries, const Vector& entry_values)
    : halo(rows), pattern(entries), values(entry_values), storage_(std::make_unique<Storage>()) {
  storage_->matrix = trilinos::wrap_matrix(pattern, values, halo.maps_->local, halo.maps_->local, halo.maps_->owned);
}

SparseMatrix::~SparseMatrix() = default;

void SparseMatrix::apply(const Vector& x, const Vector& y) const {
  halo.fill_ghosts(x);
  KokkosSparse::spmv("N", 1.0, storage_->matrix->getLocalMatrixDevice(), x, 0.0, y);
  halo.sum_ghosts(y);
}

void multiply(const Pattern& pattern, const Vector& values, const Vector& x, const Vector& y) {
  const trilinos::Matrix::local_matrix_device_type matrix("matrix", pattern.rows(), x.extent_int(0), pattern.entries(),
                                                          values, pattern.row_start, pattern.columns);
  KokkosSparse::spmv("N", 1.0, matrix, x, 0.0, y);
}

}  // namespace volute
