#include "discretization/mesh/tap_wires.hpp"

#include <algorithm>

namespace volute {
namespace {

bool may_hold_wire(const Topology& topology, int c) {
  const Topology::Cell& cell = topology.cells[c];
  return !conducts(cell.region) && std::all_of(cell.nodes, cell.nodes + node_count(cell.type), [&](int node) {
    return topology.plane[node] < 0 || topology.on_seam(node);
  });
}

Wire wire_to(const Topology& topology, Side tap) {
  struct Way {
    Side out;    ///< Against the current
    int before;  ///< Among the ways
  };
  std::vector<Way> ways{{tap, -1}};
  std::vector<bool> reached(topology.cells.size());
  for (int next = 0; next < static_cast<int>(ways.size()); ++next) {
    const int c = topology.cells[ways[next].out.cell].neighbours[ways[next].out.side];
    if (c >= 0) {
      for (int side = 0; !reached[c] && may_hold_wire(topology, c) && side < side_count(topology.cells[c].type); ++side)
        ways.push_back({{c, side}, next});
      reached[c] = true;
      continue;
    }
    Wire wire;
    for (int k = next; k >= 0; k = ways[k].before) {
      const auto [cell, side] = ways[k].out;
      wire[{cell, side}] = -1;
      if (k != next) wire[{topology.cells[cell].neighbours[side], topology.facing_side(cell, side)}] = 1;
    }
    return wire;
  }
  throw MeshError("no wire through the air can reach the tap on " + topology.describe(tap.cell));
}

}  // namespace

std::vector<Wire> tap_wires(const Topology& topology) {
  std::vector<Wire> wires;
  for_sides(topology, [&](int c, const Topology::Cell& cell, int side) {
    if (cell.sides[side].surface == Surface::tap) wires.push_back(wire_to(topology, {c, side}));
  });
  return wires;
}

}  // namespace volute
