// A curl-free field that vanishes on a spanning tree is fixed, face by face, by its values on a few seed edges.
#include "discretization/mesh/cut.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "discretization/mesh/integer_basis.hpp"
#include "discretization/mesh/side_currents.hpp"
#include "discretization/mesh/tap_wires.hpp"

namespace volute {
namespace {

struct SignedEdge {
  int edge, sign;
};

/// Those whose current is known. A face that a wire crosses has one more edge, after the mesh's last, that stands for
/// that wire's current; with it, every face's circulation must be zero.
Groups<SignedEdge> closed_faces(const Topology& topology, const SideCurrents& currents,
                                const std::vector<Wire>& wires = {}) {
  Groups<SignedEdge> faces;
  for_sides(topology, [&](int c, const Topology::Cell& cell, int side) {
    if (cell.neighbours[side] > c || ((currents.free[c] >> side) & 1) != 0) return;
    for_side_edges(topology, cell, side, [&](int edge, int sign) { faces.items.push_back({edge, sign}); });
    for (std::size_t w = 0; w < wires.size(); ++w) {
      const auto fed = wires[w].find({c, side});
      if (fed != wires[w].end()) faces.items.push_back({static_cast<int>(topology.edges.size() + w), -fed->second});
    }
    faces.close();
  });
  return faces;
}

/// Breadth first, which leaves few false seeds. Each part is rooted on the seam, where it has one.
std::vector<int> spanning_forest(const Topology& topology, AirTopology& air) {
  const int nodes = static_cast<int>(air.has_node.size());
  const Groups<int> edges_at = group_by<int>(nodes, [&](const auto& add) {
    for (int e = 0; e < static_cast<int>(topology.edges.size()); ++e) {
      if (!air.has_edge[e]) continue;
      for (const int node : topology.edges[e]) add(node, e);
    }
  });
  std::vector<int> tree, queue;
  std::vector<bool> reached(nodes);
  for (int attempt = 0; attempt < 2 * nodes; ++attempt) {
    const int root = attempt % nodes;
    if (reached[root] || !air.has_node[root] || (attempt < nodes && !topology.on_seam(root))) continue;
    air.pinned_nodes.push_back(root);
    reached[root] = true;
    queue.assign(1, root);
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const int node = queue[next];
      for (const int e : edges_at[node]) {
        const int other = topology.edges[e][0] + topology.edges[e][1] - node;
        if (reached[other]) continue;
        reached[other] = true;
        tree.push_back(e);
        queue.push_back(other);
      }
    }
  }
  return tree;
}

/// The order in which faces fix edges, and the seeds that no face fixes.
struct Elimination {
  struct Step {
    int face;
    SignedEdge fixed;
  };
  std::vector<Step> steps;
  std::vector<int> seeds;
};

Elimination eliminate(const Groups<SignedEdge>& faces, const std::vector<bool>& has_edge, const std::vector<int>& tree,
                      int wires) {
  const int edges = static_cast<int>(has_edge.size()) + wires;
  const Groups<int> faces_at = group_by<int>(edges, [&](const auto& add) {
    for (int f = 0; f < faces.size(); ++f) {
      for (const SignedEdge& edge : faces[f]) add(edge.edge, f);
    }
  });
  std::vector<int> open(faces.size()), ready;
  for (int f = 0; f < faces.size(); ++f) open[f] = faces[f].size();
  std::vector<bool> known(edges);
  const auto fix = [&](int edge) {
    known[edge] = true;
    for (const int f : faces_at[edge]) {
      if (--open[f] == 1) ready.push_back(f);
    }
  };
  for (const int edge : tree) fix(edge);

  Elimination result;
  for (int wire = edges - wires; wire < edges; ++wire) {
    if (faces_at[wire].size() > 0) fix(result.seeds.emplace_back(wire));
  }
  std::size_t next = 0;
  for (int seed = 0; seed < edges; ++seed) {
    for (; next < ready.size(); ++next) {
      const int f = ready[next];
      for (const SignedEdge& edge : faces[f]) {
        if (known[edge.edge]) continue;
        result.steps.push_back({f, edge});
        fix(edge.edge);
      }
    }
    if (known[seed] || seed >= edges - wires || !has_edge[seed]) continue;
    result.seeds.push_back(seed);
    fix(seed);
  }
  return result;
}

/// Each edge's circulation, in terms of those along the seeds. Most edges have none.
class SeedFields {
 public:
  SeedFields(const Groups<SignedEdge>& faces, const Elimination& elimination, int edges) : row_(edges) {
    values_.close();
    for (int seed = 0; seed < static_cast<int>(elimination.seeds.size()); ++seed)
      set(elimination.seeds[seed], 1, {{seed, 1}});
    for (const auto& [face, fixed] : elimination.steps) set(fixed.edge, -fixed.sign, circulation(faces[face]));
  }

  [[nodiscard]] Groups<CutCrossing>::Range along(int edge) const { return values_[row_[edge]]; }

  void add_along(SparseIntegers& sum, long factor, int edge) const {
    for (const auto [seed, times] : along(edge)) add_entry(sum, seed, factor * times);
  }

  [[nodiscard]] SparseIntegers circulation(const Groups<SignedEdge>::Range& face) const {
    SparseIntegers sum;
    for (const SignedEdge& edge : face) add_along(sum, edge.sign, edge.edge);
    return sum;
  }

  /// Adds a multiple of the current that leaves a cell through a side.
  void add_current(SparseIntegers& sum, long factor, const Topology& topology, int cell, int side) const {
    for_side_edges(topology, topology.cells[cell], side,
                   [&](int edge, int sign) { add_along(sum, factor * sign, edge); });
  }

 private:
  void set(int edge, int factor, const SparseIntegers& field) {
    if (field.empty()) return;
    row_[edge] = values_.size();
    for (const auto& [seed, times] : field) values_.items.push_back({seed, factor * static_cast<int>(times)});
    values_.close();
  }

  std::vector<int> row_;
  Groups<CutCrossing> values_;
};

/// An insulated bundle is a ring, and the current around it must be its turns times the current through it. That holds
/// if none crosses the layers in the seam: the sum of each side's current times its mean layer is zero.
/// Where the seam has several sectors, the sides between them drop out, and its two ends count for those.
void insulate_bundles(const Topology& topology, const SeedFields& fields, IntegerBasis& basis) {
  std::map<std::pair<int, long>, SparseIntegers> leaks;  // By pancake, and the turns up to the bundle's outer face
  for_sides(topology, [&](int c, const Topology::Cell& cell, int side) {
    if (cell.region != Region::bundled || !topology.roles.blocks[cell.block].insulated) return;
    const CellLayers layers = topology.layers(c);
    if (!layers.in_seam) return;
    const std::vector<int>& corners = cell_shape(cell.type).sides[side];
    double beyond = -std::accumulate(layers.layer, layers.layer + max_nodes, 0.0) / 4;  // Twice, from the middle
    for (const int a : corners) beyond += layers.layer[a] / 2;
    long weight = std::lround(layers.strands * beyond);
    const auto is_with_first = [&](int a) { return layers.angle[a] == layers.angle[corners[0]]; };
    if (layers.strands > 1 && std::all_of(corners.begin(), corners.end(), is_with_first))
      weight *= std::abs(std::remainder(layers.layer[corners[0]], 1.0)) < 1e-6 ? layers.strands : 0;
    const long outer = std::lround(std::ceil(*std::max_element(layers.layer, layers.layer + max_nodes) - 1e-6));
    fields.add_current(leaks[{cell.pancake, outer}], weight, topology, c, side);
  });
  for (const auto& leak : leaks) basis.impose(leak.second);
}

long product(const SparseIntegers& a, const SparseIntegers& b) {
  long sum = 0;
  for (const auto& [seed, times] : a) sum += b.count(seed) > 0 ? times * b.at(seed) : 0;
  return sum;
}

/// Takes the ports' cuts out of the basis.
std::vector<SparseIntegers> port_cuts(const Topology& topology, const SeedFields& fields, IntegerBasis& basis,
                                      int shares, Inlets wiring) {
  std::vector<SparseIntegers> inflows;  // By port, what each seed sends in
  for_sides(topology, [&](int c, const Topology::Cell& cell, int side) {
    if (!cell.sides[side].is(SideKind::inlet) && cell.sides[side].surface != Surface::tap) return;
    inflows.resize(std::max<std::size_t>(inflows.size(), cell.sides[side].port + 1));
    fields.add_current(inflows[cell.sides[side].port], -1, topology, c, side);
  });
  if (wiring == Inlets::as_one_port && !inflows.empty()) {
    for (SparseIntegers difference : inflows) {
      add_multiple(difference, -1, inflows[0]);
      basis.impose(difference);
    }
    inflows.resize(1);
  }
  std::vector<SparseIntegers> cuts;
  for (const SparseIntegers& inflow : inflows) {
    const SparseIntegers taken = basis.impose(inflow);
    const long current = product(taken, inflow);
    if (std::labs(current) != shares) {
      throw MeshError(
          "no current can pass from the inlet to the outlet: a conductor must join them, and they must not "
          "touch each other");
    }
    SparseIntegers cut;
    add_multiple(cut, current / shares, taken);
    for (SparseIntegers& earlier : cuts) add_multiple(earlier, -product(earlier, inflow) / shares, cut);
    cuts.push_back(cut);
  }
  return cuts;
}

AirTopology air_of(const Topology& topology, const Groups<SignedEdge>& faces) {
  const int edges = static_cast<int>(topology.edges.size());
  AirTopology air;
  air.has_node.resize(topology.mesh.points.size());
  air.has_edge.resize(edges);
  for (const SignedEdge& edge : faces.items) {
    if (edge.edge >= edges) continue;
    air.has_edge[edge.edge] = true;
    for (const int node : topology.edges[edge.edge]) air.has_node[node] = true;
  }
  return air;
}

}  // namespace

AirTopology air_without_cuts(const Topology& topology) {
  return air_of(topology, closed_faces(topology, known_side_currents(topology)));
}

AirTopology analyse_air(const Topology& topology, Inlets inlets) {
  const int edges = static_cast<int>(topology.edges.size());
  const SideCurrents currents = known_side_currents(topology);
  std::vector<Wire> wires = tap_wires(topology);
  wires.push_back(currents.fed);
  const int wire_count = static_cast<int>(wires.size());
  const Groups<SignedEdge> faces = closed_faces(topology, currents, wires);
  AirTopology air = air_of(topology, faces);
  air.port_amperes = currents.shares;
  const Elimination elimination = eliminate(faces, air.has_edge, spanning_forest(topology, air), wire_count);
  const SeedFields fields(faces, elimination, edges + wire_count);

  // A face that fixed no edge may show that some seeds were not free.
  IntegerBasis basis(static_cast<int>(elimination.seeds.size()));
  for (int f = 0; f < faces.size(); ++f) basis.impose(fields.circulation(faces[f]));
  insulate_bundles(topology, fields, basis);

  std::vector<SparseIntegers> all_cuts = port_cuts(topology, fields, basis, currents.shares, inlets);
  air.parts = static_cast<int>(air.pinned_nodes.size());
  air.ports = static_cast<int>(all_cuts.size());
  std::copy_if(basis.vectors().begin(), basis.vectors().end(), std::back_inserter(all_cuts),
               [](const SparseIntegers& cut) { return !cut.empty(); });
  air.free_cuts = static_cast<int>(all_cuts.size()) - air.ports;
  std::vector<SparseIntegers> cuts_at_seed(elimination.seeds.size());
  for (int cut = 0; cut < static_cast<int>(all_cuts.size()); ++cut) {
    for (const auto& [seed, times] : all_cuts[cut]) cuts_at_seed[seed][cut] = times;
  }
  for (int edge = 0; edge < edges; ++edge) {
    SparseIntegers cuts;
    for (const auto [seed, times] : fields.along(edge)) add_multiple(cuts, times, cuts_at_seed[seed]);
    for (const auto& [cut, times] : cuts) air.crossings.items.push_back({cut, static_cast<int>(times)});
    air.crossings.close();
  }
  return air;
}

}  // namespace volute
