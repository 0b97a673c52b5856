#pragma once

#include <vector>

#include "discretization/mesh/mesh.hpp"

namespace volute {

/// One radial layer of a pancake's cells, an effective turn: physical turns first to first + turns - 1.
struct EffectiveTurn {
  int first{}, turns{};
  bool resolved{};
};

/// Lengths are in metres.
struct PancakePlan {
  std::vector<EffectiveTurn> layers;  ///< From the bore. A part of a turn is a last layer, and is resolved
  double turns{};
  double inner_radius{}, pitch{}, width{};
  double bottom{};  ///< Its lower face's z
  int stack{};      ///< From 0
};

/// Coaxial stacks of pancakes, and how to mesh them. With their rings, the stacks must not overlap in radius.
struct MagnetPlan {
  std::vector<PancakePlan> pancakes;  ///< Stack by stack, each from the bottom
  double straight_length{}, terminal_thickness{}, lead_length{};
  int sectors{}, axial_cells{};
  double axial_grading = 1;  ///< The middle cell's height over the edge cell's
  double air_size{};         ///< Distance to the boundary, over the magnet's half-diagonal
  double air_growth{};       ///< Ratio of neighbouring air cells' sizes
};

/// Meshes the cross-section and sweeps it around the axis.
Mesh mesh_magnet(const MagnetPlan& plan);

/// Replaces the air of that mesh by tetrahedra, with a pyramid on each quadrilateral that bounds it.
Mesh with_tetrahedral_air(const Mesh& swept, const MagnetPlan& plan);

}  // namespace volute
