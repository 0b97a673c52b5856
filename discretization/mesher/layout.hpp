#pragma once

#include <array>
#include <vector>

#include "discretization/mesher/magnet_plan.hpp"

namespace volute {

using PlanePoint = std::array<double, 2>;  ///< (r, z)

/// Where a magnet's parts lie in the cross-section, half way round the spiral, and how large cells may be around them.
class Layout {
 public:
  /// Radii of a ring. Where two pancakes share one, the tube that joins them may end short of one's winding.
  struct Ring {
    double bore{}, tube_edge{}, winding{};
  };

  struct Pancake {
    Ring inner, outer;
    double bottom{}, top{}, pitch{};
    double nearest_size{};  ///< Of the air's cells
    /// A stack's odd pancakes spiral outward anticlockwise, 1, and take their current from above by the inner ring.
    int sense{};
    bool first{}, last{};  ///< In its stack
    double rim{};          ///< The outer radius of its overband, or else of its ring
    /// The gap below and above it, less any plate there.
    std::array<double, 2> clearances{HUGE_VAL, HUGE_VAL};
  };

  /// It clears the tube that passes it.
  struct Plate {
    std::vector<double> radii;  ///< Of its cells' faces
    double bottom{}, top{};
  };

  static constexpr int ring_cells = 2;  ///< Across a terminal, an overband or a plate

  explicit Layout(const MagnetPlan& plan);

  std::vector<Pancake> pancakes;
  std::vector<Plate> plates;
  double far_radius{}, far_height{};  ///< Of the air

  /// It does not depend on the effective turns, so that every method sees nearly the same air.
  [[nodiscard]] double cell_size(double r, double z) const;

  /// Tetrahedra must be smaller than swept cells to do as well, and must also resolve the leads' field around the axis.
  [[nodiscard]] double tetrahedron_size(double r, double z) const;

  /// See CrossSection::Node. It is linear across gaps, a shear that keeps each triangle's area, and 0 past the rings.
  [[nodiscard]] double swing(double r, double z) const;

  /// Points after `from`, up to and with `to`, spaced by cell_size.
  [[nodiscard]] std::vector<PlanePoint> divide(PlanePoint from, PlanePoint to) const;

 private:
  void add_plate(const MagnetPlan& plan, const PlatePlan& given);

  /// In a stack, the highest pancake that starts at or below z, or else its first.
  [[nodiscard]] int pancake_below(std::size_t stack, double z) const;

  std::vector<int> stack_start_;  ///< By stack, and one more
  double size_slope_, straight_length_;
  double narrowest_bore_;
};

}  // namespace volute
