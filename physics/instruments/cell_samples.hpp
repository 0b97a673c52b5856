#pragma once

#include "physics/instruments/solution.hpp"
#include "physics/magnetic/conductors.hpp"

namespace volute {

/// What the estimate of the mesh's error needs of a conductor cell. Currents and fields are means in the tape's frame.
struct CellSample {
  int cell{};                   ///< In the whole mesh
  float rise[max_nodes]{};      ///< [K]
  float loss{};                 ///< In the winding and its contacts [W]
  float j_along{};              ///< [A/m^2]
  float j_saturated{};          ///< What the tape carries where the flux has entered: creep keeps it below Jc
  float b_across{}, b_width{};  ///< [T]
};

/// Uses the material and the losses that the conductors hold.
Array<CellSample> sample_cells(const Conductors& conductors, const Solution& solution);

}  // namespace volute
