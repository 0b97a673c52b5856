#pragma once

#include <vector>

#include "discretization/core/vec3.hpp"
#include "discretization/mesh/topology.hpp"
#include "discretization/mesher/magnet_plan.hpp"
#include "io/deck/deck.hpp"

namespace volute {

/// What a mesh's windings hold, by pancake.
struct WindingCounts {
  std::vector<int> turns;
  std::vector<int> effective_turns;  ///< Layers of cells; 0 where the cells do not follow the turns
};

/// At the first Gauss point of the winding's cell `c` [turns/m].
Vec3 layer_gradient(const Topology& topology, int c, const CellLayers& layers);

/// The laws come from the deck, so this throws MeshError unless the windings are of the deck's tape, and have the
/// deck's turns.
WindingCounts survey_windings(const deck::Deck& deck, const Topology& topology);

WindingCounts windings_of(const MagnetPlan& plan);

/// Throws MeshError unless they have room for the deck's defects, heaters and probes.
void check_reaches(const deck::Deck& deck, const WindingCounts& counts);

}  // namespace volute
