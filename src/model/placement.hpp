#pragma once

#include <vector>

#include "discretization/fem/cells.hpp"
#include "physics/winding/magnet.hpp"
#include "src/model/windings.hpp"

namespace volute {

/// A probe's site in the mesh.
struct PlacedSite {
  Vec3 position;
  int cell = -1;    ///< In the whole mesh, where the probe needs one
  AtNodes weights;  ///< Of that cell's nodes
  int pancake{};
  double turn{};
};

/// What the ranks need to know of the whole mesh to read their instruments.
struct Placement {
  std::vector<PancakeFrame> frames;
  std::vector<PlacedSite> sites;  ///< Two for each probe: `at` or `from`, and then `to`
  double cooler_area{};

  /// Gives every rank the root's. Collective.
  void share();
};

/// Throws InputError for a site that is not where its probe can read, and for a cryocooler without a surface.
Placement place_instruments(const deck::Deck& deck, const Topology& topology, const WindingCounts& windings);

}  // namespace volute
