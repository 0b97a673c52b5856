#pragma once

#include <optional>

#include "discretization/mesher/magnet_plan.hpp"
#include "io/deck/deck.hpp"

namespace volute {

/// Tetrahedral air needs flat cells.
inline bool is_curved(const deck::Deck& deck) {
  return deck.mesh.curved && deck.mesh.air.cells == deck::AirCells::swept;
}

/// The directions in which a run may change the mesh that it made. Flat cells are not nested, and never change.
struct Freedom {
  bool sectors{}, turns{}, width{};

  [[nodiscard]] bool any() const { return sectors || turns || width; }
};

Freedom freedom_of(const deck::Deck& deck);

/// In turns, on average, where bundles are fixed and model.effective_turns is left out.
int bundle_size(const deck::Deck& deck);

/// The deck's magnet, on the mesh that a run starts with. `seam` is that of an earlier mesh of the same run [turns].
/// Throws InputError if the mesh would be too large.
MagnetPlan plan_of(const deck::Deck& deck, std::optional<double> seam = {});

/// Such as "12 sectors, 9 effective turns and 3 to 5 axial cells".
std::string describe(const MagnetPlan& plan);

}  // namespace volute
