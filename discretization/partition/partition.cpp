#include "discretization/partition/partition.hpp"

#include <algorithm>
#include <climits>
#include <utility>

#include "discretization/partition/graph_tools.hpp"

namespace volute {
namespace {

using Weights = std::vector<std::array<int, 2>>;

/// Cells with heat and material laws are balanced apart from the others, since ranks meet after each phase.
void add_weight(std::array<int, 2>& weight, Region region, int cells) {
  constexpr int lead_weight = 4;  // Its work over an air cell's
  weight[is_thermal(region) ? 0 : 1] += cells * (region == Region::lead ? lead_weight : 1);
}

void keep_rings_whole(FieldNumbering& field) {
  std::vector<int> of_ring(field.rings + 1, INT_MAX);
  for (int u = 0; u < field.size(); ++u)
    of_ring[field.slots[u].ring + 1] = std::min(of_ring[field.slots[u].ring + 1], field.owners[u]);
  for (int u = 0; u < field.size(); ++u) {
    if (field.slots[u].ring >= 0) field.owners[u] = of_ring[field.slots[u].ring + 1];
  }
}

}  // namespace

std::vector<int> ranks_of_patches(const CrossSection& section, int sectors, int ranks) {
  if (ranks == 1) return std::vector<int>(section.patches());
  const Groups<int> around = group_by<int>(static_cast<int>(section.nodes.size()), [&](const auto& add) {
    for (int patch = 0; patch < section.patches(); ++patch) {
      for (const int node : section.nodes_of(patch)) add(node, patch);
    }
  });
  Groups<int> graph;
  Weights weights(section.patches());
  for (int patch = 0; patch < section.patches(); ++patch) {
    constexpr int more_in_fan = 5;  // Cells
    const CrossSection::Quad* const quad = section.quad(patch);
    add_weight(weights[patch], quad != nullptr ? quad->role.region : Region::air,
               sectors + (quad == nullptr && section.triangle(patch).split != 0 ? more_in_fan : 0));
    const auto nodes = section.nodes_of(patch);
    for (int k = 0; k < nodes.size(); ++k) {
      const auto first = around[nodes[k]], second = around[nodes[(k + 1) % nodes.size()]];
      std::set_intersection(first.begin(), first.end(), second.begin(), second.end(), std::back_inserter(graph.items));
    }
    graph.close();
  }
  return partition_graph(graph, weights, ranks);
}

std::vector<int> ranks_of_cells(const Topology& topology, int ranks) {
  const int cells = static_cast<int>(topology.cells.size());
  if (ranks == 1) return std::vector<int>(cells);
  std::vector<int> ring = cell_rings(topology);
  const Groups<int> members = group_by<int>(*std::max_element(ring.begin(), ring.end()) + 1, [&](const auto& add) {
    for (int c = 0; c < cells; ++c) add(ring[c], c);
  });
  Groups<int> graph;
  Weights weights(members.size());
  std::vector<int> seen_by(members.size(), -1);
  for (int r = 0; r < members.size(); ++r) {
    for (const int c : members[r]) {
      add_weight(weights[r], topology.cells[c].region, 1);
      for (const int across : topology.cells[c].neighbours) {
        if (across >= 0 && std::exchange(seen_by[ring[across]], r) != r) graph.items.push_back(ring[across]);
      }
    }
    graph.close();
  }
  const std::vector<int> part = partition_graph(graph, weights, ranks);
  for (int& value : ring) value = part[value];
  return ring;
}

void assign_owners(const PartIds& ids, MagneticNumbering& magnetic, ThermalNumbering& thermal) {
  magnetic.owners.assign(magnetic.size(), INT_MAX);
  std::fill_n(magnetic.owners.begin(), magnetic.free_cuts, 0);
  thermal.owners.assign(thermal.size(), INT_MAX);
  for (std::size_t c = 0; c < ids.ranks.size(); ++c) {
    const auto claim = [&](FieldNumbering& field, int unknown) {
      if (unknown >= 0) field.owners[unknown] = std::min(field.owners[unknown], ids.ranks[c]);
    };
    for (const EdgeTerm& term : magnetic.terms[static_cast<int>(c)]) claim(magnetic, term.unknown);
    for (int a = 0; a < max_nodes && thermal.size() > 0; ++a) claim(thermal, thermal.of_cell[c][a]);
  }
  keep_rings_whole(magnetic);
  keep_rings_whole(thermal);
  for (auto& [first, second] : magnetic.keys) {
    if (first >= 0) first = ids.nodes[first], second = second < 0 ? second : ids.nodes[second];
  }
  for (auto& [node, cell] : thermal.keys) node = ids.nodes[node], cell = ids.cells[cell];
}

}  // namespace volute
