#pragma once

#include "src/observers/observer.hpp"

namespace volute {

/// Sums the energies by the trapezoidal rule, and tests their balance.
class EnergyLedger : public Observer {
 public:
  void observe(const State& before, const State& after, Record& record) override;
};

}  // namespace volute
