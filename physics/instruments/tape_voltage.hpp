#pragma once

#include "physics/instruments/linear_gauge.hpp"
#include "physics/magnetic/h_phi_form.hpp"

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

  /// From the voltages that the form holds.
  [[nodiscard]] double resistive(const HPhiForm& form) const;

  [[nodiscard]] double inductive(const HPhiForm& form, const FieldRate& rate) const;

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
