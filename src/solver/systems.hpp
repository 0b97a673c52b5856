#pragma once

#include <memory>

#include "physics/instruments/instruments.hpp"
#include "physics/thermal/heaters.hpp"
#include "src/model/laws.hpp"

namespace volute {

/// One rank's equations and instruments. It refers to the deck.
struct Systems {
  Systems(const deck::Deck& deck, const Subdomain& subdomain, const Cells& cells, const MagnetLaws& laws,
          const Placement& placement, LinearMethod method)
      : defects(defects_of(deck)),
        magnetic(subdomain, cells, laws, defects, method),
        thermal(deck.physics == deck::Physics::magnetic
                    ? nullptr
                    : std::make_unique<ThermalSystem>(subdomain, cells, laws, method)),
        heaters(subdomain, thermal ? heaters_of(deck) : std::vector<Heater>(), world::AllRanks()),
        instruments(deck, subdomain, laws, placement, magnetic, thermal.get()),
        magnetic_numbers(subdomain.magnetic.numbers),
        thermal_numbers(subdomain.thermal.numbers) {}

  std::vector<Defect> defects;
  MagneticSystem magnetic;
  std::unique_ptr<ThermalSystem> thermal;  ///< Null in a magnetic run
  Heaters heaters;
  Instruments instruments;
  std::vector<int> magnetic_numbers, thermal_numbers;  ///< See Unknowns
};

}  // namespace volute
