#pragma once

#include "discretization/core/collectives.hpp"
#include "discretization/mesh/mesh_part.hpp"
#include "discretization/partition/numbering.hpp"

namespace volute {

/// A rank's own cells, and their unknowns with the indices that all ranks agree on. The numberings are of its part of
/// the mesh, and have their owners. Collective.
Subdomain subdomain_of(const Topology& topology, const PartIds& ids, const MagneticNumbering& magnetic,
                       const ThermalNumbering& thermal, std::vector<double> sectors, const Collectives& ranks);

}  // namespace volute
