#pragma once

#include "discretization/elements/reference_cell.hpp"

// Any point of a cell, by its place in the unit cube that collapses onto the cell.
namespace volute {

/// Each node's function there.
AtNodes nodal_weights(CellType type, const Vec3& place);

/// Of a vector that is given at the nodes, such as the corners.
Vec3 value_at(CellType type, const Vec3* nodal, const Vec3& place);

/// Of the cell itself, flat or curved.
Vec3 position_at(CellType type, const CellGeometry& cell, const Vec3& place);

/// Where a vector at the nodes is `target`. For a target outside the cell, a place on its surface close by.
Vec3 place_of(CellType type, const Vec3* nodal, const Vec3& target);

}  // namespace volute
