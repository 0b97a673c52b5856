#pragma once

#include <functional>

#include "discretization/parallel/halo.hpp"

namespace volute {

using Preconditioner = std::function<void(const Vector& r, const Vector& z)>;

/// Errors are squared energy norms, estimated as r . M^-1 r. A plain residual would see little but the air.
struct KrylovResult {
  bool converged{};
  int iterations{};
  double error{};
};

/// Belos's conjugate gradients. Adds to `x` the solution for the residual `r`, until the error is below what `target`
/// makes of the first one.
KrylovResult conjugate_gradients(const SparseMatrix& matrix, const Preconditioner& preconditioner, const Vector& r,
                                 const Vector& x, const std::function<double(double)>& target, int most_iterations);

}  // namespace volute
