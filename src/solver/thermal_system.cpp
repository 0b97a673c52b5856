#include "src/solver/thermal_system.hpp"

#include <utility>

namespace volute {

ThermalSystem::ThermalSystem(const Communicator& ranks, const Subdomain& subdomain, const Cells& cells,
                             const MagnetLaws& laws, LinearMethod method, Timers& timers)
    : halo(ranks, subdomain.thermal.indices),
      form(subdomain, cells, laws),
      peaks(subdomain, [this](const Vector& shares) { halo.complete(shares); }),
      least_peak(laws.cooler.area > 0 && !laws.fixed_lead_ends ? -HUGE_VAL : 0),
      timers_(timers),
      jacobian_(halo, form.graph.pattern),
      solver_(jacobian_, subdomain.thermal, subdomain.sectors, AngularMass::lumped, method, timers),
      residual_(halo.new_vector("thermal::residual")) {
  const auto boils = [](const CoolingLaw& law) { return law.kind == CoolingLaw::Kind::helium; };
  if (!boils(laws.bores) && !boils(laws.faces) &&
      std::none_of(laws.parts.begin(), laws.parts.end(), [&](const PartLaws& part) { return boils(part.rim); }))
    return;
  boiling_.emplace(form, [this](const Vector& shares) { halo.complete(shares); });
}

void ThermalSystem::linearise(const Vector& rise, double rate, const Vector& history, const Array<AtNodes>& joule_heat,
                              bool same_jacobian) {
  const Phase phase(timers_, "thermal_assembly");
  form.residual(rise, rate, history, joule_heat, residual_);
  halo.sum_ghosts(residual_);
  if (!same_jacobian) form.jacobian(rise, rate, false, jacobian_.values());
  // Heat capacities hardly change within a step, but the slope of a boiling curve does.
  if (same_jacobian && boiling_) form.renew_slopes(rise, rate, jacobian_.values());
  has_new_jacobian_ = has_new_jacobian_ || !same_jacobian || boiling_;
}

double ThermalSystem::bound_on_change() const {
  const Vector slopes = copy_of(form.slopes);
  halo.sum_ghosts(slopes);
  return halo.ranks.max(HeatForm::adiabatic_change(residual_, slopes, halo.indices().owned));
}

bool ThermalSystem::solve(const Vector& change, const Vector& rise, double rate) {
  constexpr double accuracy = 1e-2;  // Of the change, which the next iteration corrects
  return solver_
      .solve(
          residual_, change, [](double size) { return accuracy * accuracy * size; },
          [&](const Vector& values) { form.jacobian(rise, rate, true, values); },
          !std::exchange(has_new_jacobian_, false))
      .converged;
}

}  // namespace volute
