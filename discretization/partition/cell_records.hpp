#pragma once

#include "discretization/fem/subdomain.hpp"
#include "discretization/mesh/topology.hpp"

namespace volute {

CellRecord cell_record(const Topology& topology, int index);

/// All but the temperatures.
ConductorRecord conductor_record(const Topology& topology, int index);

/// Of a swept mesh [turn]. They are taken as equal if no winding shows them.
std::vector<double> sector_sizes(const Topology& topology);

/// Throws MeshError for an inverted cell, or a winding cell without a layer coordinate that varies across it.
void check_cells(const Topology& topology);

}  // namespace volute
