#include "discretization/partition/subdomains.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "discretization/core/host_threads.hpp"
#include "discretization/elements/reference_cell.hpp"
#include "discretization/partition/bonds.hpp"
#include "discretization/partition/cell_records.hpp"
#include "discretization/partition/mesh_fields.hpp"

namespace volute {
namespace {

/// The centroid of all the sides of a kind, or the origin.
Vec3 centre_of(const Topology& topology, const PartIds& ids, SideKind kind, const Collectives& ranks) {
  std::array<double, 4> sums{};
  for_sides(topology, [&](int c, const Topology::Cell& cell, int side) {
    if (!cell.sides[side].is(kind) || ids.ranks[c] != ranks.rank()) return;
    const double area = topology.side_area(c, side);
    for (int axis = 0; axis < 3; ++axis) sums[axis] += area * topology.side_centre(c, side)[axis];
    sums[3] += area;
  });
  ranks.sum(sums.data(), 4);
  return (sums[3] > 0 ? 1 / sums[3] : 0) * Vec3{sums[0], sums[1], sums[2]};
}

/// Gives a rank's `owned` items the indices that follow those of the ranks before it.
LocalIndices owning(int owned, const Collectives& ranks) {
  const std::vector<int> counts = ranks.concatenate(std::vector{owned});
  LocalIndices indices{std::accumulate(counts.begin(), counts.end(), 0), owned, std::vector<int>(owned)};
  std::iota(indices.global.begin(), indices.global.end(),
            std::accumulate(counts.begin(), counts.begin() + ranks.rank(), 0));
  return indices;
}

/// This rank's own, with each ring's together, by rising `heights`. That keeps neighbours close in memory, and mixes
/// long rows with short ones, since Tpetra gives each thread an equal run of rows.
Unknowns owned_unknowns(const FieldNumbering& field, const std::vector<float>& heights, const Collectives& ranks) {
  const Groups<int> by_ring = group_by<int>(field.rings + 1, [&](const auto& add) {
    for (int u = 0; u < field.size(); ++u) {
      if (field.owners[u] == ranks.rank()) add(field.slots[u].ring + 1, u);
    }
  });
  std::vector<std::pair<float, int>> firsts;  // Of each ring, and each unknown in none
  for (const int u : by_ring[0]) firsts.emplace_back(heights[u], u);
  for (int group = 1; group < by_ring.size(); ++group) {
    if (by_ring[group].size() > 0) firsts.emplace_back(heights[by_ring[group][0]], by_ring[group][0]);
  }
  std::sort(firsts.begin(), firsts.end());
  Unknowns unknowns;
  int rings = 0, coarse = 0;
  for (const auto& [height, first] : firsts) {
    const int group = field.slots[first].ring + 1, ring = group > 0 ? rings++ : -1;
    int mean = -1;
    for (const int u : group > 0 ? by_ring[group] : Groups<int>::Range{&first, &first + 1}) {
      unknowns.numbers.push_back(u);
      unknowns.slots.emplace_back(field.slots[u]).ring = ring;
      if (!field.single[u] && mean < 0) mean = coarse++;
      unknowns.coarse_of.push_back(field.single[u] ? coarse++ : mean);
    }
  }
  unknowns.indices = owning(static_cast<int>(unknowns.numbers.size()), ranks);
  unknowns.rings = owning(rings, ranks);
  unknowns.coarse = owning(coarse, ranks);
  return unknowns;
}

/// Asks their owners where they are, and lists them in that order.
void add_ghosts(const FieldNumbering& field, const std::vector<int>& ghosts, const Collectives& ranks,
                Unknowns& unknowns) {
  using Key = std::array<int, 2>;
  std::vector<std::pair<Key, int>> known;
  for (int k = 0; ranks.size() > 1 && k < unknowns.indices.owned; ++k)
    known.emplace_back(field.keys[unknowns.numbers[k]], k);
  std::sort(known.begin(), known.end());
  std::vector<Key> keys;
  keys.reserve(ghosts.size());
  for (const int u : ghosts) keys.push_back(field.keys[u]);
  struct Global {
    int index, coarse;
    RingSlot slot;
    int number;
  };
  std::vector<Global> found = ranks.ask(
      keys, [&](int k) { return field.owners[ghosts[k]]; },
      [&](const Key& key) {
        const auto own = std::lower_bound(known.begin(), known.end(), std::pair(key, 0));
        if (own == known.end() || own->first != key) throw std::logic_error("two ranks disagree on an unknown's owner");
        RingSlot slot = unknowns.slots[own->second];
        if (slot.ring >= 0) slot.ring = unknowns.rings.global[slot.ring];
        return Global{unknowns.indices.global[own->second], unknowns.coarse.global[unknowns.coarse_of[own->second]],
                      slot};
      });
  for (std::size_t k = 0; k < found.size(); ++k) found[k].number = ghosts[k];
  std::sort(found.begin(), found.end(), [](const Global& a, const Global& b) { return a.index < b.index; });
  std::map<int, int> rings, means;
  const auto local = [](int global, std::map<int, int>& places, LocalIndices& indices) {
    const auto [entry, is_new] = places.try_emplace(global, indices.size());
    if (is_new) indices.global.push_back(global);
    return entry->second;
  };
  for (Global& ghost : found) {
    if (ghost.slot.ring >= 0) ghost.slot.ring = local(ghost.slot.ring, rings, unknowns.rings);
    unknowns.indices.global.push_back(ghost.index);
    unknowns.numbers.push_back(ghost.number);
    unknowns.slots.push_back(ghost.slot);
    unknowns.coarse_of.push_back(local(ghost.coarse, means, unknowns.coarse));
  }
}

/// Lists a rank's unknowns, and rewrites their uses from the field's numbers to places in that list. `for_uses` calls
/// its argument on each, and on those that are negative too.
template <class ForUses>
Unknowns localise(const FieldNumbering& field, const std::vector<float>& heights, const Collectives& ranks,
                  const ForUses& for_uses) {
  Unknowns unknowns = owned_unknowns(field, heights, ranks);
  std::vector<int> ghosts, place(field.size());
  for_uses([&](int u) {
    if (u >= 0 && field.owners[u] != ranks.rank() && std::exchange(place[u], 1) == 0) ghosts.push_back(u);
  });
  add_ghosts(field, ghosts, ranks, unknowns);
  for (int k = 0; k < unknowns.indices.size(); ++k) place[unknowns.numbers[k]] = k;
  for_uses([&](int& u) { u = u < 0 ? u : place[u]; });
  return unknowns;
}

void add_links(const Topology& topology, const ThermalNumbering& thermal, const CellRecord& record,
               std::vector<ContactLink>& links) {
  const Topology::Cell& cell = topology.cells[record.id];
  const ReferenceCell& reference = reference_cell(cell.type);
  for (int side = 0; side < reference.sides; ++side) {
    const SideRole& role = cell.sides[side];
    const int across = cell.neighbours[side];
    if (!role.is(SideKind::any_contact) || role.surface == Surface::tape_end ||
        (!role.is(SideKind::half_contact) && across < record.id))
      continue;
    const double share = reference.side_area(side, record) / reference.side_size[side];
    for (const int a : cell_shape(cell.type).sides[side]) {
      const int here = thermal.of_cell[record.id][a];
      const int there = thermal.of_cell[across][corner_of(topology.cells[across], cell.nodes[a])];
      if (here != there) links.push_back({{here, there}, share, record.part, role, record.regular});
    }
  }
}

/// Those whose first cell is among `cells`.
void add_sites(const FieldSites& sites, const PartIds& ids, const std::vector<int>& cells, Subdomain& part) {
  std::vector<int> local(ids.cells.size(), -1);
  for (std::size_t c = 0; c < cells.size(); ++c) local[cells[c]] = static_cast<int>(c);
  for (const auto& [nodes, cell, edge] : sites.edges) {
    if (local[cell] >= 0) part.edge_sites.push_back({{ids.nodes[nodes[0]], ids.nodes[nodes[1]]}, local[cell], edge});
  }
  for (const CornerSite& site : sites.corners) {
    if (site.cell >= 0 && local[site.cell] >= 0)
      part.corner_sites.push_back({ids.cells[site.cell], local[site.cell], site.corner});
  }
}

}  // namespace

Subdomain subdomain_of(const Topology& topology, const PartIds& ids, const MagneticNumbering& magnetic,
                       const ThermalNumbering& thermal, std::vector<double> sectors, const Collectives& ranks) {
  Subdomain part{std::move(sectors), magnetic.ports, magnetic.port_amperes};
  for (const SideKind kind : {SideKind::inlet, SideKind::outlet})
    part.port_centres.push_back(centre_of(topology, ids, kind, ranks));
  const Groups<int> own = group_by<int>(2, [&](const auto& add) {
    for (int c = 0; c < static_cast<int>(ids.ranks.size()); ++c) {
      if (ids.ranks[c] == ranks.rank()) add(topology.cells[c].region == Region::air ? 1 : 0, c);
    }
  });
  const std::vector<int>& cells = own.items;
  const int conductors = own[0].size();
  const bool has_heat = !thermal.of_cell.empty();
  part.cells.resize(cells.size());
  part.conductors.resize(conductors);
  for_indices_on_host(static_cast<int>(cells.size()), [&](int k) {
    part.cells[k] = cell_record(topology, cells[k]);
    if (k >= conductors) return;
    part.conductors[k] = conductor_record(topology, cells[k]);
    for (int a = 0; a < max_nodes; ++a)
      part.conductors[k].temperature[a] = has_heat ? thermal.of_cell[cells[k]][a] : prescribed;
  });
  std::vector<float> field_heights(magnetic.size()), temperature_heights(thermal.size());
  part.terms.items.reserve(magnetic.terms.items.size());
  const Bonds bonds(topology, thermal);
  for (CellRecord& cell : part.cells) {
    const auto note_height = [&](std::vector<float>& heights, int u) {
      if (u >= 0) heights[u] = static_cast<float>(cell.corners[0].z);
    };
    for (const EdgeTerm& term : magnetic.terms[cell.id]) note_height(field_heights, term.unknown);
    for (int a = 0; has_heat && a < max_nodes; ++a) note_height(temperature_heights, thermal.of_cell[cell.id][a]);
    part.terms.items.insert(part.terms.items.end(), magnetic.terms[cell.id].begin(), magnetic.terms[cell.id].end());
    part.terms.close();
    if (has_heat && cell.region != Region::air) add_links(topology, thermal, cell, part.links);
    if (has_heat && is_winding(cell.region)) bonds.add_links(cell, part.links);
    cell.id = ids.cells[cell.id];
  }
  add_sites(sites_of(topology, thermal), ids, cells, part);
  part.magnetic = localise(magnetic, field_heights, ranks, [&](const auto& use) {
    for (EdgeTerm& term : part.terms.items) use(term.unknown);
  });
  part.thermal = localise(thermal, temperature_heights, ranks, [&](const auto& use) {
    for (ConductorRecord& cell : part.conductors) std::for_each_n(cell.temperature, max_nodes, use);
    for (ContactLink& link : part.links) std::for_each_n(link.unknowns, 2, use);
  });
  return part;
}

}  // namespace volute
