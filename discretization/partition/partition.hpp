#pragma once

#include <vector>

#include "discretization/mesh/mesh_part.hpp"
#include "discretization/mesher/cross_section.hpp"
#include "discretization/partition/numbering.hpp"

// Shares cells and unknowns out among ranks, keeping rings whole.
namespace volute {

std::vector<int> ranks_of_patches(const CrossSection& section, int sectors, int ranks);
std::vector<int> ranks_of_cells(const Topology& topology, int ranks);

/// Gives each ring, and each unknown in none, to the least rank whose cells have it; the root has the cuts. A part's
/// ghost cells show that for all that its own cells have. It also puts the keys in terms of the whole mesh.
void assign_owners(const PartIds& ids, MagneticNumbering& magnetic, ThermalNumbering& thermal);

}  // namespace volute
