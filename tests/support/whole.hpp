#pragma once

#include "discretization/partition/cell_records.hpp"
#include "discretization/partition/partition.hpp"
#include "discretization/partition/subdomains.hpp"

namespace volute::test {

/// With nothing that breaks the symmetry.
inline MagneticNumbering round_numbering(const Topology& topology, const AirTopology& air) {
  return number_magnetic(topology, air, [](int) { return false; });
}

inline MagneticNumbering round_numbering(const Topology& topology) {
  return round_numbering(topology, analyse_air(topology));
}

/// Of a mesh that one rank has to itself.
inline Subdomain whole_subdomain(const Topology& topology, MagneticNumbering magnetic, ThermalNumbering thermal) {
  const PartIds ids(topology.mesh);
  assign_owners(ids, magnetic, thermal);
  return subdomain_of(topology, ids, magnetic, thermal, sector_sizes(topology), OneRank());
}

}  // namespace volute::test
