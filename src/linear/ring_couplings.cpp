#include "src/linear/ring_couplings.hpp"

namespace volute {

std::vector<RingCoupling> ring_couplings(const Pattern& pattern, const Vector& regular_values,
                                         const std::vector<RingSlot>& slots, int total_rings) {
  const auto row_start = host_mirror(pattern.row_start);
  const auto columns = host_mirror(pattern.columns);
  const auto values = host_mirror(regular_values);
  std::vector<RingCoupling> couplings;
  std::vector<int> place(total_rings, -1);
  int ring = -1, first = 0;
  for (int row = 0; row < pattern.rows(); ++row) {
    const RingSlot from = slots[row];
    if (from.ring < 0) continue;
    if (from.ring != ring) {  // A ring's rows are consecutive
      ring = from.ring;
      first = static_cast<int>(couplings.size());
    }
    for (std::size_t k = row_start(row); k < row_start(row + 1); ++k) {
      const RingSlot to = slots[columns(k)];
      if (to.ring < 0 || to.ring > ring) continue;
      if (place[to.ring] < first) {
        place[to.ring] = static_cast<int>(couplings.size());
        couplings.push_back({ring, to.ring, 0, 0, from.azimuthal != to.azimuthal});
      }
      RingCoupling& coupling = couplings[place[to.ring]];
      if (coupling.mixed) {
        // Positive where the azimuthal edge starts from the other unknown's plane.
        coupling.wave += from.plane == to.plane ? values(k) : -values(k);
      } else {
        (from.plane == to.plane ? coupling.level : coupling.wave) += values(k);
      }
    }
  }
  return couplings;
}

}  // namespace volute
