#pragma once

#include <memory>

#include "discretization/fem/element_graph.hpp"
#include "discretization/parallel/halo.hpp"

namespace volute {

/// A Tpetra::CrsMatrix on a static graph. Its row map takes in the ghosts, so each rank assembles its own cells and
/// sends nothing: Tpetra sums the shares in each product. It refers to the halos.
class SparseMatrix {
 public:
  SparseMatrix(const Halo& rows, const Halo& columns, Pattern entries);
  SparseMatrix(const Halo& unknowns, Pattern entries) : SparseMatrix(unknowns, unknowns, std::move(entries)) {}
  ~SparseMatrix();
  SparseMatrix(const SparseMatrix&) = delete;
  SparseMatrix& operator=(const SparseMatrix&) = delete;

  const Halo& halo;  ///< Of its rows
  const Pattern pattern;

  /// Its local view, for kernels to assemble into. Ask for it each time, so that Tpetra knows of the change.
  [[nodiscard]] Vector values() const;

  /// Tpetra's, in trilinos.hpp.
  struct Storage;
  [[nodiscard]] const Storage& storage() const { return *storage_; }

 private:
  std::unique_ptr<Storage> storage_;
};

}  // namespace volute
