#include "discretization/partition/numbering.hpp"

#include <algorithm>
#include <map>

namespace volute {
namespace {

/// Hands out unknowns, and gathers those with the same key into a ring.
class Registry {
 public:
  explicit Registry(FieldNumbering& field) : field_(field) {}

  using Key = std::array<int, 2>;

  int add_single(Key key) { return add(key, {}, true); }

  int add_to_ring(Key key, Key of_ring, int plane, bool azimuthal, bool single) {
    const int ring = rings_.try_emplace(of_ring, field_.rings).first->second;
    field_.rings = static_cast<int>(rings_.size());
    return add(key, {ring, static_cast<short>(plane), azimuthal}, single);
  }

 private:
  int add(Key key, RingSlot slot, bool single) {
    field_.keys.push_back(key);
    field_.slots.push_back(slot);
    field_.single.push_back(single);
    return field_.size() - 1;
  }

  FieldNumbering& field_;
  std::map<Key, int> rings_;
};

/// The mesh's unknowns, or -1.
struct UnknownsOf {
  std::vector<int> node, edge;
  std::vector<int> cut;  ///< Or a port's term
};

void add_terms(const Topology& topology, const Topology::Cell& cell, const AirTopology& air, const UnknownsOf& of,
               std::vector<EdgeTerm>& terms) {
  const auto& edges = cell_shape(cell.type).edges;
  std::array<EdgeTerm, max_nodes> potentials{};
  std::vector<EdgeTerm> cuts;
  for (int e = 0; e < static_cast<int>(edges.size()); ++e) {
    const int edge = cell.edges[e], sign = topology.edge_sign(cell, e);
    const auto mark = [&](EdgeTerm& term, int direction) { (direction > 0 ? term.plus : term.minus) |= 1 << e; };
    if (!air.has_edge[edge]) {
      mark(terms.emplace_back(EdgeTerm{of.edge[edge]}), sign);
      continue;
    }
    mark(potentials[edges[e][0]], -1);
    mark(potentials[edges[e][1]], 1);
    for (const CutCrossing crossing : air.crossings[edge]) {
      for (int left = std::abs(crossing.times); left > 0; left -= INT16_MAX) {
        const EdgeTerm term{of.cut[crossing.cut], 0, 0, static_cast<std::int16_t>(std::min(left, INT16_MAX))};
        const auto alike = std::find_if(cuts.begin(), cuts.end(), [&](const EdgeTerm& other) {
          return other.unknown == term.unknown && other.weight == term.weight && (other.plus | other.minus) >> e == 0;
        });
        mark(alike == cuts.end() ? cuts.emplace_back(term) : *alike, sign * crossing.times);
      }
    }
  }
  for (int a = 0; a < node_count(cell.type); ++a) {
    const int unknown = of.node[cell.nodes[a]];
    const EdgeTerm& term = potentials[a];
    if (unknown >= 0 && (term.plus | term.minus) != 0) terms.push_back({unknown, term.plus, term.minus});
  }
  terms.insert(terms.end(), cuts.begin(), cuts.end());
}

/// The nodes of rings that are winding in some sectors and terminal in others, as a part of a turn makes them; and
/// those of joints.
std::vector<bool> on_mixed_rings(const Topology& topology) {
  const std::size_t nodes = topology.ring.size();
  const int rings = nodes == 0 ? 0 : *std::max_element(topology.ring.begin(), topology.ring.end()) + 1;
  std::vector<int> around(nodes), in_any(rings), in_all(rings, -1);
  for (const Topology::Cell& cell : topology.cells) {
    for (int a = 0; is_thermal(cell.region) && a < node_count(cell.type); ++a)
      around[cell.nodes[a]] |= is_winding(cell.region) ? 1 : 2;
  }
  for (std::size_t n = 0; n < nodes; ++n) {
    if (topology.ring[n] < 0) continue;
    in_any[topology.ring[n]] |= around[n];
    in_all[topology.ring[n]] &= around[n];
  }
  std::vector<bool> mixed(nodes);
  for (std::size_t n = 0; n < nodes; ++n)
    mixed[n] = topology.ring[n] >= 0 && in_any[topology.ring[n]] != in_all[topology.ring[n]];
  for_sides(topology, [&](int, const Topology::Cell& cell, int side) {
    if (!cell.sides[side].soldered) return;
    for (const int a : cell_shape(cell.type).sides[side]) mixed[cell.nodes[a]] = true;
  });
  return mixed;
}

}  // namespace

MagneticNumbering number_magnetic(const Topology& topology, const AirTopology& air,
                                  const BreaksSymmetry& breaks_symmetry) {
  const int nodes = static_cast<int>(topology.mesh.points.size()), edges = static_cast<int>(topology.edges.size());
  std::vector<bool> irregular = on_mixed_rings(topology), has_potential = air.has_node;
  for (int c = 0; c < static_cast<int>(topology.cells.size()); ++c) {
    const Topology::Cell& cell = topology.cells[c];
    if (!is_winding(cell.region) || !breaks_symmetry(c)) continue;
    for (int a = 0; a < node_count(cell.type); ++a) irregular[cell.nodes[a]] = true;
  }
  for (const int node : air.pinned_nodes) has_potential[node] = false;

  MagneticNumbering numbering;
  Registry registry(numbering);
  const std::vector<int>&ring = topology.ring, &plane = topology.plane;
  UnknownsOf of{std::vector<int>(nodes, -1), std::vector<int>(edges, -1)};
  numbering.air_parts = air.parts;
  numbering.free_cuts = air.free_cuts;
  numbering.port_amperes = air.port_amperes;
  for (; numbering.ports < air.ports; ++numbering.ports) of.cut.push_back(term_of_port(numbering.ports));
  for (int cut = 0; cut < air.free_cuts; ++cut) of.cut.push_back(registry.add_single({-1, cut}));
  for (int n = 0; n < nodes; ++n) {
    if (!has_potential[n]) continue;
    of.node[n] = plane[n] < 0 || topology.on_seam(n)
                     ? registry.add_single({n, -1})
                     : registry.add_to_ring({n, -1}, {ring[n], -1}, plane[n], false, irregular[n]);
  }
  for (int e = 0; e < edges; ++e) {
    if (air.has_edge[e]) continue;
    const auto [a, b] = topology.edges[e];
    const bool azimuthal = ring[a] == ring[b] && plane[b] == plane[a] + 1 && plane[a] < topology.seam_start();
    const bool repeats = plane[a] >= 0 && (azimuthal || (plane[a] == plane[b] && !topology.on_seam(a)));
    of.edge[e] =
        repeats ? registry.add_to_ring({a, b}, {ring[a], ring[b]}, plane[a], azimuthal, irregular[a] && irregular[b])
                : registry.add_single({a, b});
  }
  for (const Topology::Cell& cell : topology.cells) {
    add_terms(topology, cell, air, of, numbering.terms.items);
    numbering.terms.close();
  }
  return numbering;
}

ThermalNumbering number_thermal(const Topology& topology, bool fixed_lead_ends) {
  const int cells = static_cast<int>(topology.cells.size());
  const auto for_thermal_sides = [&](const auto& visit) {
    for_sides(topology, [&](int c, const Topology::Cell& cell, int side) {
      if (is_thermal(cell.region)) visit(c, cell, side);
    });
  };
  DisjointSets corners(cells * max_nodes);
  for_thermal_sides([&](int c, const Topology::Cell& cell, int side) {
    const int across = cell.neighbours[side];
    if (across < c || !is_thermal(topology.cells[across].region)) return;
    const Topology::Cell& other = topology.cells[across];
    if (cell.sides[side].is(SideKind::any_contact) ||
        other.sides[topology.facing_side(c, side)].is(SideKind::any_contact))
      return;
    for (const int a : cell_shape(cell.type).sides[side]) {
      corners.join(c * max_nodes + a, across * max_nodes + corner_of(other, cell.nodes[a]));
    }
  });

  constexpr int unnumbered = -2;
  std::vector<int> of_group(cells * max_nodes, unnumbered);
  for_thermal_sides([&](int c, const Topology::Cell& cell, int side) {
    if (!fixed_lead_ends || !cell.sides[side].is(SideKind::lead_end)) return;
    for (const int a : cell_shape(cell.type).sides[side]) of_group[corners.find(c * max_nodes + a)] = prescribed;
  });

  // The two sides of a contact are told apart by the least ring of cells that each one touches.
  const std::vector<int> cell_ring = cell_rings(topology);
  std::vector<int> least_ring(cells * max_nodes, cells);
  for (int corner = 0; corner < cells * max_nodes; ++corner) {
    int& least = least_ring[corners.find(corner)];
    least = std::min(least, cell_ring[corner / max_nodes]);
  }

  const std::vector<bool> irregular = on_mixed_rings(topology);
  ThermalNumbering numbering;
  Registry registry(numbering);
  numbering.of_cell.resize(cells);
  for (int c = 0; c < cells; ++c) {
    const Topology::Cell& cell = topology.cells[c];
    numbering.of_cell[c].fill(prescribed);
    for (int a = 0; is_thermal(cell.region) && a < node_count(cell.type); ++a) {
      const int group = corners.find(c * max_nodes + a), node = cell.nodes[a], plane = topology.plane[node];
      if (of_group[group] == unnumbered) {
        of_group[group] = plane < 0 || topology.on_seam(node)
                              ? registry.add_single({node, c})
                              : registry.add_to_ring({node, c}, {topology.ring[node], least_ring[group]}, plane, false,
                                                     irregular[node]);
      }
      numbering.of_cell[c][a] = of_group[group];
    }
  }
  return numbering;
}

std::vector<int> cell_rings(const Topology& topology) {
  std::vector<int> result(topology.cells.size());
  std::iota(result.begin(), result.end(), 0);
  if (topology.sectors == 0) return result;
  std::map<std::vector<int>, int> known;
  std::vector<int> key, before;
  for (std::size_t c = 0; c < result.size(); ++c) {
    std::swap(key, before);
    const Topology::Cell& cell = topology.cells[c];
    key.clear();
    for (int a = 0; a < node_count(cell.type); ++a) key.push_back(topology.ring[cell.nodes[a]]);
    std::sort(key.begin(), key.end());
    key.erase(std::unique(key.begin(), key.end()), key.end());
    result[c] = key == before ? result[c - 1] : known.try_emplace(key, static_cast<int>(known.size())).first->second;
  }
  return result;
}

}  // namespace volute
