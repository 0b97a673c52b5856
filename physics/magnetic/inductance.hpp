#pragma once

#include "discretization/fem/cells.hpp"
#include "discretization/fem/element_graph.hpp"

namespace volute {

/// One rank's share of (mu0 H, H'), for H = the unknowns' functions plus the source current times the cut [H].
struct Inductance {
  Vector matrix;          ///< On the pattern
  Vector regular_matrix;  ///< The same from regular cells alone, if asked for
  Vector with_cut;        ///< Between each unknown and the cut
  double of_cut{};
};

Inductance assemble_inductance(const Cells& cells, const Pattern& pattern, bool also_regular);

}  // namespace volute
