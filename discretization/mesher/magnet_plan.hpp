#pragma once

#include <array>
#include <vector>

#include "discretization/core/convex_path.hpp"
#include "discretization/mesh/mesh.hpp"

namespace volute {

/// One radial layer of a pancake's cells, an effective turn: physical turns first to first + turns - 1.
struct EffectiveTurn {
  int first{}, turns{};
  bool resolved{};
};

/// What a pancake's tape ends on. Without rings, a thin one of ideal lead holds its crossover.
enum class Ends { rings, slit_rings, crossovers };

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
  Ends ends{};
  double overband{};  ///< Its thickness, or 0
  bool is_tapped{};   ///< A port's current enters between it and the next pancake
};

/// It lies between two pancakes, which count from 1; at the end of a stack, one of them is 0. Air must be left beside
/// it.
struct PlatePlan {
  int lower{}, upper{};
  double thickness{};
  bool is_slit{};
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
  std::vector<PlatePlan> plates;
  int strands = 1;  ///< See Roles
  /// In place of a circle. The radius of a circle of the same length then stands for it, and other radii for the curves
  /// that run beside it.
  ConvexPath path;

  [[nodiscard]] double ring_thickness(const PancakePlan& pancake) const;

  /// The numbers of a plate's bond with the pancake below it, which that with the one above follows; and of an
  /// overband's with a pancake that has no rings. All count from 0.
  [[nodiscard]] static int bond_of_plate(int plate) { return 2 * plate; }
  [[nodiscard]] int bond_of_overband(int pancake) const { return 2 * static_cast<int>(plates.size()) + pancake; }
};

/// Of cells that grow by a constant ratio from each edge to the middle, which is `grading` times as high as an edge's.
std::vector<double> axial_levels(int cells, double grading = 1);

/// Meshes the cross-section and sweeps it around the axis.
Mesh mesh_magnet(const MagnetPlan& plan);

/// Replaces the air of that mesh by tetrahedra, with a pyramid on each quadrilateral that bounds it.
Mesh with_tetrahedral_air(const Mesh& swept, const MagnetPlan& plan);

}  // namespace volute
