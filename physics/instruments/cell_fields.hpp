#pragma once

#include <array>

#include "physics/magnetic/conductors.hpp"

// What users read off a solution. Each function gives one rank's share, and needs ghosts filled.
namespace volute {

/// B along z at the origin, from Biot and Savart over J, which is far more accurate than H in the air [T].
double central_field(const Conductors& conductors, const Vector& x, double source);

/// Means over a cell, in x, y and z. Outside the thermal domain the temperature is the initial one.
struct CellFields {
  Vec3 b, j, force_density;
  double temperature{}, loss_density{};
  double j_over_jc{};  ///< In a bulk or the tape's plane, up to largest_j_over_jc, which also stands for Jc = 0
};

constexpr double largest_j_over_jc = 100;

/// Uses the material and heat that the conductors hold.
Array<CellFields> cell_fields(const Conductors& conductors, const Vector& x, double source, const Vector& rise,
                              double background);

}  // namespace volute
