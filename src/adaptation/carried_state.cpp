#include "src/adaptation/carried_state.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "discretization/transfer/overlaps.hpp"
#include "io/files/errors.hpp"
#include "src/model/laws.hpp"

namespace volute {
namespace {

using Reals = std::vector<double>;

std::vector<SideFlows> flows_of(const Model& model, const Reals& unknowns, const Reals& port_currents) {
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
  EnthalpyScale(const deck::Deck& deck, const Reals& rises, const Collectives& ranks) {
    constexpr int count = 500;
    const Solid tape = tape_of(deck, deck.pancakes.front());
    std::array<double, 2> most{};  // Fall and rise
    for (const double rise : rises) most = {std::max(most[0], -rise), std::max(most[1], rise)};
    ranks.max(most.data(), 2);
    const double start = deck.cooling.temperature, low = start - most[0], high = start + most[1] + 1;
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

std::vector<AtNodes> density_of(const Model& model, const Reals& rise, const EnthalpyScale& scale) {
  std::vector<AtNodes> density(model.topology->cells.size());
  for (std::size_t c = 0; c < model.thermal.of_cell.size(); ++c) {
    for (int a = 0; is_thermal(model.topology->cells[c].region) && a < max_nodes; ++a) {
      const int unknown = model.thermal.of_cell[c][a];
      density[c].at[a] = scale.enthalpy(unknown == prescribed ? 0 : rise[unknown]);
    }
  }
  return density;
}

Reals rise_of(const Model& to, const std::vector<AtNodes>& density, const EnthalpyScale& scale) {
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

Reals in_numbering(const Vector& values, const std::vector<int>& numbers, int size) {
  const auto host = host_mirror(values);
  Reals result(size);
  for (std::size_t k = 0; k < numbers.size(); ++k) result[numbers[k]] = host(k);
  return result;
}

}  // namespace

NumberedFields fields_of(const State& state, const Systems& systems, const Model& model) {
  return {in_numbering(state.h.unknowns, systems.magnetic_numbers, model.magnetic.size()),
          in_numbering(state.rise, systems.thermal_numbers, model.thermal.size())};
}

CarriedFields carry_over(const deck::Deck& deck, const Collectives& ranks, const Model* from,
                         const NumberedFields& fields, const Reals& port_currents, const Model& to) {
  const SweepPath path(to.plan.value());
  const EnthalpyScale scale(deck, fields.rise, ranks);
  const SweptCells new_cells(to.mesh, path);
  const CellValues old = from == nullptr
                             ? fetch_overlapping({}, {}, {}, {}, new_cells, path, ranks)
                             : fetch_overlapping(from->mesh, from->ids, flows_of(*from, fields.unknowns, port_currents),
                                                 density_of(*from, fields.rise, scale), new_cells, path, ranks);
  const SweptCells old_cells(old.mesh, path);
  const std::vector<SideFlows> flows = transfer_currents(old_cells, new_cells, old.flows);
  CarriedFields carried;
  for (std::size_t c = 0; c < flows.size(); ++c) {
    if (to.ids.ranks[c] == ranks.rank() && to.topology->cells[c].region != Region::air)
      carried.currents.insert(carried.currents.end(), flows[c].begin(), flows[c].begin() + max_modes);
  }
  if (to.thermal.size() > 0) carried.rise = rise_of(to, transfer_density(old_cells, new_cells, old.density), scale);
  return carried;
}

void take_over(State& state, const CarriedFields& fields, const Reals& port_currents, std::optional<double> enthalpy,
               Systems& systems, StepSolver& solver) {
  const Vector currents = to_device("state::carried", fields.currents);
  state.h = {systems.magnetic.halo.new_vector("state::unknowns"), port_currents};
  if (state.magnetic_energy > 0 && !systems.magnetic.fit_currents(state.h, currents, state.magnetic_energy))
    throw RunFailure(fmt::format("at t = {:.9g} s, the field could not be carried over to a new mesh", state.time));
  Reals rise;
  for (const int number : systems.thermal_numbers) rise.push_back(fields.rise[number]);
  state.rise = to_device("state::rise", rise);
  if (systems.thermal) systems.thermal->halo.fill_ghosts(state.rise);
  if (systems.thermal && enthalpy) match_enthalpy(state, *enthalpy, systems);
  solver.complete(state);
}

double total_enthalpy(const State& state, const Communicator& ranks) {
  const Reals shares = to_host(state.enthalpy);
  return ranks.sum(std::accumulate(shares.begin(), shares.end(), 0.0));
}

}  // namespace volute
