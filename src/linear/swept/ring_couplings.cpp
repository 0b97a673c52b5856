#include "src/linear/swept/ring_couplings.hpp"

#include <utility>

namespace volute {

RingCouplings::RingCouplings(const Pattern& matrix, const Unknowns& unknowns)
    : pattern(matrix), slots(to_device("fourier::slots", unknowns.slots)) {
  const auto row_start = host_mirror(pattern.row_start);
  const auto columns = host_mirror(pattern.columns);
  std::vector<Start> rings;
  std::vector<RingCoupling> pairs;
  std::vector<int> seen_from(unknowns.rings.size(), -1);
  for (int row = 0, ring = -1; row < pattern.rows(); ++row) {
    const RingSlot from = unknowns.slots[row];
    if (from.ring < 0) continue;
    // A ring's rows are consecutive.
    if (std::exchange(ring, from.ring) != from.ring) rings.push_back({row, static_cast<int>(pairs.size())});
    for (std::size_t k = row_start(row); k < row_start(row + 1); ++k) {
      const RingSlot to = unknowns.slots[columns(k)];
      if (to.ring >= 0 && to.ring <= ring && std::exchange(seen_from[to.ring], ring) != ring)
        pairs.push_back({ring, to.ring, 0, 0, from.azimuthal != to.azimuthal});
    }
  }
  rings.push_back({pattern.rows(), static_cast<int>(pairs.size())});
  starts = to_device("fourier::ring_starts", rings);
  couplings = to_device("fourier::couplings", pairs);
}

std::vector<RingCoupling> RingCouplings::of(const Vector& regular_values) const {
  const RingCouplings self = *this;
  Kokkos::parallel_for(
      "fourier::couplings", UnevenRange(0, starts.extent_int(0) - 1), KOKKOS_LAMBDA(int ring) {
        const Start begin = self.starts(ring), end = self.starts(ring + 1);
        for (int c = begin.coupling; c < end.coupling; ++c) self.couplings(c).level = self.couplings(c).wave = 0;
        for (int row = begin.row; row < end.row; ++row) {
          const RingSlot from = self.slots(row);
          for (std::size_t k = self.pattern.row_start(row); k < self.pattern.row_start(row + 1); ++k) {
            const RingSlot to = self.slots(self.pattern.columns(k));
            if (to.ring < 0 || to.ring > from.ring) continue;
            RingCoupling* coupling = &self.couplings(begin.coupling);
            while (coupling->column != to.ring) ++coupling;
            if (coupling->mixed) {
              // Positive where the azimuthal edge starts from the other unknown's plane.
              coupling->wave += from.plane == to.plane ? regular_values(k) : -regular_values(k);
            } else {
              (from.plane == to.plane ? coupling->level : coupling->wave) += regular_values(k);
            }
          }
        }
      });
  return to_host(couplings);
}

}  // namespace volute
