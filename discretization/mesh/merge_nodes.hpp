#pragma once

#include "discretization/mesh/mesh.hpp"

namespace volute {

/// Makes one node of those within a distance of each other; the first gives its place and its fields' values. Returns
/// how many nodes are gone. Throws MeshError if that would collapse a cell's edge.
int merge_nodes(Mesh& mesh, double distance);

}  // namespace volute
