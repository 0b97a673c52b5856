#pragma once

#include <cstdint>
#include <vector>

#include "discretization/mesh/topology.hpp"

namespace volute {

/// For each cell, one bit for each side that current may cross: between conductors that nothing insulates, at ports,
/// and along the ideal wire that joins ports inside the air.
std::vector<std::uint8_t> open_sides(const Topology& topology);

}  // namespace volute
