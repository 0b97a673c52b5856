#pragma once

#include "src/linear/swept/lanes.hpp"
#include "src/linear/swept/pieces.hpp"

namespace volute {

/// L D L' of a piece's pivots, on the host, for one batch of matrices at a time. It refers to the piece.
class PartialLdl {
 public:
  using Values = std::vector<lanes::Lanes<double>>;

  explicit PartialLdl(const Piece& piece);

  /// `values` follow a leaf's pattern, or are a dense triangle. Returns the triangle that is left on the border.
  /// L is worked out in double precision and kept in single. Rounding a factor, unlike rounding its matrix, costs only
  /// the square root of the condition number, and leaves the product positive definite.
  Values factorise(const Values& values, lanes::Lanes<float>* lower, lanes::Lanes<double>* inverse_diagonal) const;

  Groups<int> columns;      ///< See lanes::Columns
  std::vector<int> panels;  ///< Their first columns, and the end of the last

 private:
  const Piece& piece_;
  Groups<int> rows_;             ///< Of L
  std::vector<int> panel_size_;  ///< By its first column
};

}  // namespace volute
