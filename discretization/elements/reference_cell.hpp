#pragma once

#include "discretization/core/vec3.hpp"
#include "discretization/elements/cell_geometry.hpp"
#include "discretization/elements/cell_shape.hpp"

namespace volute {

struct AtNodes {
  double at[max_nodes]{};
};

/// A cell's current is divergence-free, so it is fixed by what leaves through all its sides but the last.
constexpr int max_modes = max_sides - 1;

/// Lowest-order bases at the Gauss points. Unused entries are zero, so that one loop serves every cell type.
struct ReferenceCell {
  int nodes{}, edges{}, sides{}, points{};
  double weight[max_points]{};
  double shape[max_points][max_nodes]{};
  Vec3 gradient[max_points][max_nodes]{};
  Vec3 edge_function[max_points][max_edges]{};  ///< Unit circulation along one edge
  Vec3 current_mode[max_points][max_modes]{};   ///< Unit current out through one side, and in through the last
  int side_size[max_sides]{}, side_nodes[max_sides][4]{};

  KOKKOS_INLINE_FUNCTION MappedPoint map(int point, const CellGeometry& cell) const {
    return cell.map(nodes, shape[point], gradient[point]);
  }
  KOKKOS_INLINE_FUNCTION Mat3 jacobian(int point, const CellGeometry& cell) const { return map(point, cell).jacobian; }
  KOKKOS_INLINE_FUNCTION Vec3 position(int point, const CellGeometry& cell) const { return map(point, cell).position; }

  /// Of a nodal field, in reference coordinates.
  KOKKOS_INLINE_FUNCTION Vec3 gradient_of(int point, const double* values) const {
    Vec3 result;
    for (int a = 0; a < max_nodes; ++a) result += values[a] * gradient[point][a];
    return result;
  }

  KOKKOS_INLINE_FUNCTION double value_of(int point, const double* values) const {
    double result = 0;
    for (int a = 0; a < max_nodes; ++a) result += values[a] * shape[point][a];
    return result;
  }

  [[nodiscard]] double side_area(int side, const CellGeometry& cell) const;
  /// The image of the mean of its nodes.
  [[nodiscard]] Vec3 side_centre(int side, const CellGeometry& cell) const;
};

const ReferenceCell& reference_cell(CellType type);

/// The bases at Gauss points of a box within the unit cube, of which every cell is a collapsed image.
ReferenceCell reference_cell(CellType type, const Vec3& low, const Vec3& high);

/// The same bases, laid out for kernels that work on Packs of points.
struct PackedBases {
  PackedBases() = default;
  explicit PackedBases(const ReferenceCell& reference);

  int points{};
  AtPoints weight, shape[max_nodes];
  Vec3Of<AtPoints> gradient[max_nodes], edge_function[max_edges], current_mode[max_modes];

  KOKKOS_FORCEINLINE_FUNCTION Pack value_of(int point, const double* values) const {
    Pack result{};
    for (int a = 0; a < max_nodes; ++a) result += values[a] * at(shape[a], point);
    return result;
  }
};

}  // namespace volute
