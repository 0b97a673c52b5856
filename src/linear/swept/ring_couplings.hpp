#pragma once

#include <vector>

#include "discretization/fem/element_graph.hpp"
#include "discretization/fem/subdomain.hpp"

namespace volute {

/// What a matrix of regular cells holds between two rings, summed over the sectors and averaged with its mirror image
/// in the angle. The mirror makes every Fourier mode's matrix real. With a = 2 pi m / sectors, mode m has the entry
///   level + wave cos(a)   between rings that are both azimuthal or both not,
///   wave sin(a / 2)       between an azimuthal ring and another,
/// for fields that go as cos(m theta), and as sin(m theta) on azimuthal edges.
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
