#include "discretization/mesh/topology.hpp"

#include <algorithm>
#include <climits>
#include <tuple>

namespace volute {

Topology::Topology(const Mesh& source) : mesh(source) {
  cells.reserve(mesh.cell_count());
  for (std::size_t b = 0; b < mesh.blocks.size(); ++b) {
    const Block& block = mesh.blocks[b];
    const BlockRole role = block_role(block.name);
    for (int c = 0; c < block.size(); ++c) {
      cells.push_back(
          {&block.nodes[c * node_count(block.type)], block.type, role.region, role.pancake, static_cast<int>(b)});
    }
  }
  read_sweep();
  find_edges();
  find_neighbours();
  tag_sides();
}

void Topology::read_sweep() {
  ring.assign(mesh.points.size(), -1);
  plane = ring;
  const auto rings = mesh.nodal_fields.find(nodal_field::ring), planes = mesh.nodal_fields.find(nodal_field::plane);
  if (rings == mesh.nodal_fields.end() || planes == mesh.nodal_fields.end()) return;
  const auto index = [&](double value) {
    if (value < -1 || value > static_cast<double>(mesh.points.size())) {
      throw MeshError("the nodal fields \"ring\" and \"plane\" must hold indices from -1 up, or be left out");
    }
    return static_cast<int>(value);
  };
  std::transform(rings->second.begin(), rings->second.end(), ring.begin(), index);
  std::transform(planes->second.begin(), planes->second.end(), plane.begin(), index);
  sectors = *std::max_element(plane.begin(), plane.end()) + 1;
}

void Topology::find_edges() {
  struct Use {
    int head, slot;
  };
  const auto order = [&](int node) { return std::tuple(ring[node], plane[node], node); };
  const Groups<Use> by_tail = group_by<Use>(static_cast<int>(mesh.points.size()), [&](const auto& add) {
    for (int c = 0; c < static_cast<int>(cells.size()); ++c) {
      const auto& ends = cell_shape(cells[c].type).edges;
      for (int e = 0; e < static_cast<int>(ends.size()); ++e) {
        int tail = cells[c].nodes[ends[e][0]], head = cells[c].nodes[ends[e][1]];
        if (tail == head) throw MeshError(describe(c) + " has the same node twice");
        if (order(head) < order(tail)) std::swap(tail, head);
        add(tail, Use{head, c * max_edges + e});
      }
    }
  });
  std::vector<int> latest(mesh.points.size(), -1);
  for (int tail = 0; tail < by_tail.size(); ++tail) {
    const int first = static_cast<int>(edges.size());
    for (const Use& use : by_tail[tail]) {
      if (latest[use.head] < first) {
        latest[use.head] = static_cast<int>(edges.size());
        edges.push_back({tail, use.head});
      }
      cells[use.slot / max_edges].edges[use.slot % max_edges] = latest[use.head];
    }
  }
}

void Topology::find_neighbours() {
  struct Use {
    std::array<int, 3> others;
    int slot;
  };
  Groups<Use> by_least = group_by<Use>(static_cast<int>(mesh.points.size()), [&](const auto& add) {
    for (int c = 0; c < static_cast<int>(cells.size()); ++c) {
      const auto& sides = cell_shape(cells[c].type).sides;
      for (int s = 0; s < static_cast<int>(sides.size()); ++s) {
        std::array<int, 4> nodes{INT_MAX, INT_MAX, INT_MAX, INT_MAX};
        for (std::size_t k = 0; k < sides[s].size(); ++k) nodes[k] = cells[c].nodes[sides[s][k]];
        std::sort(nodes.begin(), nodes.end());
        add(nodes[0], Use{{nodes[1], nodes[2], nodes[3]}, c * max_sides + s});
      }
    }
  });
  for (Cell& cell : cells) cell.neighbours.fill(-1);
  for (int node = 0; node < by_least.size(); ++node) {
    const auto first = by_least.items.begin() + by_least.start[node], last = first + by_least[node].size();
    std::sort(first, last, [](const Use& a, const Use& b) { return a.others < b.others; });
    for (auto use = first; last - use > 1; ++use) {
      if (use[0].others != use[1].others) continue;
      const int a = use[0].slot, b = use[1].slot;
      int& across = cells[a / max_sides].neighbours[a % max_sides];
      if (across >= 0) throw MeshError(describe(a / max_sides) + " shares one side with two other cells");
      across = b / max_sides;
      cells[b / max_sides].neighbours[b % max_sides] = a / max_sides;
    }
  }
}

void Topology::tag_sides() {
  for (int bit = 0; bit < 8; ++bit) {
    const auto tag = static_cast<std::uint8_t>(1 << bit);
    const auto set = mesh.side_sets.find(side_set_name(tag));
    if (set == mesh.side_sets.end()) continue;
    for (const auto [cell, side] : set->second) {
      const int across = cells[cell].neighbours[side];
      const bool contact = (tag & side_tag::any_contact) != 0;
      if (!conducts(cells[cell].region) ||
          (contact && (across < 0 || !is_thermal(cells[cell].region) || !is_thermal(cells[across].region)))) {
        throw MeshError("side set \"" + set->first + "\" has a side of " + describe(cell) + ", which is not " +
                        (contact ? "between two winding or terminal cells" : "a conductor"));
      }
      cells[cell].tags[side] |= tag;
      if (contact && tag != side_tag::half_contact) cells[across].tags[facing_side(cell, side)] |= tag;
    }
  }
}

int Topology::facing_side(int cell, int side) const {
  const auto& around = cells[cells[cell].neighbours[side]].neighbours;
  return static_cast<int>(std::find(around.begin(), around.end(), cell) - around.begin());
}

std::string Topology::describe(int cell) const {
  const Block& block = mesh.blocks[cells[cell].block];
  const auto index = (cells[cell].nodes - block.nodes.data()) / node_count(block.type);
  return "cell " + std::to_string(index + 1) + " of block \"" + block.name + "\"";
}

}  // namespace volute
