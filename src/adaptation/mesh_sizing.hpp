#pragma once

#include "discretization/mesher/subdivision.hpp"
#include "src/model/geometry.hpp"

namespace volute {

/// How small cells must be in each direction of a magnet.
struct MeshSizing {
  /// With no limits yet.
  explicit MeshSizing(const MagnetPlan& plan);

  /// Keeps a plan's sizes.
  void keep(const MagnetPlan& plan);

  /// Divides a starting plan, in the directions that are free.
  [[nodiscard]] MagnetPlan applied_to(MagnetPlan start, Freedom freedom) const;

  Sizing sectors;                      ///< In turns of the path
  std::vector<Sizing> layers, levels;  ///< By pancake: in turns from the bore, and in widths from its lower face
};

/// The coarsest plan in which the cells of both are whole cells.
MagnetPlan union_of(MagnetPlan first, const MagnetPlan& second);

bool has_same_layers(const PancakePlan& first, const PancakePlan& second);

/// Whether they have the same cells in their conductors.
bool has_same_cells(const MagnetPlan& first, const MagnetPlan& second);

/// The faces of a pancake's layers, in turns from the bore.
std::vector<double> lines_of(const PancakePlan& pancake);

}  // namespace volute
