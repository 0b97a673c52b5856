#pragma once

#include <array>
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
  double bottom{};             ///< Its lower face's z
  int stack{};                 ///< From 0
  std::vector<double> levels;  ///< The heights of its cells' faces, from 0 to 1 over the width
  /// The tape that is soldered to the inner and to the outer ring [turns]. Each is at least one sector.
  std::array<double, 2> joints{};
};

/// Coaxial stacks of pancakes, and how to mesh them. With their rings, the stacks must not overlap in radius.
struct MagnetPlan {
  std::vector<PancakePlan> pancakes;  ///< Stack by stack, each from the bottom
  double straight_length{}, terminal_thickness{}, lead_length{};
  std::vector<double> planes;  ///< Rising from 0 to below 1 [turns]. The sector after the last is the seam
  bool curved{};
  int air_cells = 4;    ///< To a tape's width, beside it
  double air_size{};    ///< Distance to the boundary, over the magnet's half-diagonal
  double air_growth{};  ///< Ratio of neighbouring air cells' sizes
};

/// Of cells that grow by a constant ratio from each edge to the middle, which is `grading` times as high as an edge's.
std::vector<double> axial_levels(int cells, double grading = 1);

/// Meshes the cross-section and sweeps it around the axis.
Mesh mesh_magnet(const MagnetPlan& plan);

/// Replaces the air of that mesh by tetrahedra, with a pyramid on each quadrilateral that bounds it.
Mesh with_tetrahedral_air(const Mesh& swept, const MagnetPlan& plan);

}  // namespace volute
