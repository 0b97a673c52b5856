#pragma once

#include <vector>

#include "discretization/mesh/mesh.hpp"

namespace volute {

/// One radial layer of a pancake's cells, an effective turn: physical turns first to first + turns - 1.
struct EffectiveTurn {
  int first{}, turns{};
  bool resolved{};
};

/// A stack of round pancakes, centred on z = 0, and how to mesh it. Lengths are in metres.
struct Stack {
  std::vector<std::vector<EffectiveTurn>> pancakes;  ///< From the bottom, each from the bore
  double inner_radius{}, tape_thickness{}, tape_width{}, gap{}, terminal_thickness{}, lead_length{};
  int sectors{}, axial_cells{};
  double axial_grading = 1;  ///< The middle cell's height over the edge cell's
  double air_size{};         ///< Distance to the boundary, over the magnet's half-diagonal
  double air_growth{};       ///< Ratio of neighbouring air cells' sizes
};

/// Meshes the cross-section and sweeps it around the axis.
Mesh mesh_stack(const Stack& stack);

}  // namespace volute
