#pragma once

#include <vector>

#include "discretization/fem/element_graph.hpp"
#include "discretization/partition/subdomain.hpp"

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

/// This rank's share, for every pair of rings that the pattern joins, always in the same order.
std::vector<RingCoupling> ring_couplings(const Pattern& pattern, const Vector& regular_values,
                                         const std::vector<RingSlot>& slots, int total_rings);

}  // namespace volute
