#pragma once

#include <functional>
#include <vector>

#include "discretization/partition/subdomain.hpp"
#include "physics/magnet.hpp"

namespace volute {

/// Spreads each heater's power over the nodes of its tape, evenly by volume.
class Heaters {
 public:
  /// `sum` adds values up over the ranks.
  Heaters(const Subdomain& subdomain, std::vector<Heater> heaters, const std::function<void(double*, int)>& sum);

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
