#pragma once

#include <vector>

#include "discretization/core/collectives.hpp"
#include "discretization/fem/subdomain.hpp"
#include "physics/winding/magnet.hpp"

namespace volute {

/// Spreads each heater's power over the nodes of its tape, evenly by volume.
class Heaters {
 public:
  Heaters(const Subdomain& subdomain, std::vector<Heater> heaters, const Collectives& ranks);

  /// Fills in this rank's share of the heat of those that are on at a time, and returns their whole power [W].
  double turn_on(double time, const Vector& heating) const;

 private:
  struct Share {
    int heater, unknown;
    double part;
  };

  std::vector<Heater> heaters_;
  std::vector<Share> shares_;
};

}  // namespace volute
