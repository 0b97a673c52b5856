#pragma once

#include <memory>

#include "physics/instruments/instruments.hpp"
#include "physics/thermal/heaters.hpp"
#include "src/model/placement.hpp"
#include "src/solver/magnetic_system.hpp"
#include "src/solver/mechanical_system.hpp"
#include "src/solver/thermal_system.hpp"

namespace volute {

/// One rank's equations and instruments: a model that any state of its mesh can be given to. It refers to the timers.
class Systems {
 public:
  Systems(const Communicator& communicator, const deck::Deck& deck, const Subdomain& subdomain, const MagnetLaws& laws,
          const Placement& placement, LinearMethod method, Timers& run_timers);

  /// Sets the defects and heaters for a step that ends at `time`, in a stretch between two corners. Returns the
  /// heaters' power [W].
  double switch_to(double stretch_start, double stretch_end, double time);

  const Communicator ranks;
  Timers& timers;
  const std::vector<Defect> defects;
  const Cells cells;
  MagneticSystem magnetic;
  const std::unique_ptr<ThermalSystem> thermal;  ///< Null in a magnetic run
  const Instruments instruments;
  const std::unique_ptr<MechanicalSystem> mechanics;  ///< Null unless the deck asks for it

  // For checkpoints: see Subdomain and Unknowns
  const Array<EdgeSite> edge_sites;
  const Array<CornerSite> corner_sites;
  const std::vector<int> magnetic_numbers, thermal_numbers;

 private:
  Heaters heaters_;
  double stretch_end_ = 0, heater_power_ = 0;
};

}  // namespace volute
