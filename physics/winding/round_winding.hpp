#pragma once

#include <vector>

// The field of a round winding whose current is uniform over its rectangular section, in free space.
namespace volute {

/// Of a pancake or a lumped coil. Lengths are in metres.
struct PancakeShape {
  double turns, inner_radius, pitch, width;
  double middle;     ///< Its mid-plane's z
  double share = 1;  ///< Where fields are added up: its current, over the one that the sum is taken for

  [[nodiscard]] double build() const { return turns * pitch; }
  /// Current density per ampere [1/m^2].
  [[nodiscard]] double turn_density() const { return 1 / (pitch * width); }
};

/// A field that is round about the axis, with its azimuthal vector potential.
struct AxialField {
  double radial{}, axial{}, potential{};
};

struct RulePoint {
  double x, weight;
};

/// Four-point Gauss rules on panels of [0, length] that halve towards 0, where the integrands are nearly singular.
std::vector<RulePoint> graded_rule(double length, int panels);

/// Per ampere, at (r, z) from its centre [T/A, and T m/A]. `angles` are a rule for half a turn.
AxialField field_of(const PancakeShape& shape, const std::vector<RulePoint>& angles, double r, double z);

/// The same at (r, z) from the origin, by a rule that suits that place.
AxialField field_at(const PancakeShape& shape, double r, double z);

}  // namespace volute
