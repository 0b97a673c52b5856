#include "src/solver/thermal_system.hpp"

#include "src/process/timers.hpp"

namespace volute {

ThermalSystem::ThermalSystem(const Subdomain& subdomain, const Cells& cells, const MagnetLaws& laws,
                             LinearMethod method)
    : halo(subdomain.thermal.indices),
      heat(subdomain, cells, laws),
      peaks(subdomain,
            [this](const Vector& shares) {
              halo.sum_ghosts(shares);
              halo.fill_ghosts(shares);
            }),
      least_peak(laws.cooler.sides != 0 && !laws.fixed_lead_ends ? -HUGE_VAL : 0),
      jacobian_(halo, heat.graph.pattern, Vector("thermal::jacobian", heat.graph.pattern.entries())),
      solver_(jacobian_, subdomain.thermal, subdomain.sectors, method),
      residual_(halo.new_vector("thermal::residual")) {}

bool ThermalSystem::solve(const Vector& change, const Vector& rise, double rate, const Vector& history,
                          const Array<AtPoints>& field, const Array<AtNodes>& joule_heat) {
  const Phase phase("thermal_assembly");
  heat.update_conductivity(rise, field);
  heat.residual(rise, rate, history, joule_heat, residual_);
  halo.sum_ghosts(residual_);
  heat.assemble(rise, rate, false, jacobian_.values);
  constexpr double accuracy = 1e-2;  // Of the change, which the next iteration corrects
  return solver_
      .solve(
          residual_, change, [](double size) { return accuracy * accuracy * size; },
          [&](const Vector& values) { heat.assemble(rise, rate, true, values); })
      .converged;
}

}  // namespace volute
