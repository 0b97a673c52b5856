#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "discretization/mesh/topology.hpp"

namespace volute {

/// What is known beforehand of the current through each side. It is zero unless it is free or fed.
struct SideCurrents {
  /// By cell, one bit for each side that any current may cross: between conductors that nothing insulates, and at
  /// ports on the outer boundary.
  std::vector<std::uint8_t> free;

  /// A port inside the air takes the source current evenly over its area, from thin wires that run the shortest way
  /// through the air. These are the shares of it that leave a (cell, side).
  std::map<std::pair<int, int>, int> fed;
  int shares = 1;  ///< In the whole source current
};

/// Throws MeshError if no wire can reach a port.
SideCurrents known_side_currents(const Topology& topology);

}  // namespace volute
