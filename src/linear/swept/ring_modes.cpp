#include "src/linear/swept/ring_modes.hpp"

#include <cmath>

#include "discretization/core/vec3.hpp"

namespace volute {

RingModes::RingModes(int sector_count, bool is_mirrored)
    : sectors(sector_count), mirrored(is_mirrored), same(pairs()), mixed(pairs()), waves(4 * pairs() * sectors) {}

RingModes sines(int sectors) {
  RingModes modes(sectors, true);
  const int regular_sectors = sectors - 3;
  for (int pair = 0; pair < modes.pairs(); ++pair) {
    const double angle = 2 * pi * (pair + 1) / sectors;
    const double scale = std::sqrt((2 * (pair + 1) == sectors ? 1.0 : 2.0) * regular_sectors / sectors);
    modes.same[pair] = std::cos(angle);
    modes.mixed[pair] = std::sin(angle / 2);
    for (int plane = 0; plane < sectors; ++plane) {
      for (const int kind : {0, 1}) {
        for (const int field : {0, 1}) {
          modes.waves[modes.place(kind, pair, field, plane)] =
              scale * std::cos(angle * (plane + 0.5 * kind) - (field + kind) * pi / 2);
        }
      }
    }
  }
  return modes;
}

}  // namespace volute
