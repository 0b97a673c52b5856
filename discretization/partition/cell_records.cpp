#include "discretization/partition/cell_records.hpp"

#include <algorithm>

#include "discretization/elements/reference_cell.hpp"

namespace volute {

CellRecord cell_record(const Topology& topology, int index) {
  const Topology::Cell& cell = topology.cells[index];
  CellRecord record{topology.geometry(index),
                    index,
                    cell.type,
                    cell.region,
                    topology.sectors > 0,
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

void check_cells(const Topology& topology) {
  for (int c = 0; c < static_cast<int>(topology.cells.size()); ++c) {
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
  }
}

}  // namespace volute
