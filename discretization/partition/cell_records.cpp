#include "discretization/partition/cell_records.hpp"

#include <algorithm>

#include "discretization/fem/reference_cell.hpp"

namespace volute {
namespace {

const std::vector<double>& winding_field(const Mesh& mesh, const char* name) {
  const auto field = mesh.nodal_fields.find(name);
  if (field == mesh.nodal_fields.end())
    throw MeshError("a winding needs the nodal field \"" + std::string(name) + "\"");
  return field->second;
}

}  // namespace

CellRecord cell_record(const Topology& topology, int index) {
  const Topology::Cell& cell = topology.cells[index];
  CellRecord record{index, cell.type, cell.region, topology.sectors > 0, {}, cell.pancake};
  std::copy(cell.tags.begin(), cell.tags.end(), record.tags);
  for (int a = 0; a < node_count(cell.type); ++a) {
    const Point& point = topology.mesh.points[cell.nodes[a]];
    record.corners[a] = {point[0], point[1], point[2]};
    if (topology.on_seam(cell.nodes[a])) record.regular = false;
  }
  return record;
}

ConductorRecord conductor_record(const Topology& topology, int index) {
  const Topology::Cell& cell = topology.cells[index];
  ConductorRecord record;
  if (!is_winding(cell.region)) return record;
  const std::vector<double>& layer = winding_field(topology.mesh, nodal_field::layer);
  const std::vector<double>& angle = winding_field(topology.mesh, nodal_field::angle);
  const int nodes = node_count(cell.type);
  double latest = 0;
  for (int a = 0; a < nodes; ++a) latest = std::max(latest, angle[cell.nodes[a]]);
  for (int a = 0; a < nodes; ++a) {
    const double wrap = latest - angle[cell.nodes[a]] > 0.5 ? 1 : 0;
    record.layer[a] = layer[cell.nodes[a]] - wrap;
    record.angle[a] = angle[cell.nodes[a]] + wrap;
  }
  return record;
}

void check_cells(const Topology& topology) {
  for (int c = 0; c < static_cast<int>(topology.cells.size()); ++c) {
    const CellRecord cell = cell_record(topology, c);
    const ConductorRecord conductor = conductor_record(topology, c);
    const ReferenceCell& reference = reference_cell(cell.type);
    for (int q = 0; q < reference.points; ++q) {
      if (!(determinant(reference.jacobian(q, cell.corners)) > 0)) {
        throw MeshError(topology.describe(c) + " is inverted or flat");
      }
      if (is_winding(cell.region) && !(norm(reference.gradient_of(q, conductor.layer)) > 1e-6)) {
        throw MeshError("the nodal field \"layer\" does not vary across " + topology.describe(c));
      }
    }
  }
}

}  // namespace volute
