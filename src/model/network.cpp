#include "src/model/network.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

namespace volute {
namespace {

using Reals = std::vector<double>;

/// A branch that has gone both ways twice in a step is on the verge, and stays as it is.
constexpr int most_changes = 4;

double dot(const Reals& a, const Reals& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

void add_to(Reals& sum, double factor, const Reals& more) {
  for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += factor * more[k];
}

double largest_of(const Reals& values) {
  return std::accumulate(values.begin(), values.end(), 0.0,
                         [](double most, double value) { return std::max(most, std::abs(value)); });
}

/// Gauss and Jordan's method, for a few equations that are positive definite.
Reals solution_of(std::vector<Reals> matrix, Reals right) {
  for (std::size_t pivot = 0; pivot < right.size(); ++pivot) {
    for (std::size_t row = 0; row < right.size(); ++row) {
      const double factor = row == pivot ? 0 : matrix[row][pivot] / matrix[pivot][pivot];
      add_to(matrix[row], -factor, matrix[pivot]);
      right[row] -= factor * right[pivot];
    }
  }
  for (std::size_t row = 0; row < right.size(); ++row) right[row] /= matrix[row][row];
  return right;
}

}  // namespace

Network::Network(const Netlist& netlist, std::vector<Setting> settings, Conduction conduction, double rate,
                 BranchValues history)
    : netlist_(netlist),
      settings_(std::move(settings)),
      conduction_(std::move(conduction)),
      rate_(rate),
      history_(std::move(history)),
      changes_(netlist.size()) {
  history_.currents.resize(netlist.size());
  history_.voltages.resize(netlist.size());
  lay_out();
}

void Network::lay_out() {
  set_laws();
  idle_stranded_sources();
  for (int b = 0; b < netlist_.size(); ++b) {
    if (netlist_.branches[b].kind == ElementKind::supply) conduct(b, laws_[b].is_set ? conduction_[b] : 0);
  }
  grow_tree();
  forced_.assign(netlist_.size(), 0);
  for (int b = 0; b < netlist_.size(); ++b) {
    if (laws_[b].is_set && laws_[b].current != 0) add_to(forced_, laws_[b].current, loop_of(b));
  }
  moving_ports_.assign(netlist_.ports, false);
  loops_.clear();
  for (const int link : links_) {
    const Reals through = netlist_.port_currents(loops_.emplace_back(loop_of(link)));
    for (int port = 0; port < netlist_.ports; ++port) moving_ports_[port] = moving_ports_[port] || through[port] != 0;
  }
}

void Network::set_laws() {
  laws_.assign(netlist_.size(), {});
  for (int b = 0; b < netlist_.size(); ++b) {
    const Branch& branch = netlist_.branches[b];
    Law& law = laws_[b];
    law.is_set = branch.kind == ElementKind::supply || branch.kind == ElementKind::diode || settings_[b].is_open;
    law.current = settings_[b].current;
    law.impedance = settings_[b].resistance + rate_ * branch.inductance;
    law.emf = branch.inductance * history_.currents[b];
    if (branch.kind == ElementKind::diode) conduct(b, conduction_[b]);
    if (branch.kind == ElementKind::capacitor && rate_ > 0)
      law = {false, 0, 1 / (rate_ * branch.capacitance), -history_.voltages[b] / rate_};
  }
}

void Network::conduct(int branch, int sense) {
  const Branch& own = netlist_.branches[branch];
  conduction_[branch] = sense;
  if (sense == 0) return;
  laws_[branch].is_set = false;
  laws_[branch].emf = own.kind == ElementKind::diode ? own.forward_voltage : -sense * own.voltage_limit.value_or(0);
}

DisjointSets Network::islands() const {
  DisjointSets joined(netlist_.nodes);
  for (int b = 0; b < netlist_.size(); ++b) {
    if (!laws_[b].is_set) joined.join(netlist_.branches[b].nodes[0], netlist_.branches[b].nodes[1]);
  }
  return joined;
}

bool Network::balance() {
  for (;;) {
    DisjointSets joined = islands();
    Reals surplus(netlist_.nodes);
    double rounding = 0;
    for (int b = 0; b < netlist_.size(); ++b) {
      const double current = laws_[b].is_set ? laws_[b].current : 0;
      surplus[joined.find(netlist_.branches[b].nodes[0])] -= current;
      surplus[joined.find(netlist_.branches[b].nodes[1])] += current;
      rounding = std::max(rounding, 1e-9 * std::abs(current));
    }
    int best = -1;
    for (int b = 0; b < netlist_.size(); ++b) {
      const Branch& diode = netlist_.branches[b];
      const int anode = joined.find(diode.nodes[0]), cathode = joined.find(diode.nodes[1]);
      if (diode.kind == ElementKind::diode && anode != cathode && changes_[b] < most_changes &&
          (surplus[anode] > rounding || surplus[cathode] < -rounding) &&
          (best < 0 || diode.forward_voltage < netlist_.branches[best].forward_voltage))
        best = b;
    }
    if (best < 0) return largest_of(surplus) <= rounding;
    conduct(best, 1);
  }
}

// A switch that is opening sets the current of the supplies in series with it. Of two such switches, one follows.
void Network::idle_stranded_sources() {
  for (const ElementKind kind : {ElementKind::supply, ElementKind::contactor}) {
    for (int b = 0; b < netlist_.size(); ++b) {
      const Branch& branch = netlist_.branches[b];
      if (branch.kind != kind || (kind == ElementKind::contactor && laws_[b].current == 0)) continue;
      balance();
      DisjointSets joined = islands();
      if (joined.find(branch.nodes[0]) != joined.find(branch.nodes[1])) laws_[b] = {};
    }
  }
}

// The tree takes the least impedances, which keeps the loops' equations well scaled. A loop with none at all has no
// current of its own, so the last diode or limited supply in it gives way.
void Network::grow_tree() {
  std::vector<int> order(netlist_.size()), tree;
  std::iota(order.begin(), order.end(), 0);
  const auto rank_of = [&](int b) {
    return std::tuple(!netlist_.branches[b].ports.empty(), laws_[b].impedance, conduction_[b] != 0, b != newest_,
                      std::abs(laws_[b].emf));
  };
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return rank_of(a) < rank_of(b); });
  DisjointSets joined(netlist_.nodes);
  links_.clear();
  for (const int b : order) {
    const Branch& branch = netlist_.branches[b];
    if (laws_[b].is_set) continue;
    if (joined.find(branch.nodes[0]) != joined.find(branch.nodes[1])) {
      joined.join(branch.nodes[0], branch.nodes[1]);
      tree.push_back(b);
    } else if (laws_[b].impedance > 0 || !branch.ports.empty()) {
      links_.push_back(b);
    } else {
      laws_[b] = {true, conduction_[b] != 0 ? settings_[b].current : 0};
      conduction_[b] = 0;
    }
  }
  roots_.resize(netlist_.nodes);
  to_root_.assign(netlist_.nodes, {});
  for (int node = 0; node < netlist_.nodes; ++node) {
    if ((roots_[node] = joined.find(node)) == node) to_root_[node].resize(netlist_.size());
  }
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (const int b : tree) {
      const auto [first, second] = netlist_.branches[b].nodes;
      if (to_root_[first].empty() == to_root_[second].empty()) continue;
      const bool along = to_root_[first].empty();
      (to_root_[along ? first : second] = to_root_[along ? second : first])[b] = along ? 1 : -1;
      has_grown = true;
    }
  }
}

Reals Network::loop_of(int branch) const {
  const auto [first, second] = netlist_.branches[branch].nodes;
  Reals currents = to_root_[second];
  add_to(currents, -1, to_root_[first]);
  currents[branch] += 1;
  return currents;
}

bool Network::moves_ports() const { return std::count(moving_ports_.begin(), moving_ports_.end(), true) > 0; }

bool Network::moves(int branch) const {
  return std::any_of(loops_.begin(), loops_.end(), [&](const Reals& loop) { return loop[branch] != 0; });
}

double Network::size_of(const Reals& change) const {
  double size = 0;
  for (int b = 0; b < netlist_.size(); ++b) size += laws_[b].is_set ? 0 : laws_[b].impedance * change[b] * change[b];
  return size;
}

double Network::series_impedance() const { return loops_.size() == 1 ? size_of(loops_[0]) : 0; }

Reals Network::currents_near(const Reals& guess) const {
  Reals result = forced_;
  for (std::size_t k = 0; k < links_.size(); ++k) add_to(result, guess[links_[k]], loops_[k]);
  return result;
}

double Network::voltage_of(int branch, double current, const Reals& of_ports) const {
  if (laws_[branch].is_set) return 0;
  double voltage = laws_[branch].emf + laws_[branch].impedance * current;
  for (const auto& [port, sign] : netlist_.branches[branch].ports) voltage += sign * of_ports[port];
  return voltage;
}

Reals Network::currents(const PortLaws& laws) const {
  const auto port_gains = [&](const Reals& change) {
    Reals gains(netlist_.ports);
    for (std::size_t port = 0; port < laws.impedances.size(); ++port) gains[port] = dot(laws.impedances[port], change);
    return gains;
  };
  Reals of_ports(netlist_.ports), drops(netlist_.size());
  if (!laws.currents.empty()) {
    Reals change = netlist_.port_currents(forced_);
    add_to(change, -1, laws.currents);
    add_to(of_ports = laws.voltages, 1, port_gains(change));
  }
  for (int b = 0; b < netlist_.size(); ++b) drops[b] = voltage_of(b, forced_[b], of_ports);
  std::vector<Reals> matrix;
  Reals right;
  for (const Reals& loop : loops_) {
    right.push_back(-dot(loop, drops));
    const Reals of_loop = port_gains(netlist_.port_currents(loop));
    Reals gains(netlist_.size());
    for (int b = 0; b < netlist_.size(); ++b) gains[b] = loop[b] * laws_[b].impedance;
    Reals& row = matrix.emplace_back();
    for (const Reals& other : loops_) row.push_back(dot(other, gains) + dot(netlist_.port_currents(other), of_loop));
  }
  Reals result = forced_;
  const Reals around = solution_of(std::move(matrix), std::move(right));
  for (std::size_t k = 0; k < loops_.size(); ++k) add_to(result, around[k], loops_[k]);
  return result;
}

// Islands float. They settle as if all that is open between them leaked alike.
Reals Network::voltages(const Reals& currents, const Reals& of_ports) const {
  Reals result(netlist_.size()), potentials, pulls(netlist_.nodes);
  for (int b = 0; b < netlist_.size(); ++b) result[b] = voltage_of(b, currents[b], of_ports);
  for (const Reals& way : to_root_) potentials.push_back(dot(way, result));
  std::vector<Reals> leaks(netlist_.nodes, pulls);
  for (int node = 0; node < netlist_.nodes; ++node) leaks[node][node] = 1e-9;
  for (const Branch& branch : netlist_.branches) {
    for (int end = 0; end < 2 && roots_[branch.nodes[0]] != roots_[branch.nodes[1]]; ++end) {
      const int own = branch.nodes[end], other = branch.nodes[1 - end];
      ++leaks[roots_[own]][roots_[own]], --leaks[roots_[own]][roots_[other]];
      pulls[roots_[own]] += potentials[other] - potentials[own];
    }
  }
  const Reals levels = solution_of(std::move(leaks), std::move(pulls));
  for (int b = 0; b < netlist_.size(); ++b) {
    const auto [first, second] = netlist_.branches[b].nodes;
    if (laws_[b].is_set)
      result[b] = potentials[first] - potentials[second] + (levels[roots_[first]] - levels[roots_[second]]);
  }
  return result;
}

bool Network::amend(const BranchValues& solution) {
  const double amperes = largest_of(solution.currents) + 1e-300, volts = largest_of(solution.voltages) + 1e-300;
  double worst = 1e-12;
  int found = -1;
  for (int b = 0; b < netlist_.size(); ++b) {
    const Branch& branch = netlist_.branches[b];
    const double current = solution.currents[b], voltage = solution.voltages[b];
    double excess = 0;
    if (branch.kind == ElementKind::diode)
      excess = conduction_[b] != 0 ? -current / amperes : (voltage - branch.forward_voltage) / volts;
    if (branch.voltage_limit) {
      excess = conduction_[b] != 0 ? conduction_[b] * (current - settings_[b].current) / amperes
                                   : (std::abs(voltage) - *branch.voltage_limit) / volts;
    }
    if (excess > worst && changes_[b] < most_changes) worst = excess, found = b;
  }
  if (found < 0) return false;
  ++changes_[newest_ = found];
  const bool is_reversed = netlist_.branches[found].kind == ElementKind::supply && solution.voltages[found] > 0;
  conduction_[found] = conduction_[found] != 0 ? 0 : (is_reversed ? -1 : 1);
  lay_out();
  return true;
}

bool Network::can_keep(const Reals& currents) {
  const Conduction before = conduction_;
  set_laws();
  idle_stranded_sources();
  for (int b = 0; b < netlist_.size(); ++b) {
    const Branch& branch = netlist_.branches[b];
    if (branch.voltage_limit) laws_[b].is_set = false;
    if (branch.is_wound() || branch.inductance > 0) laws_[b] = {true, currents[b]};
  }
  const bool is_balanced = balance();
  if (!is_balanced) conduction_ = before;
  lay_out();
  return is_balanced;
}

}  // namespace volute
