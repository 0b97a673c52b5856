#include "discretization/mesh/open_sides.hpp"

#include <algorithm>
#include <cmath>

namespace volute {
namespace {

/// Whether a side lies on the insulation of its cell's own winding.
bool on_insulation(const Topology& topology, int c, int side) {
  const Topology::Cell& cell = topology.cells[c];
  if (!topology.roles.blocks[cell.block].insulated) return false;
  const bool joint =
      (cell.tags[side] & side_tag::any_contact) == 0 && !is_winding(topology.cells[cell.neighbours[side]].region);
  const CellLayers layers = topology.layers(c);
  const std::vector<int>& corners = cell_shape(cell.type).sides[side];
  const auto level = [&](int a) { return std::abs(layers.layer[a] - layers.layer[corners[0]]) < 1e-6; };
  return !joint && std::all_of(corners.begin(), corners.end(), level);
}

/// Opens sides in the air, so that the current can leave the ports and get from one to the other. The outer boundary
/// conducts ideally, and counts as one more cell.
class Wiring {
 public:
  Wiring(const Topology& topology, std::vector<std::uint8_t>& open)
      : topology_(topology), open_(open), outside_(static_cast<int>(open.size())), joined_(outside_ + 1) {}

  void connect(const std::vector<Side>& ports) {
    const auto inside = [&](Side port) { return behind(port) != outside_; };
    if (std::none_of(ports.begin(), ports.end(), inside)) return;
    open_around_edges(ports);
    const int root = behind(ports.front());
    const std::vector<Side> entry = shortest_paths(root);
    for (const Side port : ports) {
      for (int cell = behind(port); joined_.find(cell) != joined_.find(root);) {
        const Side step = entry[cell];
        if (step.cell < 0) {
          throw MeshError("no wire through the air can join the ports: one is enclosed, at " +
                          topology_.describe(port.cell));
        }
        if (joined_.find(step.cell) != joined_.find(behind(step))) open(step);
        cell = step.cell == cell ? behind(step) : step.cell;
      }
    }
  }

 private:
  [[nodiscard]] int behind(Side at) const {
    const int across = topology_.cells[at.cell].neighbours[at.side];
    return across < 0 ? outside_ : across;
  }

  [[nodiscard]] bool is_free(int cell) const { return cell == outside_ || !conducts(topology_.cells[cell].region); }

  void open(Side at) {
    open_[at.cell] |= 1 << at.side;
    if (behind(at) != outside_) open_[behind(at)] |= 1 << topology_.facing_side(at.cell, at.side);
    joined_.join(at.cell, behind(at));
  }

  /// Around each edge inside a port, which lets the current spread over it.
  void open_around_edges(const std::vector<Side>& ports) {
    std::vector<int> uses(topology_.edges.size());
    for (const auto [cell, side] : ports)
      for_side_edges(topology_, topology_.cells[cell], side, [&](int edge, int) { ++uses[edge]; });
    for_sides(topology_, [&](int c, const Topology::Cell& cell, int side) {
      if (!is_free(c) || !is_free(behind({c, side}))) return;
      for_side_edges(topology_, cell, side, [&](int edge, int) {
        if (uses[edge] > 1) open({c, side});
      });
    });
  }

  /// For each cell that can be reached through the air, the side by which it is.
  [[nodiscard]] std::vector<Side> shortest_paths(int root) const {
    const Groups<Side> ways = group_by<Side>(outside_ + 1, [&](const auto& add) {
      for_sides(topology_, [&](int c, const Topology::Cell&, int side) {
        if (!is_free(c) || !is_free(behind({c, side}))) return;
        add(c, Side{c, side});
        if (behind({c, side}) == outside_) add(outside_, Side{c, side});
      });
    });
    std::vector<Side> entry(outside_ + 1, Side{-1, -1});
    std::vector<int> queue{root};
    for (std::size_t next = 0; next < queue.size(); ++next) {
      for (const Side way : ways[queue[next]]) {
        const int other = way.cell == queue[next] ? behind(way) : way.cell;
        if (other == root || entry[other].cell >= 0) continue;
        entry[other] = way;
        queue.push_back(other);
      }
    }
    return entry;
  }

  const Topology& topology_;
  std::vector<std::uint8_t>& open_;
  int outside_;
  DisjointSets joined_;
};

}  // namespace

std::vector<std::uint8_t> open_sides(const Topology& topology) {
  std::uint8_t named = 0;
  for (const auto& set : topology.roles.side_sets) named |= set.second.tag & side_tag::any_port;
  std::vector<std::uint8_t> open(topology.cells.size());
  std::vector<Side> ports;
  for_sides(topology, [&](int c, const Topology::Cell& cell, int side) {
    const int across = cell.neighbours[side];
    if (!conducts(cell.region)) return;
    // Without an outlet, the current leaves wherever a conductor reaches the boundary.
    if ((cell.tags[side] & side_tag::any_port) != 0 || (across < 0 && named == side_tag::inlet)) {
      ports.push_back({c, side});
    } else if (across < c || !conducts(topology.cells[across].region) || ((cell.insulated >> side) & 1) != 0 ||
               on_insulation(topology, c, side) || on_insulation(topology, across, topology.facing_side(c, side))) {
      return;
    }
    open[c] |= 1 << side;
    if (across >= 0) open[across] |= 1 << topology.facing_side(c, side);
  });
  Wiring(topology, open).connect(ports);
  return open;
}

}  // namespace volute
