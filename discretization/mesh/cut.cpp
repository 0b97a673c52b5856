// A curl-free field that vanishes on a spanning tree is fixed, face by face, by its values on a few seed edges.
#include "discretization/mesh/cut.hpp"

#include <algorithm>
#include <cmath>

namespace volute {
namespace {

struct SignedEdge {
  int edge, sign;
};

template <class Add>
void for_side_edges(const Topology& topology, const Topology::Cell& cell, int side, const Add& add) {
  const CellShape& shape = cell_shape(cell.type);
  for (int e = 0; e < static_cast<int>(shape.edges.size()); ++e) {
    const int along = shape.incidence[side][e];
    if (along != 0) add(SignedEdge{cell.edges[e], along * topology.edge_sign(cell, e)});
  }
}

Groups<SignedEdge> air_faces(const Topology& topology) {
  Groups<SignedEdge> faces;
  for (int c = 0; c < static_cast<int>(topology.cells.size()); ++c) {
    const Topology::Cell& cell = topology.cells[c];
    if (conducts(cell.region)) continue;
    for (int side = 0; side < side_count(cell.type); ++side) {
      const int across = cell.neighbours[side];
      if (across > c && !conducts(topology.cells[across].region)) continue;
      for_side_edges(topology, cell, side, [&](SignedEdge edge) { faces.items.push_back(edge); });
      faces.close();
    }
  }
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

Elimination eliminate(const Groups<SignedEdge>& faces, const std::vector<bool>& has_edge,
                      const std::vector<int>& tree) {
  const int edges = static_cast<int>(has_edge.size());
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
    if (known[seed] || !has_edge[seed]) continue;
    result.seeds.push_back(seed);
    fix(seed);
  }
  return result;
}

int circulation(const Groups<SignedEdge>::Range& face, const std::vector<int>& field) {
  int sum = 0;
  for (const SignedEdge& edge : face) sum += edge.sign * field[edge.edge];
  return sum;
}

/// Combines the fields, by Euclid's algorithm, so that all but one have no curl on the face, and drops that one.
void impose_no_curl(const Groups<SignedEdge>::Range& face, std::vector<std::vector<int>>& fields) {
  std::vector<int>* pivot = nullptr;
  for (std::vector<int>& field : fields) {
    if (circulation(face, field) == 0) continue;
    if (pivot == nullptr) {
      pivot = &field;
      continue;
    }
    while (const int curl = circulation(face, field)) {
      const int quotient = circulation(face, *pivot) / curl;
      for (std::size_t e = 0; e < field.size(); ++e) (*pivot)[e] -= quotient * field[e];
      pivot->swap(field);
    }
  }
  if (pivot != nullptr) fields.erase(fields.begin() + (pivot - fields.data()));
}

int inlet_current(const Topology& topology, const std::vector<int>& field) {
  int outward = 0;
  for (const Topology::Cell& cell : topology.cells) {
    for (int side = 0; side < side_count(cell.type); ++side) {
      if ((cell.tags[side] & side_tag::inlet) == 0) continue;
      for_side_edges(topology, cell, side, [&](SignedEdge edge) { outward += edge.sign * field[edge.edge]; });
    }
  }
  return -outward;
}

}  // namespace

AirTopology analyse_air(const Topology& topology) {
  AirTopology air;
  air.has_node.resize(topology.mesh.points.size());
  air.has_edge.resize(topology.edges.size());
  const Groups<SignedEdge> faces = air_faces(topology);
  for (const SignedEdge& edge : faces.items) {
    air.has_edge[edge.edge] = true;
    for (const int node : topology.edges[edge.edge]) air.has_node[node] = true;
  }
  const Elimination elimination = eliminate(faces, air.has_edge, spanning_forest(topology, air));

  std::vector<std::vector<int>> cuts;
  for (const int seed : elimination.seeds) {
    std::vector<int>& field = cuts.emplace_back(topology.edges.size());
    field[seed] = 1;
    for (const auto& [face, fixed] : elimination.steps)
      field[fixed.edge] = -fixed.sign * circulation(faces[face], field);
  }
  for (int f = 0; f < faces.size(); ++f) impose_no_curl(faces[f], cuts);
  if (cuts.size() != 1) {
    throw MeshError("the air has " + std::to_string(cuts.size()) +
                    " loops around conductors. It needs exactly one, around the path from inlet to outlet");
  }
  air.cut = std::move(cuts.front());
  const int current = inlet_current(topology, air.cut);
  if (std::abs(current) != 1) throw MeshError("side set \"inlet\" must be the whole end of one lead");
  for (int& value : air.cut) value *= current;
  return air;
}

}  // namespace volute
