#pragma once

#include <array>
#include <functional>
#include <numeric>

#include "discretization/elements/reference_cell.hpp"

namespace volute::test {

constexpr std::array<CellType, 4> cell_types{CellType::hexahedron, CellType::wedge, CellType::pyramid,
                                             CellType::tetrahedron};

inline const char* type_name(CellType type) {
  return std::array{"hexahedron", "wedge", "pyramid", "tetrahedron"}[static_cast<int>(type)];
}

using VectorField = std::function<Vec3(const Vec3&)>;

/// A Gauss point's share of the cell.
inline double point_volume(const ReferenceCell& reference, int point, const CellGeometry& cell) {
  return reference.weight[point] * determinant(reference.jacobian(point, cell));
}

/// Along a straight line, by Simpson's rule.
inline double circulation(const VectorField& field, const Vec3& from, const Vec3& to) {
  return dot(field(from) + 4 * field(0.5 * (from + to)) + field(to), to - from) / 6;
}

using EdgeValues = std::array<double, max_edges>;
using SideValues = std::array<double, max_sides>;

/// The current out through each side, by Ampere's law.
inline SideValues side_currents(CellType type, const EdgeValues& circulations) {
  SideValues currents{};
  for (int side = 0; side < side_count(type); ++side) {
    const int* incidence = cell_shape(type).incidence[side].data();
    currents[side] = std::inner_product(incidence, incidence + max_edges, circulations.data(), 0.0);
  }
  return currents;
}

/// At a Gauss point, in the axes that the Jacobian maps to.
inline Vec3 density_of(const ReferenceCell& reference, int point, const Mat3& jacobian, const SideValues& currents) {
  Vec3 sum;
  for (int m = 0; m + 1 < reference.sides; ++m) sum += currents[m] * reference.current_mode[point][m];
  return (1 / determinant(jacobian)) * (jacobian * sum);
}

}  // namespace volute::test
