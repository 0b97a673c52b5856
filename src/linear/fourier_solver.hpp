#pragma once

#include "discretization/parallel/halo.hpp"
#include "src/linear/swept/batched_ldl.hpp"
#include "src/linear/swept/ring_couplings.hpp"
#include "src/linear/swept/ring_transform.hpp"

namespace volute {

/// Inverts the matrix of a magnet whose every sector is like the mean regular one, on all fields but the rings' means.
/// That is one 2D problem for each Fourier mode. Each rank eliminates its own rings, in every mode.
class FourierSolver {
 public:
  FourierSolver(const Communicator& ranks, const Pattern& pattern, const Unknowns& unknowns, RingModes modes);

  /// From the matrix of the regular cells alone.
  void factorise(const Vector& regular_values);

  /// On the owned unknowns. Those in no ring get zero.
  void apply(const Vector& r, const Vector& y) const;

 private:
  /// Fills in `coupling_of_`.
  PieceTree pieces(const Communicator& ranks, const LocalIndices& rings);

  RingCouplings couplings_;
  RingModes modes_;
  RingTransform transform_;
  std::vector<int> coupling_of_;  ///< Each entry of the rings' graph
  BatchedLdl ldl_;
};

}  // namespace volute
