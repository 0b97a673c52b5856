#include "src/model/full_currents.hpp"

#include <algorithm>
#include <cmath>

#include "src/model/network.hpp"
#include "src/model/sources.hpp"

namespace volute {

std::vector<double> full_currents(const Netlist& netlist, double end) {
  constexpr double slow = 1e-9;  // A rate [1/s], and a winding's impedance at it [Ohm]
  std::vector<double> full(netlist.size());
  for (const Branch& supply : netlist.branches) {
    double time = 0;
    for (const auto& row : supply.current) {
      if (const double at = std::min(row[0], end); std::abs(supply.source(at)) > std::abs(supply.source(time)))
        time = at;
    }
    for (const double when : {time, end, 0.0}) {  // A supply may be cut off at its peak
      std::vector<Setting> settings;
      for (const Branch& branch : netlist.branches) {
        const bool has_acted = branch.acts_at(HUGE_VAL) < when;
        const double resistance = branch.is_wound() ? slow : branch.ohms(0);
        settings.push_back(
            {branch.source(time), resistance, has_acted ? branch.opens.has_value() : branch.closes.has_value()});
      }
      const std::vector<double> currents = Network(netlist, settings, Conduction(netlist.size()), slow).currents();
      for (int b = 0; b < netlist.size(); ++b)
        full[b] = std::abs(currents[b]) > std::abs(full[b]) ? currents[b] : full[b];
      if (currents[&supply - netlist.branches.data()] != 0 || time == 0) break;
    }
  }
  return full;
}

double full_magnet_current(const deck::Deck& deck) {
  if (deck.elements().empty()) return current_of(deck.source).swing(deck.time.end);
  const Netlist netlist(deck, ports_of(deck));
  const std::vector<double> currents = full_currents(netlist, deck.time.end);
  double largest = 0;
  for (int b = 0; b < netlist.size(); ++b) {
    if (netlist.branches[b].kind == ElementKind::magnet) largest = std::max(largest, std::abs(currents[b]));
  }
  return largest;
}

}  // namespace volute
