#include "src/model/netlist.hpp"

#include <algorithm>
#include <cmath>

#include "src/model/sources.hpp"

namespace volute {
namespace {

/// Of a pancake from 0: its element's place in the deck, or 0 in a single loop.
int holder_of(const deck::Deck& deck, int pancake) {
  const std::vector<deck::Element>& elements = deck.elements();
  const auto holds = [&](const deck::Element& each) {
    return each.kind == ElementKind::magnet && each.from.value_or(1) <= pancake + 1 &&
           pancake < each.to.value_or(pancake + 1);
  };
  return static_cast<int>(std::find_if(elements.begin(), elements.end(), holds) - elements.begin());
}

/// The supply opens by its breaker. At that moment the resistors are switched in, if there are any.
std::vector<deck::Element> elements_of_loop(const deck::Circuit& given) {
  std::vector<deck::Element> elements;
  const auto add = [&](ElementKind kind, const char* from, const char* to) -> deck::Element& {
    return elements.emplace_back(deck::Element{kind, "", {from, to}});
  };
  const auto after = [&](double delay, bool acts) {
    if (!acts) return deck::SwitchTime{};
    return deck::SwitchTime{given.open_at.value_or(HUGE_VAL) + delay, delay};
  };
  add(ElementKind::magnet, "magnet", "return");
  add(ElementKind::supply, "supply", "return").voltage_limit = given.voltage_limit;
  add(ElementKind::contactor, "supply", "feed").opens = after(0, true);
  add(ElementKind::inductor, "feed", "magnet").inductance = given.series_inductance;
  add(ElementKind::contactor, "crowbar", "feed").closes = after(0, given.crowbar_resistance || given.dump_resistance);
  deck::Element& crowbar = add(ElementKind::resistor, "dump", "crowbar");
  if (given.crowbar_resistance) crowbar.resistance = {{0, *given.crowbar_resistance}};
  add(ElementKind::resistor, "return", "dump").resistance = {{0, given.dump_resistance.value_or(0)}};
  add(ElementKind::contactor, "return", "dump").opens = after(given.dump_delay, given.dump_resistance.has_value());
  return elements;
}

}  // namespace

double Branch::acts_at(double detected_at) const {
  const deck::SwitchTime when = opens.value_or(closes.value_or(deck::SwitchTime{}));
  return std::min(when.at.value_or(HUGE_VAL), detected_at + when.after_detection.value_or(HUGE_VAL));
}

Netlist::Netlist(const deck::Deck& deck, int mesh_ports) : ports(mesh_ports), is_loop(deck.elements().empty()) {
  const bool is_live = deck.physics != deck::Physics::thermal || !is_loop;
  const deck::Circuit given = is_live ? deck.circuit.value_or(deck::Circuit{}) : deck::Circuit{};
  std::map<std::string, int> numbers;
  for (const deck::Element& element : is_loop ? elements_of_loop(given) : given.elements) {
    Branch& branch = branches.emplace_back(Branch{element});
    for (int end = 0; end < 2; ++end) {
      branch.nodes[branch.kind == ElementKind::supply ? 1 - end : end] =
          numbers.try_emplace(branch.between[end], static_cast<int>(numbers.size())).first->second;
    }
    if (branch.kind == ElementKind::supply)
      branch.source = is_loop ? current_of(deck.source) : Waveform(branch.current);
    if (!branch.resistance.empty()) branch.ohms = Waveform(branch.resistance);
    if (branch.kind == ElementKind::coil) branch.ports = {{ports++, 1}};
    branch.opening_time = branch.opening_time.value_or(given.opening_time);
    for (std::optional<deck::SwitchTime>* when : {&branch.opens, &branch.closes}) {
      if (*when && (*when)->after_detection) *(*when)->after_detection += given.protection_delay;
    }
  }
  nodes = static_cast<int>(numbers.size());
  while (branches[magnet].kind != ElementKind::magnet) ++magnet;
  if (is_loop || deck.pancakes.empty()) {
    for (int port = 0; port < mesh_ports; ++port) branches[magnet].ports.emplace_back(port, 1);
    return;
  }
  // A stack's current enters at its top. A tap adds what the pancake below it carries more than the one above.
  int tap = deck.pancakes.back().stack;
  for (int p = 0, count = static_cast<int>(deck.pancakes.size()); p < count; ++p) {
    Branch& holder = branches[holder_of(deck, p)];
    if (p + 1 == count || deck.pancakes[p + 1].stack != deck.pancakes[p].stack)
      holder.ports.emplace_back(deck.pancakes[p].stack, 1);
    if (!is_tapped(deck, p)) continue;
    holder.ports.emplace_back(++tap, 1);
    branches[holder_of(deck, p + 1)].ports.emplace_back(tap, -1);
  }
}

std::vector<double> Netlist::port_currents(const std::vector<double>& currents) const {
  std::vector<double> result(ports);
  for (int b = 0; b < size(); ++b) {
    for (const auto& [port, sign] : branches[b].ports) result[port] += sign * currents[b];
  }
  return result;
}

bool is_tapped(const deck::Deck& deck, int pancake) {
  return pancake + 1 < static_cast<int>(deck.pancakes.size()) &&
         deck.pancakes[pancake + 1].stack == deck.pancakes[pancake].stack &&
         holder_of(deck, pancake) != holder_of(deck, pancake + 1);
}

int ports_of(const deck::Deck& deck) {
  int ports = deck.pancakes.empty() ? 0 : deck.pancakes.back().stack + 1;
  for (int p = 0; p < static_cast<int>(deck.pancakes.size()); ++p) ports += is_tapped(deck, p) ? 1 : 0;
  return ports;
}

std::vector<PancakeShape> coils_of(const deck::Deck& deck) {
  std::vector<PancakeShape> coils;
  for (const deck::Element& each : deck.elements()) {
    if (each.kind == ElementKind::coil)
      coils.push_back({each.turns, each.inner_radius, (each.outer_radius - each.inner_radius) / each.turns, each.height,
                       each.offset});
  }
  return coils;
}

}  // namespace volute
