#include "discretization/transfer/overlaps.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace volute {
namespace {

using Span = std::array<double, 2>;

struct SentCell {
  CellType type;
  std::array<int, max_nodes> nodes;  ///< In the whole mesh
  SideFlows flows;
  AtNodes density;
};

struct SentNode {
  int id, ring, plane;
  Point point;
};

/// By rank, the old patches of this one that its new conductors touch.
std::vector<std::set<int>> wanted_patches(const SweptCells& from, const PartIds& ids, const SweptCells& to,
                                          const Collectives& ranks) {
  struct Box {
    int rank;
    Span radial, axial;
  };
  std::vector<Box> boxes;
  for (const SweptCells::Patch& patch : to.patches) {
    if (!patch.is_air) boxes.push_back({ranks.rank(), patch.span(SweptCells::radial), patch.span(SweptCells::axial)});
  }
  const auto overlap = [](Span a, Span b) { return a[0] < b[1] && b[0] < a[1]; };
  std::vector<std::set<int>> wanted(ranks.size());
  for (const Box& box : ranks.concatenate(boxes)) {
    for (const int index : from.patches_between(box.axial[0], box.axial[1])) {
      const SweptCells::Patch& patch = from.patches[index];
      if (!patch.is_air && ids.ranks[patch.cells[0][0]] == ranks.rank() &&
          overlap(patch.span(SweptCells::radial), box.radial) && overlap(patch.span(SweptCells::axial), box.axial))
        wanted[box.rank].insert(index);
    }
  }
  return wanted;
}

CellValues assemble(const std::vector<SentCell>& cells, std::vector<SentNode> nodes) {
  CellValues result;
  std::sort(nodes.begin(), nodes.end(), [](const SentNode& a, const SentNode& b) { return a.id < b.id; });
  std::vector<int> ids;
  std::vector<double>&rings = result.mesh.nodal_fields[nodal_field::ring],
  &planes = result.mesh.nodal_fields[nodal_field::plane];
  for (const SentNode& node : nodes) {
    if (!ids.empty() && ids.back() == node.id) continue;
    ids.push_back(node.id);
    rings.push_back(node.ring);
    planes.push_back(node.plane);
    result.mesh.points.push_back(node.point);
  }
  for (const CellType type : {CellType::hexahedron, CellType::wedge}) {
    Block& block = result.mesh.blocks.emplace_back(Block{block_name({Region::terminal}, type), type, {}});
    for (const SentCell& cell : cells) {
      if (cell.type != type) continue;
      for (int a = 0; a < node_count(type); ++a) block.nodes.push_back(place_in(ids, cell.nodes[a]));
      result.flows.push_back(cell.flows);
      result.density.push_back(cell.density);
    }
  }
  return result;
}

}  // namespace

CellValues fetch_overlapping(const Mesh& mesh, const PartIds& ids, const std::vector<SideFlows>& flows,
                             const std::vector<AtNodes>& density, const SweptCells& to, const SweepPath& path,
                             const Collectives& ranks) {
  const SweptCells from(mesh, path);
  Groups<SentCell> cells;
  Groups<SentNode> nodes;
  std::vector<int> last_sent_to(mesh.points.size(), -1);
  const auto send = [&](int c) {
    SentCell& cell = cells.items.emplace_back(SentCell{from.cells[c].type, {}, flows[c], density[c]});
    for (int a = 0; a < node_count(cell.type); ++a) {
      const int node = from.cells[c].nodes[a];
      cell.nodes[a] = ids.nodes[node];
      if (std::exchange(last_sent_to[node], nodes.size()) != nodes.size())
        nodes.items.push_back({ids.nodes[node], from.ring_of[node], from.plane_of[node], mesh.points[node]});
    }
  };
  for (const std::set<int>& patches : wanted_patches(from, ids, to, ranks)) {
    for (const int patch : patches) {
      for (const auto [first, second] : from.patches[patch].cells) {
        send(first);
        if (second >= 0) send(second);
      }
    }
    cells.close();
    nodes.close();
  }
  const std::vector<SentCell> arrived = ranks.exchange(cells).items;
  return assemble(arrived, ranks.exchange(nodes).items);
}

}  // namespace volute
