// StepSolver's iteration, for a step whose equations and first guess are given.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "src/solver/step_solver.hpp"

namespace volute {
namespace {

constexpr int most_iterations = 20;
/// Of the tolerance, for the loss and the temperature, so that step control sees the error in time and not this one.
constexpr double iteration_share = 0.2;

/// 0 where both vanish.
double ratio(double error, double allowed) { return error == 0 ? 0 : error / allowed; }

}  // namespace

// The method. Each iteration freezes the materials at the present B and T, takes a Newton step for H and the circuit
// (update_field), and then one for T with the new Joule heat. `state` comes as the history's extrapolation.
bool StepSolver::newton(State& state, const Equations& equations) {
  const Conductors& conductors = magnetic_.conductors;
  const ErrorScales& scales = equations.input.scales;
  std::optional<Anderson> anderson;
  if (thermal_ != nullptr) anderson.emplace(thermal_->halo);
  double power = scales.power, previous_error = 0, previous_field_error = 0;
  std::optional<MagneticField> held_field = equations.steady_field;
  TiltIteration tilts(equations.tilt_before, tolerance_);
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    const bool first = iteration == 0;
    // Load lines converge fastest, but nothing makes them. With tangents at the present J, a line search does.
    const bool on_load_lines = first || (!held_field && !is_insulated_);
    if (feedback_ != nullptr) {
      tilts.advance(state.tilt_fields);
      feedback_->coupling.impose(*state.deformation, equations.rates_of(state.tilt_fields), conductors);
    }
    if (has_currents_ || first) {
      const Phase phase(systems_.timers, "laws");
      conductors.update_material(held_field.value_or(state.h), state.rise, state.background);
      if (!on_load_lines) conductors.share_current(state.h);
      if (first && equations.load_trend) conductors.predict_loads(state.h, *equations.load_trend, equations.rate);
    }

    const std::optional<FieldUpdate> field =
        has_currents_ ? update_field(state, equations, first, on_load_lines, power) : FieldUpdate{0, true};
    if (!field) return false;
    double error = field->error;
    // Where Jc falls steeply with the tape's own field, a few cells creep on or swing for ever. So if the iteration
    // stalls, the materials keep their B. Step control holds all of its change from the prediction within the
    // tolerance.
    if (iteration >= 2 && !held_field && error > 0.3 * previous_field_error) {
      held_field.emplace(copy_of(state.h.unknowns), to_host(state.h.port_currents));
      wary_steps_ = after_stall;
    }
    previous_field_error = error;

    if (thermal_ != nullptr) {
      const std::optional<double> change = update_heat(state, equations, iteration, *anderson);
      if (!change) return false;
      error = std::max(error, ratio(*change, allowed_heat_error(state, scales)));
    }

    if (feedback_ != nullptr) deform(state, false);
    const bool tilts_agree = feedback_ == nullptr || tilts.compare(state.tilt_fields, state.deformation->tilt_fields);

    // What an iteration leaves is its change times c / (1 - c), at a contraction c. The first goes by the latest step
    // that took two, with less trust as that recedes.
    if (first) first_contraction_ = std::min(2 * first_contraction_, 0.8);
    if (iteration == 1) first_contraction_ = std::clamp(ratio(error, previous_error), 0.005, 0.8);
    const double contraction = first ? first_contraction_ : std::clamp(ratio(error, previous_error), 0.1, 0.8);
    if (error * contraction <= 1 - contraction && field->is_accurate && tilts_agree) return true;
    previous_error = error;
  }
  return false;
}

// Residual, Jacobian, linear solve, and load lines or a line search. The first tangents come from the trend of E, since
// the predicted J may lie far past the power law's knee. `power` is the scale of the loss, which grows with that.
std::optional<StepSolver::FieldUpdate> StepSolver::update_field(State& state, const Equations& equations, bool first,
                                                                bool on_load_lines, double& power) {
  const ErrorScales& scales = equations.input.scales;
  const double rate = equations.rate;
  // Squared energy norms are powers. They must be small beside the loss, and beside the field's energy over a step.
  const auto allowed = [&] {
    return tolerance_ * tolerance_ * (scales.energy > 0 ? std::min(power, rate * scales.energy) : power);
  };
  magnetic_.linearise(state.h, equations.rate_of(state.h));
  // What is left for the next iteration is a tenth of a small change, and down to a thirtieth of one that might then
  // need no other. Even a good prediction is improved, or it would drift.
  LinearSolver::Result linear = magnetic_.solve(change_.unknowns, rate, [&](double size) {
    if (power == 0) return 1e-8 * size;
    const double left = std::clamp(0.2 * allowed(), 1e-3 * size, 1e-2 * size);
    return std::max((first ? 1e-3 : 0.1) * allowed(), std::min(left, 1e-3 * power));
  });
  if (!linear.converged) return std::nullopt;
  Kokkos::deep_copy(change_.port_currents, 0);
  std::optional<CircuitChange> circuit;
  if (equations.network.moves_ports() && !(circuit = change_circuit(state, equations))) return std::nullopt;
  if (circuit) linear.size += circuit->size;
  const double length = on_load_lines ? 1 : magnetic_.line_search(state.h, change_, linear.size);
  combine(state.h, 1, state.h, -length, change_);
  if (circuit) state.set_currents(equations.input.netlist, less(state.branches.currents, circuit->currents, length));

  const Conductors::Projection law = magnetic_.project_loads(state.h, on_load_lines ? rate : 0);
  const double loss = controlled_loss(law.losses), loss_change = first ? 0 : loss - controlled_loss(state.losses);
  if (!std::isfinite(loss)) return std::nullopt;
  state.losses = law.losses;
  const double least_loss = scales.energy > 0 ? 0 : scales.least_decay * magnetic_.energy(state.h);
  power = std::max(scales.power, scales.growth * std::max(loss, least_loss));
  // Where J cannot give way, E on the tangent of the step before is short by half the square of its relative change.
  const double gain = law.losses.winding - equations.winding_loss_before;
  const double curvature_error =
      first && is_insulated_ ? ratio(gain * gain, law.losses.winding + equations.winding_loss_before) : 0;
  return FieldUpdate{
      std::max(std::sqrt(ratio(linear.size, allowed())),
               ratio(std::abs(loss_change), iteration_share * tolerance_ * power)),
      law.tangent_error + curvature_error <= (on_load_lines ? iteration_share : 1) * tolerance_ * power &&
          linear.error <= 0.25 * allowed()};
}

// The circuit's rows, with the field's unknowns eliminated along the ports' responses. It adds to the field's change.
std::optional<StepSolver::CircuitChange> StepSolver::change_circuit(const State& state, const Equations& equations) {
  const Network& network = equations.network;
  const Netlist& netlist = equations.input.netlist;
  auto impedances =
      magnetic_.impedances(responses_, equations.rate, network.series_impedance(), network.moving_ports());
  if (!impedances) return std::nullopt;
  const PortLaws laws{netlist.port_currents(state.branches.currents), port_voltages(), std::move(*impedances)};
  CircuitChange change{less(state.branches.currents, network.currents(laws))};
  const std::vector<double> at_ports = netlist.port_currents(change.currents);
  add_responses(change_, at_ports);
  change.size = network.size_of(change.currents);
  for (int port = 0; port < netlist.ports; ++port)
    change.size +=
        at_ports[port] * std::inner_product(at_ports.begin(), at_ports.end(), laws.impedances[port].begin(), 0.0);
  return change;
}

// A Newton step for T, and its size. Film boiling spreads from node to node, so while it does, more of them follow.
std::optional<double> StepSolver::update_heat(State& state, const Equations& equations, int iteration,
                                              Anderson& anderson) {
  constexpr int most_passes = 40, patience = 6;
  constexpr double at_rest = 5e-3;  // A change at the crisis that starts no jump [K]
  const Conductors& conductors = magnetic_.conductors;
  const Vector start = thermal_->is_in_helium() ? copy_of(state.rise) : Vector();
  {
    const Phase phase(systems_.timers, "thermal_assembly");
    thermal_->form.update_conductivity(state.rise, conductors.field);
  }
  for (int pass = 0; pass < most_passes; ++pass) {
    thermal_->linearise(state.rise, equations.rate, equations.enthalpy_history, conductors.joule_heat,
                        iteration % 4 != 0 || pass > 0);
    if (iteration > 0 && pass == 0 && thermal_->bound_on_change() <= allowed_heat_error(state, equations.input.scales))
      return 0;
    if (!thermal_->solve(thermal_change_, state.rise, equations.rate)) return std::nullopt;
    const Vector before = thermal_->is_in_helium() ? copy_of(state.rise) : Vector();
    // Until the third iteration the change is that of H converging, and says nothing of the coupling.
    if (iteration < 2 || pass > 0 || thermal_->boiling_changes(state.rise, equations.rise_before)) {
      combine(state.rise, 1, state.rise, -1, thermal_change_);
    } else {
      anderson.advance(state.rise, thermal_change_);
    }
    if (thermal_->hold_boiling(before, state.rise) < at_rest) break;
  }
  if (!thermal_->is_in_helium()) return thermal_->halo.max_abs(thermal_change_);
  combine(thermal_change_, 1, start, -1, state.rise);
  // A front that is nearly at rest would creep on for ever.
  return thermal_->size_of(thermal_change_, state.rise,
                           iteration >= patience && thermal_->boiling_changes(state.rise, equations.rise_before));
}

double StepSolver::allowed_heat_error(const State& state, const ErrorScales& scales) const {
  return iteration_share * tolerance_ * std::max(scales.rise, scales.rise_growth * thermal_->halo.max_abs(state.rise));
}

}  // namespace volute
