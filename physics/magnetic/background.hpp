#pragma once

#include "physics/magnetic/conductors.hpp"

namespace volute {

/// One rank's share of the flux that a tesla of uniform field along z sends through the current of each unknown and of
/// the source, per ampere [m^2]. It is also their magnetic moment along z.
struct BackgroundLinkage {
  Vector of_unknowns;
  double of_cut{};
};

/// A current through the ports closes along straight lines, to the outlet's centre and on through the inlet's. So each
/// port is at one potential, and the origin does not matter.
BackgroundLinkage link_background(const Subdomain& subdomain, const Conductors& conductors);

}  // namespace volute
