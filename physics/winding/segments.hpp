#pragma once

#include <vector>

#include "discretization/core/groups.hpp"
#include "discretization/fem/subdomain.hpp"
#include "physics/winding/magnet.hpp"

namespace volute {

/// Defects cut a winding cell into segments that are in series along the tape, so that one shorter than the cell
/// still adds its whole resistance.
struct Segment {
  double fraction{};  ///< Of the cell's tape
  double jc_factor{};
  double middle = -1;      ///< Its turn coordinate, where a defect lies on it
  double tape_factor = 1;  ///< On Jc, from the tape's profile
};

/// What is left of Jc at a turn coordinate at a time, from the defects that start before `started`. The worst counts.
KOKKOS_INLINE_FUNCTION double jc_factor_at(int pancake, double turn, const Defect* defects, int count, double started,
                                           double time) {
  double factor = 1;
  for (const Defect* defect = defects; defect < defects + count; ++defect) {
    if (defect->pancake != pancake || turn < defect->from || defect->to < turn || defect->start >= started) continue;
    const double to_come = defect->duration > 0 ? ::fmax(0.0, 1 - (time - defect->start) / defect->duration) : 0;
    factor = ::fmin(factor, defect->jc_factor + (1 - defect->jc_factor) * to_come);
  }
  return factor;
}

/// Each conductor cell's segments, with the defects that have started before `time`. The cuts do not depend on it.
/// The laws are needed for their profiles.
Groups<Segment> cut_into_segments(const std::vector<CellRecord>& cells, const std::vector<ConductorRecord>& conductors,
                                  const std::vector<Defect>& defects, double time, const MagnetLaws* laws = nullptr);

/// Whether some of a winding cell's tape is in a turn that has a defect.
bool in_defective_turn(const CellRecord& cell, const ConductorRecord& conductor, const std::vector<Defect>& defects);

/// False for a bundle of several turns, which cannot hold a defect. Cells in the seam pass.
bool is_one_turn_thick(const CellRecord& cell, const ConductorRecord& conductor);

}  // namespace volute
