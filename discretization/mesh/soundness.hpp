#pragma once

#include <string>
#include <vector>

#include "discretization/core/vec3.hpp"
#include "discretization/mesh/topology.hpp"

// The shape of a mesh that another program made.
namespace volute {

/// Lists left-handed cells the other way round, with a note, in each block where they are a quarter or more: its
/// writer kept no handedness, or it is a mirror image. Where they are few, they are faults, and are left.
void turn_right_handed(Mesh& mesh, std::vector<std::string>& notes);

/// Throws MeshError unless the cells fill one piece of space, face to face, with no hole, crack or overlap.
void check_conforming(const Topology& topology);

/// Of unit length, and away from the side's own cell.
Vec3 outward_normal(const Topology& topology, Side at);

struct CellQuality {
  int cell{};
  /// The least scaled Jacobian at its corners: 1 for a brick or a regular cell, and 0 for a flat one.
  double value{};
};

CellQuality worst_cell(const Topology& topology);

}  // namespace volute
