#pragma once

#include <vector>

#include "physics/instruments/solution.hpp"
#include "physics/magnetic/conductors.hpp"

namespace volute {

/// Means over a cell, in x, y and z. In a curved cell, vectors are first turned to its middle angle. Outside the
/// thermal domain the temperature is the initial one.
struct CellFields {
  Vec3 b, j, force_density;
  double temperature{}, loss_density{};
  double j_over_jc{};     ///< In a bulk or the tape's plane, up to largest_j_over_jc, which also stands for Jc = 0
  double mechanics[6]{};  ///< In the order of their variables
};

constexpr double largest_j_over_jc = 100;

/// Of one rank's cells. Uses the material and heat that the conductors hold.
Array<CellFields> cell_fields(const Conductors& conductors, const Solution& solution);

/// One of their numbers, as fields.e names it.
struct CellVariable {
  const char* name;
  double (*of)(const CellFields&);
};

/// Those of mechanics come last.
std::vector<CellVariable> cell_variables(bool with_mechanics);

}  // namespace volute
