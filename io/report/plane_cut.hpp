#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "io/exodus/field_reader.hpp"

namespace volute::report {

using Place = std::array<double, 2>;  ///< In a plane [m]

/// Its axes are orthonormal. A half-plane has only the places whose first coordinate is positive.
struct Plane {
  Point origin{}, across{}, up{};
  bool half{};

  [[nodiscard]] Place place_of(const Point& point) const;
  /// With a sign [m].
  [[nodiscard]] double distance_of(const Point& point) const;
};

/// Where a plane meets some cells: a convex patch for each, or for each few if there are too many.
struct PlaneCut {
  struct Patch {
    std::vector<Place> corners;
    int block{};
  };

  struct Member {
    int cell{};  ///< In its slice
    int patch{};
  };

  std::vector<Patch> patches;
  std::vector<std::vector<Member>> members;  ///< By slice
  bool merged{};
};

/// Beyond `max_patches`, the cells in each square of a grid become the rectangle around them.
PlaneCut cut_cells(const FieldReader& file, const std::vector<FieldReader::Slice>& slices, const Plane& plane,
                   std::size_t max_patches);

}  // namespace volute::report
