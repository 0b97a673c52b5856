#pragma once

#include "discretization/mesh/cut.hpp"
#include "discretization/mesher/sweep.hpp"

// Cuts are a matter of the whole mesh. But a swept mesh collapses onto its skeleton, which has only a few sectors. A
// cut there, taken back along that map, is a cut of the mesh. So each rank finds those of its part from a list that is
// as small as the cross-section, and they do not depend on the ranks.
namespace volute {

struct SkeletonCuts {
  /// Along an edge of the skeleton, from its lesser node.
  struct Crossing {
    std::array<int, 2> nodes;
    CutCrossing cut;
  };

  int ports{}, free_cuts{};
  std::vector<int> pinned_nodes;
  std::vector<Crossing> crossings;  ///< In the order of their nodes
};

/// `topology` is the skeleton's.
SkeletonCuts cuts_of(const Topology& topology);

/// Of a part of the swept mesh.
AirTopology air_of_part(const Topology& topology, const PartIds& ids, const SweptMesh& swept, const SweptMesh& skeleton,
                        const SkeletonCuts& cuts);

}  // namespace volute
