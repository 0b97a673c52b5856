#pragma once

#include <map>
#include <vector>

#include "discretization/fem/subdomain.hpp"
#include "discretization/partition/numbering.hpp"

namespace volute {

/// Heat's way between a winding and a plate or an overband, whose nodes do not match. In each plane, every node stands
/// for the stretch of its surface that is nearest to it, and two nodes are linked as far as their stretches overlap.
class Bonds {
 public:
  /// Refers to both.
  Bonds(const Topology& topology, const ThermalNumbering& thermal);

  /// Those of a winding cell's bonded sides. Throws MeshError if the other surface is missing.
  void add_links(const CellRecord& record, std::vector<ContactLink>& links) const;

 private:
  /// A fitting's nodes in one plane.
  struct Line {
    Vec3 direction;
    std::vector<double> borders;  ///< Between their stretches, along that direction
    std::vector<int> unknowns;
  };

  const Topology& topology_;
  const ThermalNumbering& thermal_;
  std::map<std::pair<int, int>, Line> lines_;  ///< By bond and plane
};

/// By bond, the nodes of its fitting's surface. A rank that has the other surface needs the cells around these.
std::map<int, std::vector<int>> bonded_nodes(const Topology& topology);

}  // namespace volute
