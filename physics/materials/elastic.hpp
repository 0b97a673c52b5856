#pragma once

#include "physics/materials/material.hpp"

namespace volute {

/// An isotropic, linear material, with its stiffness in the cold.
struct Elastic {
  double modulus{};  ///< [Pa]
  double poisson{};
  std::function<double(double T)> expansion;  ///< Its length over that at 293 K, less 1
};

/// Of docs/materials.md. Throws std::out_of_range for `rebco`, which has none of its own, or an unknown name.
Elastic builtin_elastic(const std::string& name);

/// `contraction` is from 293 K. One row gives that at 4 K, on a curve of the shape of stainless steel's.
Elastic tabulated_elastic(double modulus, double poisson, const Rows& contraction);

}  // namespace volute
