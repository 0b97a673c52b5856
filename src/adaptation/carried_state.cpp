#include "src/adaptation/carried_state.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "discretization/transfer/transfer.hpp"
#include "io/files/errors.hpp"
#include "src/model/laws.hpp"

namespace volute {
namespace {

using Reals = std::vector<double>;

std::vector<SideFlows> flows_of(const WholeModel& model, const Reals& unknowns, const Reals& port_currents) {
  std::vector<SideFlows> flows(model.topology->cells.size());
  for (int c = 0; c < static_cast<int>(flows.size()); ++c) {
    const Topology::Cell& cell = model.topology->cells[c];
    if (!conducts(cell.region)) continue;
    const CellShape& shape = cell_shape(cell.type);
    for (const EdgeTerm& term : model.magnetic.terms[c]) {
      const double value =
          term.weight * (is_port(term.unknown) ? port_currents[port_of(term.unknown)] / model.magnetic.port_amperes
                                               : unknowns[term.unknown]);
      for (int side = 0; side < side_count(cell.type); ++side) {
        int turns = 0;
        for (int e = 0; e < max_edges; ++e) turns += shape.incidence[side][e] * term.sign_on(e);
        flows[c][side] += turns * value;
      }
    }
  }
  return flows;
}

/// The tape's enthalpy per volume against the rise, from the least to the largest of some rises. Other solids differ
/// from it by a factor that changes slowly, so carrying this one over keeps nearly all of theirs too.
class EnthalpyScale {
 public:
  EnthalpyScale(const deck::Deck& deck, const Reals& rises) {
    constexpr int count = 500;
    const Solid tape = tape_of(deck, deck.pancakes.front());
    const auto [least, most] = std::minmax_element(rises.begin(), rises.end());
    const double start = deck.cooling.temperature, low = start + std::min(*least, 0.0),
                 high = start + std::max(*most, 0.0) + 1;
    for (int k = 0; k <= count; ++k) {
      const double rise = low * std::pow(high / low, 1.0 * k / count) - start;
      enthalpies_.push_back(k == 0 ? 0
                                   : enthalpies_.back() + (rise - rises_.back()) *
                                                              tape.heat_capacity(start + (rise + rises_.back()) / 2));
      rises_.push_back(rise);
    }
  }

  [[nodiscard]] double enthalpy(double rise) const { return between(rises_, enthalpies_, rise); }
  [[nodiscard]] double rise(double enthalpy) const { return between(enthalpies_, rises_, enthalpy); }

 private:
  static double between(const Reals& x, const Reals& y, double at) {
    const auto k = std::upper_bound(x.begin() + 1, x.end() - 1, at) - x.begin();
    return y[k - 1] + (at - x[k - 1]) * (y[k] - y[k - 1]) / (x[k] - x[k - 1]);
  }

  Reals rises_, enthalpies_;
};

Reals carry_rise(const deck::Deck& deck, const WholeModel& from, const SweptCells& old_cells, const Reals& rise,
                 const WholeModel& to, const SweptCells& new_cells) {
  const EnthalpyScale scale(deck, rise);
  std::vector<AtNodes> density(from.thermal.of_cell.size());
  for (std::size_t c = 0; c < density.size(); ++c) {
    for (int a = 0; is_thermal(from.topology->cells[c].region) && a < max_nodes; ++a) {
      const int unknown = from.thermal.of_cell[c][a];
      density[c].at[a] = scale.enthalpy(unknown == prescribed ? 0 : rise[unknown]);
    }
  }
  density = transfer_density(old_cells, new_cells, density);
  Reals held(to.thermal.size()), volumes(held.size());
  for (int c = 0; c < static_cast<int>(density.size()); ++c) {
    if (!is_thermal(to.topology->cells[c].region)) continue;
    const ReferenceCell& reference = reference_cell(to.topology->cells[c].type);
    const double volume = reference.weight[0] * determinant(reference.jacobian(0, to.topology->geometry(c)));
    for (int a = 0; a < reference.nodes; ++a) {
      const int unknown = to.thermal.of_cell[c][a];
      if (unknown != prescribed) held[unknown] += volume * density[c].at[a], volumes[unknown] += volume;
    }
  }
  for (std::size_t unknown = 0; unknown < held.size(); ++unknown)
    held[unknown] = scale.rise(held[unknown] / volumes[unknown]);
  return held;
}

/// Stretches every rise and fall by one small part, found by the secant method, which makes up what is left.
void match_enthalpy(State& state, double enthalpy, const Systems& systems) {
  const Reals start = to_host(state.rise);
  state.enthalpy = Vector("state::enthalpy", start.size());
  const auto excess_at = [&](double stretch) {
    Reals rise = start;
    for (double& value : rise) value += stretch * std::abs(value);
    state.rise = to_device("state::rise", rise);
    systems.thermal->form.enthalpy(state.rise, state.enthalpy);
    return total_enthalpy(state, systems.ranks) - enthalpy;
  };
  double before = 1e-3, excess_before = excess_at(before), stretch = 0;
  for (int iteration = 0; iteration < 5; ++iteration) {
    const double excess = excess_at(stretch);
    if (std::abs(excess) <= 1e-10 * std::abs(enthalpy) || excess == excess_before) return;
    const double next = stretch - excess * (stretch - before) / (excess - excess_before);
    before = std::exchange(stretch, std::clamp(next, -0.1, 0.1));
    excess_before = excess;
  }
}

Reals gather(const Communicator& ranks, const Vector& values, const LocalIndices& indices,
             const std::vector<int>& numbers) {
  Reals own = to_host(values);
  own.resize(indices.owned);
  own = ranks.gather(own);
  const std::vector<int> places = ranks.gather(std::vector(numbers.begin(), numbers.begin() + indices.owned));
  Reals whole(own.size());
  for (std::size_t k = 0; k < own.size(); ++k) whole[places[k]] = own[k];
  return whole;
}

}  // namespace

WholeFields gather_fields(const State& state, const Systems& systems) {
  WholeFields fields{
      gather(systems.ranks, state.h.unknowns, systems.magnetic.halo.indices(), systems.magnetic_numbers)};
  if (systems.thermal)
    fields.rise = gather(systems.ranks, state.rise, systems.thermal->halo.indices(), systems.thermal_numbers);
  return fields;
}

Vector scatter(const Communicator& ranks, const Reals& whole, const std::vector<int>& numbers) {
  std::vector<int> counts(ranks.size());
  counts[0] = static_cast<int>(numbers.size());
  const Exchange exchange(ranks, counts);
  Reals answers, mine(numbers.size());
  for (const int number : exchange.forward(numbers)) answers.push_back(whole[number]);
  exchange.backward(answers.data(), mine.data());
  return to_device("state::stored", mine);
}

CarriedFields carry_over(const deck::Deck& deck, const WholeModel& from, const WholeFields& fields,
                         const Reals& port_currents, const WholeModel& to) {
  const SweepPath path(to.plan.value());
  const SweptCells old_cells(from.mesh, path), new_cells(to.mesh, path);
  CarriedFields carried;
  for (const SideFlows& flows : transfer_currents(old_cells, new_cells, flows_of(from, fields.unknowns, port_currents)))
    carried.currents.insert(carried.currents.end(), flows.begin(), flows.begin() + max_modes);
  if (!fields.rise.empty()) carried.rise = carry_rise(deck, from, old_cells, fields.rise, to, new_cells);
  return carried;
}

void take_over(State& state, const CarriedFields& fields, std::optional<double> enthalpy, Systems& systems,
               StepSolver& solver) {
  std::vector<int> modes;
  const auto records = host_mirror(systems.cells.records);
  for (int c = 0; c < systems.cells.conductor_count; ++c) {
    for (int m = 0; m < max_modes; ++m) modes.push_back(records(c).id * max_modes + m);
  }
  const Vector currents = scatter(systems.ranks, fields.currents, modes);
  state.h = {systems.magnetic.halo.new_vector("state::unknowns"), Reals(systems.magnetic.ports, state.current)};
  if (state.magnetic_energy > 0 && !systems.magnetic.fit_currents(state.h, currents, state.magnetic_energy))
    throw RunFailure(fmt::format("at t = {:.9g} s, the field could not be carried over to a new mesh", state.time));
  state.rise = scatter(systems.ranks, fields.rise, systems.thermal_numbers);
  if (systems.thermal && enthalpy) match_enthalpy(state, *enthalpy, systems);
  solver.complete(state);
}

double total_enthalpy(const State& state, const Communicator& ranks) {
  const Reals shares = to_host(state.enthalpy);
  return ranks.sum(std::accumulate(shares.begin(), shares.end(), 0.0));
}

}  // namespace volute
