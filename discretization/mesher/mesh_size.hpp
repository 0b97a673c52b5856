#pragma once

#include "discretization/mesher/magnet_plan.hpp"

// How large a plan's mesh will be, found in milliseconds and without Gmsh. The conductors are counted, and the air is
// estimated from the sizes that its cells will be given.
namespace volute {

struct MeshSize {
  double cells{};
  double magnetic_unknowns{}, thermal_unknowns{};
  int sectors{};  ///< 0 unless the air is swept too
};

/// Of mesh_magnet.
MeshSize swept_mesh_size(const MagnetPlan& plan);

/// Of with_tetrahedral_air.
MeshSize tetrahedral_mesh_size(const MagnetPlan& plan);

}  // namespace volute
