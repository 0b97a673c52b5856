#pragma once

// Carries fields from the conductors of one swept mesh to those of another, by the overlaps of their cells. Where the
// new mesh only divides the old one's cells, the fields stay exactly as they were.

#include "discretization/elements/reference_cell.hpp"
#include "discretization/transfer/swept_cells.hpp"

namespace volute {

/// What leaves a cell through each of its sides [A].
using SideFlows = std::array<double, max_sides>;

/// By cell. Each new side carries what the old field sent through it.
std::vector<SideFlows> transfer_currents(const SweptCells& from, const SweptCells& to,
                                         const std::vector<SideFlows>& flows);

/// By cell and corner, of a density that is nowhere negative. Each new cell holds as much as the old field had in it.
std::vector<AtNodes> transfer_density(const SweptCells& from, const SweptCells& to,
                                      const std::vector<AtNodes>& density);

}  // namespace volute
