#pragma once

#include <vector>

#include "discretization/mesh/mesh_part.hpp"
#include "discretization/parallel/communicator.hpp"
#include "physics/instruments/probes.hpp"
#include "src/model/windings.hpp"

namespace volute {

/// What the ranks need to know of the whole mesh to read their instruments.
struct Placement {
  std::vector<PancakeFrame> frames;
  std::vector<PlacedSite> sites;  ///< Two for each probe: `at` or `from`, and then `to`
  double cooler_area{};

  /// Gives every rank the root's. Collective.
  void share(const Communicator& ranks);
};

/// Throws InputError for a site that is not where its probe can read, and for a cryocooler without a surface.
/// Collective, over the parts of a mesh.
Placement place_instruments(const deck::Deck& deck, const Topology& topology, const PartIds& ids,
                            const WindingCounts& windings, const Collectives& ranks);

/// The deck's, at their places.
std::vector<Probe> probes_of(const deck::Deck& deck, const Placement& placement);

}  // namespace volute
