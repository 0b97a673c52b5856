#pragma once

#include "discretization/core/collectives.hpp"
#include "discretization/mesh/mesh_part.hpp"
#include "discretization/transfer/transfer.hpp"

namespace volute {

/// Some conductors of a swept mesh, with what they hold.
struct CellValues {
  Mesh mesh;
  std::vector<SideFlows> flows;
  std::vector<AtNodes> density;
};

/// Gives each rank the rings of old cells that overlap its part of a new mesh, `to`. It passes its part of the old one,
/// with the values by cell. Collective.
CellValues fetch_overlapping(const Mesh& mesh, const PartIds& ids, const std::vector<SideFlows>& flows,
                             const std::vector<AtNodes>& density, const SweptCells& to, const SweepPath& path,
                             const Collectives& ranks);

}  // namespace volute
