#include "src/solver/systems.hpp"

#include <algorithm>

#include "src/model/laws.hpp"

namespace volute {

Systems::Systems(const Communicator& communicator, const deck::Deck& deck, const Subdomain& subdomain,
                 const MagnetLaws& laws, const Placement& placement, LinearMethod method, Timers& run_timers)
    : ranks(communicator),
      timers(run_timers),
      defects(defects_of(deck)),
      cells(subdomain),
      magnetic(ranks, subdomain, cells, laws, defects, method, timers),
      thermal(deck.physics == deck::Physics::magnetic
                  ? nullptr
                  : std::make_unique<ThermalSystem>(ranks, subdomain, cells, laws, method, timers)),
      instruments(subdomain, laws, defects, placement.frames, probes_of(deck, placement), magnetic.form,
                  thermal ? &thermal->form : nullptr, ranks),
      mechanics(deck.mechanics ? std::make_unique<MechanicalSystem>(deck, subdomain, ranks) : nullptr),
      edge_sites(to_device("systems::edge_sites", subdomain.edge_sites)),
      corner_sites(to_device("systems::corner_sites", subdomain.corner_sites)),
      magnetic_numbers(subdomain.magnetic.numbers),
      thermal_numbers(subdomain.thermal.numbers),
      heaters_(subdomain, thermal ? heaters_of(deck) : std::vector<Heater>(), ranks) {}

double Systems::switch_to(double stretch_start, double stretch_end, double time) {
  const double between = (stretch_start + stretch_end) / 2;
  const bool fading = std::any_of(defects.begin(), defects.end(),
                                  [&](const Defect& d) { return d.start < between && between < d.start + d.duration; });
  const bool new_stretch = stretch_end != stretch_end_;
  stretch_end_ = stretch_end;
  if (!defects.empty() && (fading || new_stretch)) magnetic.conductors.start_defects(defects, between, time);
  if (new_stretch && thermal) heater_power_ = heaters_.turn_on(between, thermal->form.heating);
  return heater_power_;
}

}  // namespace volute
