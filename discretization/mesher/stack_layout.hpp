#pragma once

#include <array>
#include <vector>

#include "discretization/mesher/stack.hpp"

namespace volute {

using PlanePoint = std::array<double, 2>;  ///< (r, z)

/// Where a stack's parts lie in the cross-section, and how large cells may be around them.
class StackLayout {
 public:
  explicit StackLayout(const Stack& stack);

  double inner_bore, winding_inner, winding_outer, outer_bore;  ///< Radii
  double top;                                                   ///< Of the last pancake
  double far_radius, far_height;                                ///< Of the air

  [[nodiscard]] double bottom_of(int pancake) const { return -top + (pancake - 1) * pitch_; }

  /// It does not depend on the effective turns, so that every method sees nearly the same air.
  [[nodiscard]] double cell_size(double r, double z) const;

  /// See CrossSection::Node. It is linear across gaps, a shear that keeps each triangle's area, and 0 past the rings.
  [[nodiscard]] double swing(double r, double z) const;

  /// Points after `from`, up to and with `to`, spaced by cell_size.
  [[nodiscard]] std::vector<PlanePoint> divide(PlanePoint from, PlanePoint to) const;

 private:
  [[nodiscard]] int pancake_below(double z) const;

  int pancakes_;
  double width_, pitch_, nearest_size_, size_slope_;
};

}  // namespace volute
