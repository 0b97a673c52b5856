#pragma once

#include <memory>
#include <vector>

#include "src/linear/swept/pieces.hpp"

namespace volute {

/// The Cholesky factor of one piece's pivots.
class PieceFactor {
 public:
  virtual ~PieceFactor() = default;

  /// `values` are the matrix's for a leaf, and a dense triangle otherwise. Writes the triangle that is left on the
  /// border. False if a pivot is not positive. A leaf may keep its factor `in_single` precision.
  virtual bool factorise(const double* values, double* left, bool in_single) = 0;
  /// Leaves on the border what its rows must still meet.
  virtual void forward(double* x) = 0;
  /// After that, given the solution on the border.
  virtual void backward(double* x) = 0;
};

/// Both refer to the piece. A leaf needs its `room` only while it factorises.
std::unique_ptr<PieceFactor> sparse_factor(const Piece& leaf, std::vector<double>& room);
std::unique_ptr<PieceFactor> dense_factor(const Piece& piece);

}  // namespace volute
