#include "discretization/partition/cell_records.hpp"

#include <algorithm>
#include <numeric>

#include "discretization/core/host_threads.hpp"
#include "discretization/elements/reference_cell.hpp"

namespace volute {

CellRecord cell_record(const Topology& topology, int index) {
  const Topology::Cell& cell = topology.cells[index];
  CellRecord record{topology.geometry(index),
                    index,
                    cell.type,
                    cell.region,
                    topology.sectors > 0,
                    topology.roles.blocks[cell.block].fitting,
                    cell.pancake,
                    topology.roles.blocks[cell.block].part};
  for (int a = 0; a < node_count(cell.type); ++a) {
    if (topology.on_seam(cell.nodes[a])) record.regular = false;
  }
  return record;
}

ConductorRecord conductor_record(const Topology& topology, int index) {
  ConductorRecord record{topology.layers(index)};
  std::copy_n(topology.cells[index].sides.begin(), max_sides, record.sides);
  return record;
}

std::vector<double> sector_sizes(const Topology& topology) {
  const int count = topology.sectors > 0 ? std::max(topology.seam_start(), 0) + 1 : 0;
  std::vector<double> sizes(count);
  for (int c = 0; topology.sectors > 0 && c < static_cast<int>(topology.cells.size()); ++c) {
    const Topology::Cell& cell = topology.cells[c];
    if (cell.type != CellType::hexahedron || !is_winding(cell.region)) continue;
    const auto [first, last] = std::minmax_element(cell.nodes, cell.nodes + max_nodes,
                                                   [&](int a, int b) { return topology.plane[a] < topology.plane[b]; });
    const int sector = topology.plane[*first];
    if (sector < 0 || sector + 1 >= count || topology.plane[*last] != sector + 1 || sizes[sector] > 0) continue;
    const CellLayers layers = topology.layers(c);
    sizes[sector] = layers.angle[last - cell.nodes] - layers.angle[first - cell.nodes];
  }
  if (!sizes.empty()) sizes.back() = 1 - std::accumulate(sizes.begin(), sizes.end(), 0.0);
  if (!std::all_of(sizes.begin(), sizes.end(), [](double size) { return size > 0; })) sizes.assign(count, 1.0 / count);
  return sizes;
}

void check_cells(const Topology& topology) {
  for_indices_on_host(static_cast<int>(topology.cells.size()), [&](int c) {
    const CellRecord cell = cell_record(topology, c);
    const ConductorRecord conductor = conductor_record(topology, c);
    const ReferenceCell& reference = reference_cell(cell.type);
    for (int q = 0; q < reference.points; ++q) {
      if (!(determinant(reference.jacobian(q, cell)) > 0)) {
        throw MeshError(topology.describe(c) + " is inverted or flat. Its first node is at " +
                        describe_place(topology.mesh.points[topology.cells[c].nodes[0]]));
      }
      if (is_winding(cell.region) && !(norm(reference.gradient_of(q, conductor.layer)) > 1e-6)) {
        throw MeshError("the layer coordinate does not vary across " + topology.describe(c));
      }
    }
  });
}

}  // namespace volute
