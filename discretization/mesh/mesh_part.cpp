#include "discretization/mesh/mesh_part.hpp"

#include <algorithm>
#include <numeric>

namespace volute {

PartIds::PartIds(const Mesh& whole) : nodes(whole.points.size()), cells(whole.cell_count()), ranks(cells.size()) {
  std::iota(nodes.begin(), nodes.end(), 0);
  std::iota(cells.begin(), cells.end(), 0);
}

int place_in(const std::vector<int>& sorted, int value) {
  return static_cast<int>(std::lower_bound(sorted.begin(), sorted.end(), value) - sorted.begin());
}

MeshPart part_of(const Mesh& whole, const std::vector<int>& cells, const std::vector<int>& ranks_of_all) {
  MeshPart part;
  auto& [mesh, ids] = part;
  ids.cells = cells;
  auto cell = cells.begin();
  int first = 0;
  for (const Block& block : whole.blocks) {
    std::vector<int>& nodes = mesh.blocks.emplace_back(Block{block.name, block.type, {}}).nodes;
    for (const int width = node_count(block.type); cell != cells.end() && *cell < first + block.size(); ++cell) {
      const auto corners = block.nodes.begin() + (*cell - first) * width;
      nodes.insert(nodes.end(), corners, corners + width);
      ids.ranks.push_back(ranks_of_all[*cell]);
    }
    ids.nodes.insert(ids.nodes.end(), nodes.begin(), nodes.end());
    first += block.size();
  }
  std::sort(ids.nodes.begin(), ids.nodes.end());
  ids.nodes.erase(std::unique(ids.nodes.begin(), ids.nodes.end()), ids.nodes.end());
  for (Block& block : mesh.blocks) {
    for (int& node : block.nodes) node = place_in(ids.nodes, node);
  }
  for (const int node : ids.nodes) mesh.points.push_back(whole.points[node]);
  for (const auto& [name, values] : whole.nodal_fields) {
    std::vector<double>& own = mesh.nodal_fields[name];
    for (const int node : ids.nodes) own.push_back(values[node]);
  }
  for (const auto& [name, sides] : whole.side_sets) {
    std::vector<Side>& own = mesh.side_sets[name];
    for (const Side side : sides) {
      if (std::binary_search(cells.begin(), cells.end(), side.cell))
        own.push_back({place_in(cells, side.cell), side.side});
    }
  }
  return part;
}

}  // namespace volute
