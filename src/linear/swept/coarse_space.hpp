#pragma once

#include <vector>

#include "discretization/fem/element_graph.hpp"
#include "discretization/fem/subdomain.hpp"

namespace volute {

/// One rank's share of Z, which spans each ring's mean and every single unknown, and of its products with a matrix.
struct CoarseSpace {
  CoarseSpace(const Pattern& matrix, const Unknowns& unknowns, const std::vector<double>& sectors);

  /// Works out Z'A and Z'AZ from the matrix's values.
  void project(const Vector& values, const Vector& restricted_values, const Vector& coarse_values) const;
  /// right = Z'r. A ring has one owner, so this and the next need no ghosts.
  void restrict_to(const Vector& right, const Vector& r) const;
  /// y = Z solution, plus what `y` held if `add`.
  void prolong(const Vector& solution, bool add, const Vector& y) const;

  Array<int> coarse_of, member_start, members;
  Vector weights;  ///< Each row of Z has one entry. Along an azimuthal edge, an even field goes as its sector's size
  Pattern fine, restricted, coarse;             ///< A, Z'A and Z'AZ
  Array<int> restricted_offset, coarse_offset;  ///< In its row there, of each entry of A and of Z'A
};

}  // namespace volute
