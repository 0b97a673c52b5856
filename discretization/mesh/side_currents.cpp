#include "discretization/mesh/side_currents.hpp"

#include <algorithm>
#include <cmath>

namespace volute {
namespace {

/// Whether a side lies on the insulation of its cell's own winding.
bool on_insulation(const Topology& topology, int c, int side) {
  const Topology::Cell& cell = topology.cells[c];
  const Surface surface = cell.sides[side].surface;
  if (!topology.roles.blocks[cell.block].insulated || surface == Surface::between_tapes ||
      surface == Surface::within_tape)
    return false;
  const bool joint =
      !cell.sides[side].is(SideKind::any_contact) && !is_winding(topology.cells[cell.neighbours[side]].region);
  const CellLayers layers = topology.layers(c);
  const std::vector<int>& corners = cell_shape(cell.type).sides[side];
  const auto level = [&](int a) { return std::abs(layers.layer[a] - layers.layer[corners[0]]) < 1e-6; };
  return !joint && std::all_of(corners.begin(), corners.end(), level);
}

/// Leads the shares of the source current from port to port. The outer boundary conducts ideally, and counts as one
/// more cell.
class Wiring {
 public:
  Wiring(const Topology& topology, SideCurrents& currents)
      : topology_(topology),
        currents_(currents),
        outside_(static_cast<int>(topology.cells.size())),
        surplus_(outside_ + 1) {}

  [[nodiscard]] bool is_inside(const std::vector<Side>& port) const {
    return std::any_of(port.begin(), port.end(), [&](Side at) { return behind(at) != outside_; });
  }

  /// `leaving` is 1 for the outlet, and -1 for the inlet.
  void add_port(const std::vector<Side>& port, int leaving) {
    if (!is_inside(port)) {
      surplus_[outside_] += leaving * currents_.shares;
      return;
    }
    std::vector<double> areas{0};
    for (const Side at : port) areas.push_back(areas.back() + topology_.side_area(at.cell, at.side));
    const auto shares_up_to = [&](std::size_t k) { return std::lround(currents_.shares * areas[k] / areas.back()); };
    for (std::size_t k = 0; k < port.size(); ++k) {
      currents_.free[port[k].cell] &= ~(1 << port[k].side);
      if (behind(port[k]) != outside_)
        currents_.free[behind(port[k])] &= ~(1 << topology_.facing_side(port[k].cell, port[k].side));
      pass(port[k], leaving * static_cast<int>(shares_up_to(k + 1) - shares_up_to(k)));
    }
  }

  /// Along a breadth-first tree, from its leaves to a root behind one port.
  void connect(Side root) {
    const Groups<Side> ways = group_by<Side>(outside_ + 1, [&](const auto& add) {
      for_sides(topology_, [&](int c, const Topology::Cell&, int side) {
        if (!is_air(c) || !is_air(behind({c, side}))) return;
        add(c, Side{c, side});
        if (behind({c, side}) == outside_) add(outside_, Side{c, side});
      });
    });
    std::vector<std::pair<int, Side>> queue{{behind(root), root}};  // A cell, and the side by which it is reached
    std::vector<bool> reached(outside_ + 1);
    reached[behind(root)] = true;
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const int cell = queue[next].first;
      for (const Side way : ways[cell]) {
        const int other = way.cell == cell ? behind(way) : way.cell;
        if (!reached[other]) queue.emplace_back(other, way);
        reached[other] = true;
      }
    }
    for (auto step = queue.rbegin(); step + 1 != queue.rend(); ++step) {
      const auto [cell, way] = *step;
      if (surplus_[cell] != 0) pass(way, way.cell == cell ? surplus_[cell] : -surplus_[cell]);
    }
    if (std::any_of(surplus_.begin(), surplus_.end(), [](int shares) { return shares != 0; }))
      throw MeshError("no wire through the air can join the ports, since conductors enclose one");
  }

 private:
  [[nodiscard]] int behind(Side at) const {
    const int across = topology_.cells[at.cell].neighbours[at.side];
    return across < 0 ? outside_ : across;
  }

  [[nodiscard]] bool is_air(int cell) const { return cell == outside_ || !conducts(topology_.cells[cell].region); }

  void pass(Side at, int shares) {
    currents_.fed[{at.cell, at.side}] = shares;
    if (behind(at) != outside_) currents_.fed[{behind(at), topology_.facing_side(at.cell, at.side)}] = -shares;
    if (is_air(at.cell)) surplus_[at.cell] -= shares;
    surplus_[behind(at)] += shares;
  }

  const Topology& topology_;
  SideCurrents& currents_;
  int outside_;
  std::vector<int> surplus_;  ///< By cell of the air: the shares that enter it, less those that leave
};

}  // namespace

SideCurrents known_side_currents(const Topology& topology) {
  const bool unnamed_outlet = topology.roles.names_only_inlets();
  SideCurrents currents;
  currents.free.resize(topology.cells.size());
  std::vector<Side> inlet, outlet;
  for_sides(topology, [&](int c, const Topology::Cell& cell, int side) {
    const int across = cell.neighbours[side];
    if (!conducts(cell.region)) return;
    if (cell.sides[side].is(SideKind::inlet)) {
      inlet.push_back({c, side});
    } else if (cell.sides[side].is(SideKind::outlet) || (across < 0 && unnamed_outlet)) {
      outlet.push_back({c, side});
    } else if (across < c || !conducts(topology.cells[across].region) || cell.sides[side].insulated ||
               on_insulation(topology, c, side) || on_insulation(topology, across, topology.facing_side(c, side))) {
      return;
    }
    currents.free[c] |= 1 << side;
    if (across >= 0) currents.free[across] |= 1 << topology.facing_side(c, side);
  });
  Wiring wiring(topology, currents);
  if (inlet.empty() || !(wiring.is_inside(inlet) || wiring.is_inside(outlet))) return currents;
  currents.shares = 1 << 14;
  wiring.add_port(inlet, -1);
  wiring.add_port(outlet, 1);
  wiring.connect(inlet.front());
  return currents;
}

}  // namespace volute
