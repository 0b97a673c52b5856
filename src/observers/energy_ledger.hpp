#pragma once

#include "src/observers/observer.hpp"

namespace volute {

/// Integrates each power over the steps by the trapezoidal rule, and checks their balance. It refers to the netlist.
class EnergyLedger : public Observer {
 public:
  explicit EnergyLedger(const Netlist& netlist) : netlist_(netlist) {}

  void observe(const State& before, const State& after, Record& record) override;

 private:
  const Netlist& netlist_;
};

}  // namespace volute
