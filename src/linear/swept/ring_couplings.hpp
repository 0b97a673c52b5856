#pragma once

#include <vector>

#include "discretization/fem/element_graph.hpp"
#include "discretization/fem/subdomain.hpp"

namespace volute {

/// What a matrix of regular cells holds between two rings, summed over the sectors and averaged with its mirror image
/// in the angle. The mirror makes every Fourier mode's matrix real. A pair of RingModes has the entry
///   level + wave same   between rings that are both azimuthal or both not,
///   wave mixed          between an azimuthal ring and another.
struct RingCoupling {
  int row{}, column{};  ///< column <= row
  double level{}, wave{};
  bool mixed{};
};

/// This rank's share of the couplings, for every pair of rings that a pattern joins.
struct RingCouplings {
  RingCouplings(const Pattern& matrix, const Unknowns& unknowns);

  /// Sums them on the device, for the host's solver. The order is always the same.
  [[nodiscard]] std::vector<RingCoupling> of(const Vector& regular_values) const;

  /// Where a ring's rows and couplings begin. They end where the next ring's begin.
  struct Start {
    int row, coupling;
  };

  Pattern pattern;
  Array<RingSlot> slots;
  Array<Start> starts;
  Array<RingCoupling> couplings;
};

}  // namespace volute
