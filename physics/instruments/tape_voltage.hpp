#pragma once

#include "physics/instruments/linear_gauge.hpp"
#include "physics/magnetic/conductors.hpp"

namespace volute {

/// Between two turn coordinates of a pancake.
struct TapeSpan {
  int pancake{};
  double from{}, to{};
};

/// One rank's share of the voltage along a span, for a current that runs anticlockwise: the mean over the tape's width
/// of the integral of E, plus the rate of change of the flux through its turns.
///
/// That is the magnetic form, tested with n grad(height). The height goes from 0 to 1 over the pancake's width, and n
/// counts the turns of the span that enclose a point.
class TapeVoltage {
 public:
  TapeVoltage(const Subdomain& subdomain, const PancakeFrame& frame, const TapeSpan& span);

  /// From the voltages that the conductors hold.
  [[nodiscard]] double resistive(const Conductors& conductors) const;

  /// From the slopes in time of the unknowns, the source and the background.
  [[nodiscard]] double inductive(const Vector& slope, double source_slope, double background_slope) const {
    return flux_(slope, source_slope) + area_ * background_slope;
  }

  struct Drop {
    int cell{};
    Modes currents;
  };

 private:
  Array<Drop> drops_;
  LinearGauge flux_;
  double area_ = 0;
};

}  // namespace volute
