#pragma once

#include <vector>

#include "discretization/core/convex_path.hpp"
#include "physics/winding/round_winding.hpp"

// Estimates that need no mesh: they take the current as uniform over each pancake's section, in free space.
namespace volute {

/// Pancakes in series on one axis.
struct MagnetShape {
  std::vector<PancakeShape> pancakes;
  double straight_length = 0;  ///< Of each side of a racetrack, or of one that is as long as the path
  ConvexPath path;             ///< If there is one, the radii are those of its tightest bend
};

/// Self-inductance of the whole magnet [H].
double inductance(const MagnetShape& shape);

/// Axial field at the origin [T/A].
double central_field_per_ampere(const MagnetShape& shape);

/// Of a pancake's turn-to-turn contacts in series [Ohm], for a contact resistance in Ohm m^2.
double radial_resistance(const PancakeShape& pancake, double straight_length, double contact_resistance);

/// Between the whole magnet and each of some other windings on its axis [H].
std::vector<double> mutual_inductances(const MagnetShape& shape, const std::vector<PancakeShape>& others);

/// The magnet's field per ampere over a pancake's section, edges included [T/A].
struct SectionField {
  static constexpr int radii = 21, heights = 9;

  /// The part of the build at which a radius lies. They crowd towards the bore and the rim; the heights are even.
  static double depth(int radius);

  /// Linear between its points, at parts of the build and the width.
  [[nodiscard]] AxialField within(double part_of_build, double part_of_width) const;

  /// The largest |B| [T]. The background is axial; a positive current adds to a positive one in the bore.
  [[nodiscard]] double peak(double current, double background, const SectionField& applied) const;

  AxialField at[radii][heights];
};

/// On each pancake, of some windings. All are taken as round, which errs high.
std::vector<SectionField> section_fields(const MagnetShape& shape, const std::vector<PancakeShape>& sources);

}  // namespace volute
