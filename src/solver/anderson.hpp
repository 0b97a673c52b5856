#pragma once

#include <deque>

#include "discretization/parallel/halo.hpp"

namespace volute {

/// Anderson's acceleration of a fixed-point iteration x <- x - change(x). It refers to the halo.
class Anderson {
 public:
  explicit Anderson(const Halo& halo) : halo_(halo) {}

  /// Moves x on, by the mix of the latest iterates whose changes cancel best.
  void advance(const Vector& x, const Vector& change);

 private:
  struct Iterate {
    Vector change, result;
  };

  const Halo& halo_;
  std::deque<Iterate> earlier_;  ///< The latest first
};

}  // namespace volute
