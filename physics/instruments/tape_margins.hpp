#pragma once

#include "physics/instruments/width_lines.hpp"
#include "physics/instruments/winding_survey.hpp"

namespace volute {

/// Judges the tape by its whole width. Its critical current Ic is Jc summed over the width, at the local field, angle
/// and temperature, and its current I is the same sum of J along the tape, in which screening currents cancel.
class TapeMargins {
 public:
  TapeMargins(const Subdomain& subdomain, const Cells& cells, const std::vector<PancakeFrame>& frames,
              const MagnetLaws& laws, const std::vector<Defect>& defects, const Collectives& ranks);

  /// Lowers two readings of each pancake to the least on this rank, with the material that the conductors hold:
  /// - `margin`, which is 1 - |I| / Ic and at least -1. Dips along the tape count, and tape inside defects does not;
  /// - `critical_current`, which only field and heat lower: it is Ic as if the tape had no dip and no defect.
  void read(const Conductors& conductors, const Solution& solution, const Collectives& ranks,
            std::vector<WindingReading>& pancakes) const;

 private:
  struct Line {
    int pancake{};
    double turn{};
    Trough dip;  ///< The least factor on the Ic of its sound tape; none inside a defect
  };

  WidthLines points_;
  std::vector<Line> lines_;
  std::vector<double> tape_lengths_;  ///< By line: of the tape that it stands for [m]
};

}  // namespace volute
