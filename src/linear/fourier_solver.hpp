#pragma once

#include "discretization/parallel/communicator.hpp"
#include "src/linear/swept/batched_ldl.hpp"
#include "src/linear/swept/ring_couplings.hpp"
#include "src/linear/swept/ring_transform.hpp"

namespace volute {

/// Inverts the matrix of a magnet whose every sector is like the mean regular one, on all fields but the rings' means.
/// That is one 2D problem for each Fourier mode. Batches of modes are shared out over ranks, and then over threads.
class FourierSolver {
 public:
  FourierSolver(const Communicator& ranks, const Pattern& pattern, const Unknowns& unknowns, RingModes modes);

  /// From the matrix of the regular cells alone.
  void factorise(const Vector& regular_values);

  /// On the owned unknowns. Those in no ring get zero.
  void apply(const Vector& r, const Vector& y);

 private:
  using Pair = BatchedLdl::Pair;

  void analyse(const std::vector<RingCoupling>& couplings);
  void solve_modes();

  Communicator ranks_;
  RingCouplings couplings_;
  RingModes modes_;
  int total_rings_;
  RingTransform transform_;
  int first_batch_;
  Exchange exchange_;
  std::vector<Pair> arrived_;  ///< (sender, batch, sender's ring)

  std::vector<int> ring_places_, coupling_places_;  ///< In the order of elimination, and in its pattern
  BatchedLdl ldl_;
  std::vector<BatchedLdl::Factor> factors_;  ///< Of this rank's batches
  std::vector<std::vector<Pair>> work_;
};

}  // namespace volute
