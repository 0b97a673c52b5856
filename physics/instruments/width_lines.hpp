#pragma once

#include <vector>

#include "discretization/core/collectives.hpp"
#include "discretization/fem/subdomain.hpp"
#include "physics/winding/magnet.hpp"

namespace volute {

/// Gathers the windings' Gauss points into lines that cross the tape's whole width, so that a sum along a line is an
/// integral over the width.
///
/// Where a pancake's cells stand in columns along z, as in every generated mesh, a line is the points with one x and y.
/// In any other pancake it is the points in a patch of layer and angle, twice as large as the largest cell.
class WidthLines {
 public:
  WidthLines(const Subdomain& subdomain, const std::vector<PancakeFrame>& frames, const Collectives& ranks);

  /// Of the lines that have a point on this rank.
  [[nodiscard]] int size() const { return static_cast<int>(place_among_shared_.size()); }

  /// The line through a Gauss point of a winding cell.
  [[nodiscard]] int through(std::size_t cell, int point) const { return line_of_[cell * max_points + point]; }

  /// Takes this rank's sums along its lines, and adds those of the other ranks that have a part of the same line.
  void complete(std::vector<double>& sums, const Collectives& ranks) const;

 private:
  std::vector<int> line_of_;
  std::vector<int> place_among_shared_;  ///< By line; -1 if it lies on this rank alone
  int shared_count_ = 0;                 ///< Over all ranks
};

}  // namespace volute
