#include "discretization/partition/skeleton_cuts.hpp"

#include <algorithm>

namespace volute {
namespace {

bool is_before(const SkeletonCuts::Crossing& a, const SkeletonCuts::Crossing& b) { return a.nodes < b.nodes; }

}  // namespace

SkeletonCuts cuts_of(const Topology& topology) {
  const AirTopology air = analyse_air(topology);
  SkeletonCuts cuts{air.ports, air.free_cuts, air.pinned_nodes, {}};
  for (int edge = 0; edge < air.crossings.size(); ++edge) {
    const auto [tail, head] = topology.edges[edge];
    for (const auto [cut, times] : air.crossings[edge])
      cuts.crossings.push_back({{std::min(tail, head), std::max(tail, head)}, {cut, tail < head ? times : -times}});
  }
  std::stable_sort(cuts.crossings.begin(), cuts.crossings.end(), is_before);
  return cuts;
}

AirTopology air_of_part(const Topology& topology, const PartIds& ids, const SweptMesh& swept, const SweptMesh& skeleton,
                        const SkeletonCuts& cuts) {
  AirTopology air = air_without_cuts(topology);
  air.parts = static_cast<int>(cuts.pinned_nodes.size());
  air.ports = cuts.ports;
  air.free_cuts = cuts.free_cuts;
  for (const int pinned : cuts.pinned_nodes) {
    const int node = swept.from_skeleton(skeleton, pinned);
    if (std::binary_search(ids.nodes.begin(), ids.nodes.end(), node))
      air.pinned_nodes.push_back(place_in(ids.nodes, node));
  }
  std::vector<int> image = ids.nodes;
  for (int& node : image) node = swept.to_skeleton(skeleton, node);
  for (const auto [tail, head] : topology.edges) {
    const int from = image[tail], to = image[head];
    const SkeletonCuts::Crossing edge{{std::min(from, to), std::max(from, to)}, {}};
    const auto [first, last] = std::equal_range(cuts.crossings.begin(), cuts.crossings.end(), edge, is_before);
    for (auto each = first; each != last; ++each)
      air.crossings.items.push_back({each->cut.cut, from < to ? each->cut.times : -each->cut.times});
    air.crossings.close();
  }
  return air;
}

}  // namespace volute
