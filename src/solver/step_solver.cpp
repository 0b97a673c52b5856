#include "src/solver/step_solver.hpp"

#include <algorithm>
#include <cmath>

namespace volute {
namespace {

/// However long the steps may be, each is solved this well.
constexpr double loosest_tolerance = 1e-3;

/// The sum over the history of weights[k] * part(state k).
template <class Part>
Vector weighted(const std::vector<double>& weights, const History& history, const Part& part) {
  std::vector<Vector> vectors;
  for (const State& state : history) vectors.push_back(std::invoke(part, state));
  Vector sum("step::vector", vectors.front().extent(0));
  combine(sum, weights, vectors);
  return sum;
}

MagneticField weighted_field(const std::vector<double>& weights, const History& history) {
  MagneticField sum;
  sum.unknowns = weighted(weights, history, [](const State& state) { return state.h.unknowns; });
  sum.port_currents = weighted(weights, history, [](const State& state) { return state.h.port_currents; });
  return sum;
}

/// The same of the branches' values.
BranchValues weighted_branches(const std::vector<double>& weights, const History& history) {
  const std::size_t count = history.front().branches.currents.size();
  BranchValues sum{std::vector<double>(count), std::vector<double>(count)};
  for (std::size_t k = 0; k < history.size(); ++k) {
    for (std::size_t b = 0; b < count; ++b) {
      sum.currents[b] += weights[k] * history[k].branches.currents[b];
      sum.voltages[b] += weights[k] * history[k].branches.voltages[b];
    }
  }
  return sum;
}

std::vector<double> errors_of(const BranchValues& found, const BranchValues& predicted, const Netlist& netlist,
                              const Network& network) {
  std::vector<double> errors(netlist.size());
  for (int b = 0; b < netlist.size(); ++b) {
    const Branch& branch = netlist.branches[b];
    if (branch.kind == ElementKind::capacitor) errors[b] = std::abs(found.voltages[b] - predicted.voltages[b]);
    if ((branch.is_wound() || branch.inductance > 0) && network.moves(b))
      errors[b] = std::abs(found.currents[b] - predicted.currents[b]);
  }
  return errors;
}

std::vector<double> weighted_tilts(const std::vector<double>& weights, const History& history) {
  std::vector<double> sum(history.front().tilt_fields.size());
  for (std::size_t k = 0; k < history.size(); ++k) {
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += weights[k] * history[k].tilt_fields[i];
  }
  return sum;
}

bool has_insulation(const deck::Deck& deck) {
  bool insulated = std::any_of(deck.pancakes.begin(), deck.pancakes.end(), [](const deck::Pancake& p) {
    return !p.contact.conducting || (p.tapes > 1 && !p.tape_contact.conducting);
  });
  for (const auto& [name, side] : deck.mesh.side_sets)
    insulated = insulated || (side.kind == deck::SideKind::contact && !side.contact.conducting);
  return insulated;
}

}  // namespace

StepSolver::StepSolver(Systems& systems, const deck::Deck& deck)
    : systems_(systems),
      magnetic_(systems.magnetic),
      thermal_(systems.thermal.get()),
      feedback_(systems.mechanics && systems.mechanics->feeds_back ? systems.mechanics.get() : nullptr),
      tolerance_(std::min(deck.time.tolerance, loosest_tolerance)),
      has_currents_(deck.physics != deck::Physics::thermal),
      is_insulated_(has_insulation(deck)),
      change_(magnetic_.zero_field()),
      thermal_change_("step::thermal_change", thermal_ != nullptr ? thermal_->halo.indices().size() : 0) {}

std::optional<StepSolver::Result> StepSolver::solve(const StepInput& input, const Multistep& weights,
                                                    const History& history) {
  const Phase phase(systems_.timers, "stepping");
  held_time_ = -1;
  Network network(input.netlist, input.settings, input.conduction, weights.rate,
                  weighted_branches(weights.history, history));
  std::optional<Result> result;
  do {
    result = solve_with(network, input, weights, history);
  } while (result && network.amend(result->state.branches));
  if (result) held_time_ = input.time;
  return result;
}

std::optional<StepSolver::Result> StepSolver::solve_with(const Network& network, const StepInput& input,
                                                         const Multistep& weights, const History& history) {
  const Netlist& netlist = input.netlist;
  const BranchValues predicted = weighted_branches(weights.predictor, history);
  const std::vector<double> currents =
      network.moves_ports() ? network.currents_near(predicted.currents) : network.currents();
  const std::vector<double> unforeseen = netlist.port_currents(less(currents, predicted.currents));
  const auto flows = [](const std::vector<double>& values) {
    return std::any_of(values.begin(), values.end(), [](double each) { return each != 0; });
  };
  if (responses_.empty() && (network.moves_ports() || flows(netlist.port_currents(currents)) || flows(unforeseen)) &&
      !find_responses(weights.rate, input.background))
    return std::nullopt;

  Equations equations{input, network, weights.rate, weighted_field(weights.history, history),
                      weighted(weights.history, history, &State::enthalpy)};
  equations.winding_loss_before = history.front().losses.winding;
  equations.rise_before = history.front().rise;
  if (has_currents_ && history.size() > 1) {
    equations.load_trend = {history[0].loads, history[1].loads,
                            (input.time - history[0].time) / (history[0].time - history[1].time)};
  }
  for (std::size_t k = 1; thermal_ != nullptr && k < history.size(); ++k)
    equations.boiling_changed =
        equations.boiling_changed || thermal_->boiling_changes(history[k - 1].rise, history[k].rise);
  double predicted_loss = 0;
  for (std::size_t k = 0; k < history.size(); ++k) {
    equations.background_slope += weights.history[k] * (history[k].background - input.background);
    predicted_loss += weights.predictor[k] * controlled_loss(history[k].losses);
  }

  State state{{weighted_field(weights.predictor, history), input.background,
               weighted(weights.predictor, history, &State::rise)},
              input.time};
  state.conduction = network.conduction();
  state.branches.voltages.resize(netlist.size());
  if (history.size() == 1) {
    add_responses(state.h, unforeseen);
    first_contraction_ = 1;
  }
  state.set_currents(netlist, currents);
  const MagneticField h_error(copy_of(state.h.unknowns), to_host(state.h.port_currents));
  const Vector rise_error = copy_of(state.rise);
  equations.steady_field = steady_field(state, history);
  if (equations.steady_field) {
    combine(state.h, 1, *equations.steady_field, 0, state.h);
    state.set_currents(netlist, currents);
  }
  if (equations.boiling_changed) Kokkos::deep_copy(state.rise, equations.rise_before);  // A jump does not go on
  if (thermal_ != nullptr) static_cast<void>(thermal_->hold_boiling(equations.rise_before, state.rise));
  Kokkos::deep_copy(magnetic_.conductors.loads, history.front().loads);
  state.deformation = history.front().deformation;
  state.tilt_fields = weighted_tilts(weights.predictor, history);
  equations.tilt_history = weighted_tilts(weights.history, history);
  equations.tilt_before = history.front().tilt_fields;
  if (!newton(state, equations)) return std::nullopt;

  state.loads = copy_of(magnetic_.conductors.loads);
  complete_heat(state);
  const FieldRate dh_dt = equations.rate_of(state.h);
  Norms error;
  if (has_currents_) {
    magnetic_.linearise(state.h, dh_dt);
    state.branches.voltages = network.voltages(state.branches.currents, port_voltages());
    state.voltage = state.branches.voltages[netlist.magnet];
    state.coil_energy = magnetic_.energy_of_coils(state.h);
    state.magnetic_energy = magnetic_.energy(state.h);
    state.moment = magnetic_.moment(state.h);
    combine(h_error, 1, state.h, -1, h_error);
    error = {magnetic_.energy(h_error), std::abs(controlled_loss(state.losses) - predicted_loss)};
    if (equations.steady_field) {
      combine(h_error, 1, state.h, -1, *equations.steady_field);
      error.energy = std::max(error.energy, magnetic_.energy(h_error));
    }
  }
  if (thermal_ != nullptr) {
    combine(rise_error, 1, state.rise, -1, rise_error);
    error.rise =
        thermal_->size_of(rise_error, state.rise,
                          equations.boiling_changed || thermal_->boiling_changes(state.rise, equations.rise_before));
  }
  if (!std::isfinite(state.voltage + state.magnetic_energy + state.peak_rise)) return std::nullopt;
  const Phase phase(systems_.timers, "instruments");
  state.readings = systems_.instruments.read(state, &dh_dt);
  if (feedback_ == nullptr) {
    deform(state, true);
  } else {
    state.tilt_power =
        feedback_->coupling.power_of(equations.rates_of(state.tilt_fields), systems_.instruments.loads().latest());
  }
  std::vector<double> of_branches = errors_of(state.branches, predicted, netlist, network);
  return Result{std::move(state), error, std::move(of_branches)};
}

// In a steady overcurrent, what a stalled iteration leaves is all that changes. Extrapolation magnifies it, and Jc(B)
// feeds it back, so that the steps stay short for ever. The history's mean damps it.
std::optional<MagneticField> StepSolver::steady_field(const State& predicted, const History& history) {
  wary_steps_ = std::max(wary_steps_ - 1, 0);
  if (wary_steps_ == 0 || history.size() < 3) return std::nullopt;
  const State &last = history[0], &first = history[2];
  const auto is_near = [](double a, double b) { return std::abs(a - b) <= 0.02 * std::abs(a); };
  if (to_host(predicted.h.port_currents) != to_host(first.h.port_currents) ||
      predicted.background != first.background ||
      !is_near(controlled_loss(last.losses), controlled_loss(first.losses)) ||
      !is_near(last.peak_rise, first.peak_rise))
    return std::nullopt;
  const double growth = (last.time - history[1].time) / (history[1].time - first.time);
  const double change = magnetic_.energy(weighted_field({1, -1, 0}, history));
  const double bend = magnetic_.energy(weighted_field({1, -1 - growth, growth}, history));
  if (bend < 0.02 * change) return std::nullopt;
  wary_steps_ = after_stall;
  return weighted_field({1.0 / 3, 1.0 / 3, 1.0 / 3}, history);
}

std::vector<double> StepSolver::Equations::rates_of(const std::vector<double>& tilt_fields) const {
  std::vector<double> rates = tilt_history;
  for (std::size_t k = 0; k < rates.size(); ++k) rates[k] += rate * tilt_fields[k];
  return rates;
}

FieldRate StepSolver::Equations::rate_of(const MagneticField& h) const {
  FieldRate dh_dt{{h.unknowns.extent_int(0), h.port_currents.extent_int(0)}, background_slope};
  combine(dh_dt.h, rate, h, 1, h_history);
  return dh_dt;
}

/// For each port, a step from rest to one ampere, with no other cause of current.
bool StepSolver::find_responses(double rate, double background) {
  Kokkos::deep_copy(magnetic_.conductors.loads, AtPoints{});
  magnetic_.conductors.update_material(magnetic_.zero_field(), Vector("step::no_rise", thermal_change_.extent(0)),
                                       background);
  std::vector<MagneticField> found;
  for (int port = 0; port < magnetic_.ports; ++port) {
    const MagneticField h = found.emplace_back(magnetic_.zero_field()), dh_dt = magnetic_.zero_field();
    Kokkos::deep_copy(Kokkos::subview(h.port_currents, port), 1.0);
    combine(dh_dt, rate, h, 0, h);
    magnetic_.linearise(h, {dh_dt});
    if (!magnetic_.solve(h.unknowns, rate, [](double size) { return 1e-8 * size; }).converged) return false;
    combine(h.unknowns, -1, h.unknowns, 0, h.unknowns);
  }
  responses_ = found;
  return true;
}

void StepSolver::add_responses(const MagneticField& h, const std::vector<double>& amperes) const {
  for (std::size_t port = 0; port < responses_.size(); ++port) combine(h, 1, h, amperes[port], responses_[port]);
}

/// On the present tangents.
std::vector<double> StepSolver::port_voltages() const {
  std::vector<double> voltages;
  for (int port = 0; port < magnetic_.ports; ++port) {
    const MagneticField test = responses_.empty() ? magnetic_.zero_field() : responses_[port];
    if (responses_.empty()) Kokkos::deep_copy(Kokkos::subview(test.port_currents, port), 1.0);  // The bare cut
    voltages.push_back(magnetic_.tested_with(test));
  }
  return voltages;
}

State StepSolver::initial_state(double background) {
  State state{{magnetic_.zero_field(), background, Vector("state::rise", thermal_change_.extent(0))}};
  complete(state);
  return state;
}

void StepSolver::complete(State& state) {
  const Conductors& conductors = magnetic_.conductors;
  conductors.start_defects(systems_.defects, state.time, state.time);
  deform(state, false);
  if (feedback_ != nullptr) {
    state.tilt_fields = state.deformation->tilt_fields;
    feedback_->coupling.impose(*state.deformation, {}, conductors);
  }
  conductors.update_material(state.h, state.rise, state.background);
  conductors.share_current(state.h);
  state.loads = copy_of(conductors.loads);
  static_cast<void>(magnetic_.project_loads(state.h, 0));
  held_time_ = state.time;
  complete_heat(state);
  const Phase phase(systems_.timers, "instruments");
  state.readings = systems_.instruments.read(state, nullptr);
}

void StepSolver::deform(State& state, bool has_loads) const {
  if (!systems_.mechanics) return;
  const Phase phase(systems_.timers, "mechanics");
  const WindingLoads& loads = systems_.instruments.loads();
  state.deformation = systems_.mechanics->solve(has_loads ? loads.latest() : loads.of(magnetic_.conductors, state),
                                                magnetic_.conductors, state.rise, state.time);
}

void StepSolver::revisit(const State& state) {
  if (state.time == held_time_) return;
  magnetic_.conductors.update_material(state.h, state.rise, state.background);
  static_cast<void>(magnetic_.project_loads(state.h, 0));
  held_time_ = state.time;
}

void StepSolver::complete_heat(State& state) const {
  state.enthalpy = Vector("state::enthalpy", state.rise.extent(0));
  if (thermal_ == nullptr) return;
  thermal_->form.enthalpy(state.rise, state.enthalpy);
  state.curvature = thermal_->peaks.curvature(state.rise);
  state.peak_rise =
      std::max(thermal_->least_peak, systems_.ranks.max(thermal_->peaks.peak_rise(state.rise, state.curvature)));
  state.rise_size = std::max(state.peak_rise, thermal_->halo.max_abs(state.rise));
}

}  // namespace volute
