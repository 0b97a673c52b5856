// Halo and SparseMatrix, which are Tpetra's maps and matrix. They share a file because it is slow to compile.
#include "discretization/parallel/trilinos.hpp"

#include "discretization/core/vectors.hpp"
#include "discretization/parallel/trilinos_versions.hpp"

namespace volute {
namespace {

constexpr bool device_is_host = Kokkos::SpaceAccessibility<Kokkos::HostSpace, Space::memory_space>::accessible;

using Comm = Teuchos::RCP<const Teuchos::Comm<int>>;

/// This rank holds the global indices from `first` on, which others may hold too.
Teuchos::RCP<const trilinos::Map> listed_map(const Comm& comm, const std::vector<int>& indices, int first) {
  using Index = trilinos::Map::global_ordinal_type;
  const std::vector<Index> wide(indices.begin() + first, indices.end());
  return Teuchos::rcp(new trilinos::Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                                        Teuchos::ArrayView<const Index>(wide), 0, comm));
}

/// Tpetra lets the host see no view that somebody else holds on a GPU, so there it gets a copy.
template <class T>
Array<T> unheld(const Array<T>& view) {
  return device_is_host ? view : copy_of(view);
}

}  // namespace

trilinos::MultiVector trilinos::vector_on(const Teuchos::RCP<const Map>& map, const Vector& x, int first) {
  using Both = MultiVector::dual_view_type;
  const std::size_t size = map->getMaxLocalIndex() + 1;
  const Both::t_dev device(x.data() + first, size, 1);
  Both both(device, device_is_host ? Both::t_host(device.data(), size, 1)
                                   : Both::t_host(Kokkos::view_alloc("vector", Kokkos::WithoutInitializing), size, 1));
  both.modify_device();
  return {map, both};
}

Halo::Halo(Communicator communicator, LocalIndices indices)
    : ranks(std::move(communicator)), indices_(std::move(indices)), maps_(std::make_unique<Maps>()) {
  const Comm comm = Teuchos::rcp(new Teuchos::MpiComm<int>(ranks.handle()));
  maps_->local = maps_->owned =
      Teuchos::rcp(new trilinos::Map(indices_.total, static_cast<std::size_t>(indices_.owned), 0, comm));
  if (ranks.size() == 1) return;
  maps_->local = listed_map(comm, indices_.global, 0);
  maps_->ghosts = listed_map(comm, indices_.global, indices_.owned);
  maps_->to_ghosts = Teuchos::rcp(new Tpetra::Import<>(maps_->owned, maps_->ghosts));
}

Halo::~Halo() = default;

void Halo::fill_ghosts(const Vector& x) const {
  if (ranks.size() == 1) return;
  trilinos::MultiVector ghosts = trilinos::vector_on(maps_->ghosts, x, indices_.owned);
  ghosts.doImport(trilinos::vector_on(maps_->owned, x), *maps_->to_ghosts, Tpetra::INSERT);
  trilinos::column_of(ghosts);
}

void Halo::sum_ghosts(const Vector& x) const {
  if (ranks.size() == 1) return;
  trilinos::MultiVector owned = trilinos::vector_on(maps_->owned, x);
  owned.doExport(trilinos::vector_on(maps_->ghosts, x, indices_.owned), *maps_->to_ghosts, Tpetra::ADD);
  trilinos::column_of(owned);
}

double Halo::dot(const Vector& x, const Vector& y) const { return ranks.sum(local_dot(x, y, indices_.owned)); }

double Halo::max_abs(const Vector& x) const { return ranks.max(local_max_abs(x, indices_.owned)); }

void send(const Communicator& ranks, const Vector& values, int to) {
  const auto from = [&](const auto& view) { ranks.send_bytes(view.data(), view.size() * sizeof(double), to); };
  Kokkos::fence();
  device_is_host || trilinos::mpi_reads_device() ? from(values) : on_host(values, Access::read, from);
}

void receive(const Communicator& ranks, const Vector& values, int from) {
  const auto into = [&](const auto& view) { ranks.receive_bytes(view.data(), view.size() * sizeof(double), from); };
  Kokkos::fence();
  device_is_host || trilinos::mpi_reads_device() ? into(values) : on_host(values, Access::write, into);
}

SparseMatrix::SparseMatrix(const Halo& rows, const Halo& columns, Pattern entries)
    : halo(rows), pattern(std::move(entries)), storage_(std::make_unique<Storage>()) {
  const trilinos::Graph::local_graph_device_type local(unheld(pattern.columns), unheld(pattern.row_start));
  const Teuchos::RCP<const trilinos::Graph> graph = Teuchos::rcp(
      new trilinos::Graph(local, rows.maps().local, columns.maps().local, columns.maps().owned, rows.maps().owned));
  storage_->matrix = Teuchos::rcp(new trilinos::Matrix(graph));
  storage_->matrix->fillComplete(columns.maps().owned, rows.maps().owned);
}

SparseMatrix::~SparseMatrix() = default;

Vector SparseMatrix::values() const {
  return Vector(storage_->matrix->getLocalMatrixDevice().values.data(), pattern.entries());
}

}  // namespace volute
