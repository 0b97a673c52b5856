#include "discretization/partition/partition.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "discretization/elements/reference_cell.hpp"
#include "discretization/partition/cell_records.hpp"
#include "discretization/partition/graph_tools.hpp"

namespace volute {
namespace {

std::vector<int> rank_of_cells(const Topology& topology, int ranks) {
  const int cells = static_cast<int>(topology.cells.size());
  if (ranks == 1) return std::vector<int>(cells);
  std::vector<int> ring = cell_rings(topology);
  const Groups<int> members = group_by<int>(*std::max_element(ring.begin(), ring.end()) + 1, [&](const auto& add) {
    for (int c = 0; c < cells; ++c) add(ring[c], c);
  });
  // Cells with heat and material laws are balanced apart from the others, since ranks meet after each phase.
  constexpr int lead_weight = 4;  // Its work over an air cell's
  Groups<int> graph;
  std::vector<std::array<int, 2>> weights(members.size());
  std::vector<int> seen_by(members.size(), -1);
  for (int r = 0; r < members.size(); ++r) {
    for (const int c : members[r]) {
      const Region region = topology.cells[c].region;
      weights[r][is_thermal(region) ? 0 : 1] += region == Region::lead ? lead_weight : 1;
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

/// The centroid of all the sides of a kind, or the origin.
Vec3 centre_of(const Topology& topology, SideKind kind) {
  Vec3 moment;
  double total = 0;
  for_sides(topology, [&](int c, const Topology::Cell& cell, int side) {
    if (!cell.sides[side].is(kind)) return;
    const double area = topology.side_area(c, side);
    moment += area * vec3_of(topology.side_centre(c, side));
    total += area;
  });
  return total > 0 ? (1 / total) * moment : moment;
}

}  // namespace

Partition::Partition(const Topology& topology, const MagneticNumbering& magnetic, const ThermalNumbering& thermal,
                     int ranks)
    : topology_(topology),
      magnetic_(magnetic),
      thermal_(thermal),
      port_centres_{centre_of(topology, SideKind::inlet), centre_of(topology, SideKind::outlet)},
      sites_(sites_of(topology, thermal)) {
  const std::vector<int> rank = rank_of_cells(topology, ranks);
  const int cells = static_cast<int>(rank.size());
  cells_ = group_by<int>(ranks, [&](const auto& add) {
    for (const bool conductors : {true, false}) {
      for (int c = 0; c < cells; ++c) {
        if ((topology.cells[c].region != Region::air) == conductors) add(rank[c], c);
      }
    }
  });
  std::vector<int> magnetic_owner(magnetic.size(), ranks), thermal_owner(thermal.size(), ranks);
  for (int c = 0; c < cells; ++c) {
    const auto claim = [&](std::vector<int>& owner, int unknown) {
      if (unknown >= 0) owner[unknown] = std::min(owner[unknown], rank[c]);
    };
    for (const EdgeTerm& term : magnetic.terms[c]) claim(magnetic_owner, term.unknown);
    if (thermal.size() == 0) continue;
    for (const int unknown : thermal.of_cell[c]) claim(thermal_owner, unknown);
  }
  magnetic_owners_ = Ownership(magnetic, std::move(magnetic_owner), ranks);
  thermal_owners_ = Ownership(thermal, std::move(thermal_owner), ranks);
}

Partition::Ownership::Ownership(const FieldNumbering& field, std::vector<int> owner, int ranks)
    : global(field.size()), first_unknown(ranks + 1), first_ring(ranks + 1) {
  std::vector<int> ring_owner(field.rings, ranks), order(field.size());
  for (int u = 0; u < field.size(); ++u) {
    const int ring = field.slots[u].ring;
    if (ring >= 0) ring_owner[ring] = std::min(ring_owner[ring], owner[u]);
  }
  for (int u = 0; u < field.size(); ++u) {
    if (field.slots[u].ring >= 0) owner[u] = ring_owner[field.slots[u].ring];
    ++first_unknown[owner[u] + 1];
  }
  for (const int rank : ring_owner) ++first_ring[rank + 1];
  std::partial_sum(first_unknown.begin(), first_unknown.end(), first_unknown.begin());
  std::partial_sum(first_ring.begin(), first_ring.end(), first_ring.begin());

  std::iota(order.begin(), order.end(), 0);
  const auto key = [&](int u) { return std::tuple(owner[u], field.slots[u].ring, field.slots[u].plane, u); };
  std::sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });
  int old_ring = -1, new_ring = -1, mean = -1, coarse_count = 0;
  for (const int u : order) {
    global[u] = static_cast<int>(slots.size());
    RingSlot& slot = slots.emplace_back(field.slots[u]);
    if (slot.ring >= 0) {
      if (std::exchange(old_ring, slot.ring) != slot.ring) ++new_ring, mean = -1;
      slot.ring = new_ring;
    }
    if (!field.single[u] && mean < 0) mean = coarse_count++;
    coarse.push_back(field.single[u] ? coarse_count++ : mean);
  }
  numbers = std::move(order);
}

Unknowns Partition::Ownership::localise(int rank, const std::vector<int*>& uses) const {
  const int first = first_unknown[rank], last = first_unknown[rank + 1];
  std::vector<int> ghosts;
  for (int* use : uses) {
    *use = global[*use];
    if (*use < first || *use >= last) ghosts.push_back(*use);
  }
  std::sort(ghosts.begin(), ghosts.end());
  ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());
  for (int* use : uses) {
    const bool owned = *use >= first && *use < last;
    *use = owned
               ? *use - first
               : last - first + static_cast<int>(std::lower_bound(ghosts.begin(), ghosts.end(), *use) - ghosts.begin());
  }

  Unknowns unknowns;
  unknowns.indices = {static_cast<int>(global.size()), last - first, std::vector<int>(last - first)};
  std::vector<int>& listed = unknowns.indices.global;
  std::iota(listed.begin(), listed.end(), first);
  listed.insert(listed.end(), ghosts.begin(), ghosts.end());
  for (const int index : listed) {
    unknowns.numbers.push_back(numbers[index]);
    unknowns.slots.push_back(slots[index]);
    unknowns.coarse_global.push_back(coarse[index]);
  }
  unknowns.coarse_total = coarse.empty() ? 0 : *std::max_element(coarse.begin(), coarse.end()) + 1;
  unknowns.first_ring = first_ring[rank];
  unknowns.owned_rings = first_ring[rank + 1] - first_ring[rank];
  unknowns.total_rings = first_ring.back();
  return unknowns;
}

void Partition::add_links(const CellRecord& record, std::vector<ContactLink>& links) const {
  const Topology::Cell& cell = topology_.cells[record.id];
  const ReferenceCell& reference = reference_cell(cell.type);
  for (int side = 0; side < reference.sides; ++side) {
    const SideRole& role = cell.sides[side];
    const int across = cell.neighbours[side];
    if (!role.is(SideKind::any_contact) || (!role.is(SideKind::half_contact) && across < record.id)) continue;
    const double share = reference.side_area(side, record) / reference.side_size[side];
    for (const int a : cell_shape(cell.type).sides[side]) {
      const int here = thermal_.of_cell[record.id][a];
      const int there = thermal_.of_cell[across][corner_of(topology_.cells[across], cell.nodes[a])];
      if (here != there) links.push_back({{here, there}, share, record.part, role, record.regular});
    }
  }
}

Subdomain Partition::subdomain(int rank) const {
  Subdomain part;
  part.sectors = sector_sizes(topology_);
  part.ports = magnetic_.ports;
  part.port_amperes = magnetic_.port_amperes;
  part.port_centres = port_centres_;
  part.cells.reserve(cells_[rank].size());
  for (const int c : cells_[rank]) {
    const CellRecord& cell = part.cells.emplace_back(cell_record(topology_, c));
    part.terms.items.insert(part.terms.items.end(), magnetic_.terms[c].begin(), magnetic_.terms[c].end());
    part.terms.close();
    if (cell.region == Region::air) continue;
    ConductorRecord& conductor = part.conductors.emplace_back(conductor_record(topology_, c));
    for (int a = 0; a < max_nodes; ++a)
      conductor.temperature[a] = thermal_.size() > 0 ? thermal_.of_cell[c][a] : prescribed;
    if (thermal_.size() > 0) add_links(cell, part.links);
  }

  std::vector<int> local(topology_.cells.size(), -1);
  for (int c = 0; c < cells_[rank].size(); ++c) local[cells_[rank][c]] = c;
  const auto add_own = [&](const auto& all, auto& own) {
    for (auto site : all) {
      site.cell = local[site.cell];
      if (site.cell >= 0) own.push_back(site);
    }
  };
  add_own(sites_.edges, part.edge_sites);
  add_own(sites_.corners, part.corner_sites);

  std::vector<int*> uses;
  const auto use = [&](int& unknown) {
    if (unknown >= 0) uses.push_back(&unknown);
  };
  for (EdgeTerm& term : part.terms.items) use(term.unknown);
  part.magnetic = magnetic_owners_.localise(rank, uses);
  uses.clear();
  for (ConductorRecord& cell : part.conductors) std::for_each_n(cell.temperature, max_nodes, use);
  for (ContactLink& link : part.links) std::for_each_n(link.unknowns, 2, use);
  part.thermal = thermal_owners_.localise(rank, uses);
  return part;
}

}  // namespace volute
