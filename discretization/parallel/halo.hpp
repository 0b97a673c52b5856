#pragma once

#include <memory>

#include "discretization/core/views.hpp"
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
  /// From each rank's shares to their sums, on every rank that holds them.
  void complete(const Vector& shares) const {
    sum_ghosts(shares);
    fill_ghosts(shares);
  }

  [[nodiscard]] double dot(const Vector& x, const Vector& y) const;
  [[nodiscard]] double max_abs(const Vector& x) const;

  /// Tpetra's, in trilinos.hpp.
  struct Maps;
  [[nodiscard]] const Maps& maps() const { return *maps_; }

 private:
  LocalIndices indices_;
  std::unique_ptr<Maps> maps_;
};

/// Between two ranks, straight from the device's memory if Tpetra's messages go so.
void send(const Communicator& ranks, const Vector& values, int to);
void receive(const Communicator& ranks, const Vector& values, int from);

}  // namespace volute
