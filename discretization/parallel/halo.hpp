#pragma once

#include <memory>

#include "discretization/fem/element_graph.hpp"
#include "discretization/fem/subdomain.hpp"
#include "discretization/parallel/communicator.hpp"

namespace volute {

/// How one field's unknowns are shared between ranks. A Vector's ghost entries mean nothing until they are filled.
class Halo {
 public:
  Halo(Communicator communicator, LocalIndices indices);
  ~Halo();
  Halo(const Halo&) = delete;
  Halo& operator=(const Halo&) = delete;

  const Communicator ranks;

  [[nodiscard]] const LocalIndices& indices() const { return indices_; }
  [[nodiscard]] Vector new_vector(const std::string& label) const { return Vector(label, indices_.size()); }

  /// Copies the owners' values to their ghosts.
  void fill_ghosts(const Vector& x) const;
  /// Adds the ghosts' values to their owners'.
  void sum_ghosts(const Vector& x) const;

  [[nodiscard]] double dot(const Vector& x, const Vector& y) const;
  [[nodiscard]] double max_abs(const Vector& x) const;

 private:
  friend class SparseMatrix;
  struct Maps;
  LocalIndices indices_;
  std::unique_ptr<Maps> maps_;
};

/// A symmetric Tpetra matrix that is the sum over ranks of what each assembled from its own cells, ghost rows
/// included. Assembly therefore sends nothing. It refers to the halo.
class SparseMatrix {
 public:
  /// On the given memory, so that kernels can assemble straight into it.
  SparseMatrix(const Halo& rows, const Pattern& entries, const Vector& entry_values);
  ~SparseMatrix();
  SparseMatrix(const SparseMatrix&) = delete;
  SparseMatrix& operator=(const SparseMatrix&) = delete;

  const Halo& halo;
  const Pattern pattern;
  const Vector values;

  /// y = A x. Fills the ghosts of x.
  void apply(const Vector& x, const Vector& y) const;

 private:
  struct Storage;
  std::unique_ptr<Storage> storage_;
};

/// y = A x on one rank, for any shape.
void multiply(const Pattern& pattern, const Vector& values, const Vector& x, const Vector& y);

}  // namespace volute
