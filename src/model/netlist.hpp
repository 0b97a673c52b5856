#pragma once

#include <vector>

#include "io/deck/deck.hpp"
#include "physics/winding/round_winding.hpp"
#include "src/model/waveform.hpp"

namespace volute {

using ElementKind = deck::Element::Kind;

/// An element in its place. Its current passes it from its first node to its second, and its voltage falls that way,
/// so that their product is what it takes. A supply's nodes are thus the other way round from the deck's.
struct Branch : deck::Element {
  std::array<int, 2> nodes{};
  std::vector<std::pair<int, double>> ports;  ///< Those that its current passes, each with a sign
  Waveform source{{{0, 0}}};                  ///< A supply's current [A]
  Waveform ohms{{{0, 0}}};

  /// When it acts, if it is a switch; or infinity. Its delay includes the protection's.
  [[nodiscard]] double acts_at(double detected_at) const;
};

/// By branch.
struct BranchValues {
  std::vector<double> currents, voltages;
};

/// A deck's circuit. Its single loop always has all of these branches, some of which may be of no size or never act.
namespace loop {
enum Branches { magnet, supply, breaker, inductor, crowbar_switch, crowbar, dump, dump_bypass, count };
}

struct Netlist {
  Netlist() = default;
  /// The lumped coils' ports follow those of the mesh.
  Netlist(const deck::Deck& deck, int mesh_ports);

  [[nodiscard]] int size() const { return static_cast<int>(branches.size()); }
  [[nodiscard]] std::vector<double> port_currents(const std::vector<double>& currents) const;

  std::vector<Branch> branches;
  int nodes = 0, ports = 0;
  int magnet = 0;  ///< The first of that kind
  bool is_loop = true;
};

/// Whether a pancake, from 0, and the next in its stack are in two elements. A tap then lies between them.
bool is_tapped(const deck::Deck& deck, int pancake);

/// Of a deck's own magnet: one for each stack, and then one for each tap.
int ports_of(const deck::Deck& deck);

std::vector<PancakeShape> coils_of(const deck::Deck& deck);

}  // namespace volute
