#pragma once

#include "src/model/netlist.hpp"

namespace volute {

/// By branch, the current of largest size that the supplies give it once all has settled, with the switches as they
/// are when a supply is at its peak. What is induced does not count [A].
std::vector<double> full_currents(const Netlist& netlist, double end);

/// The largest of those in any part of the magnet [A].
double full_magnet_current(const deck::Deck& deck);

}  // namespace volute
