#pragma once

#include <vector>

// Estimates that need no mesh: they take the current as uniform over each pancake's section, in free space.
namespace volute {

/// Lengths are in metres.
struct PancakeShape {
  double turns, inner_radius, pitch, width;
  double middle;  ///< Its mid-plane's z

  [[nodiscard]] double build() const { return turns * pitch; }
};

/// Pancakes in series on one axis.
struct MagnetShape {
  std::vector<PancakeShape> pancakes;
  double straight_length = 0;  ///< Of each side of a racetrack
};

/// Self-inductance of the whole magnet [H].
double inductance(const MagnetShape& shape);

/// Axial field at the origin [T/A].
double central_field_per_ampere(const MagnetShape& shape);

/// Of a pancake's turn-to-turn contacts in series [Ohm], for a contact resistance in Ohm m^2.
double radial_resistance(const PancakeShape& pancake, double straight_length, double contact_resistance);

/// The largest |B| on each pancake [T], as if it had no straight part, which errs high. The background is axial; a
/// positive current adds to a positive one in the bore.
std::vector<double> peak_fields(const MagnetShape& shape, double current, double background_field);

}  // namespace volute
