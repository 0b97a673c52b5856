#include "discretization/elements/reference_cell.hpp"

#include <algorithm>
#include <vector>

#include <gtest/gtest.h>

#include "discretization/fem/cells.hpp"
#include "tests/support/geometry.hpp"
#include "tests/support/random.hpp"

namespace volute::test {
namespace {

using Corners = std::vector<Vec3>;

constexpr double rounding = 1e-12;

Corners unit_corners(CellType type) {
  if (type == CellType::tetrahedron) return {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  if (type == CellType::pyramid) return {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}};
  if (type == CellType::wedge) return {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}};
  return {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
}

CellGeometry flat(const Corners& corners) {
  CellGeometry cell;
  std::copy(corners.begin(), corners.end(), cell.corners);
  return cell;
}

/// Of x^i y^j z^k over the unit cell.
double monomial_integral(CellType type, int i, int j, int k) {
  const auto f = [](int n) { return std::tgamma(n + 1); };
  if (type == CellType::tetrahedron) return f(i) * f(j) * f(k) / f(i + j + k + 3);
  if (type == CellType::pyramid) return f(k) * f(i + j + 2) / f(i + j + k + 3) / ((i + 1) * (j + 1));
  if (type == CellType::wedge) return f(i) * f(j) / f(i + j + 2) / (k + 1);
  return 1.0 / ((i + 1) * (j + 1) * (k + 1));
}

class CellOfType : public testing::TestWithParam<CellType> {
 protected:
  /// Sheared and stretched at random. Each corner is then moved by up to `distortion`.
  std::vector<Corners> random_cells(double distortion) {
    std::vector<Corners> cells(5, unit_corners(type));
    for (Corners& corners : cells) {
      const Mat3 map{Vec3{2, 0, 0} + random.vec3(0.25), Vec3{0, 1, 0} + random.vec3(0.25),
                     Vec3{0, 0, 1.5} + random.vec3(0.25)};
      const Vec3 shift = random.vec3(3);
      for (Vec3& corner : corners) corner = shift + map * (corner + random.vec3(distortion));
    }
    return cells;
  }

  std::vector<Corners> affine_cells() { return random_cells(0); }
  std::vector<Corners> distorted_cells() { return random_cells(0.15); }

  [[nodiscard]] EdgeValues interpolate(const VectorField& field, const Corners& corners) const {
    EdgeValues values{};
    for (int e = 0; e < reference.edges; ++e) {
      values[e] = circulation(field, corners[shape.edges[e][0]], corners[shape.edges[e][1]]);
    }
    return values;
  }

  [[nodiscard]] EdgeValues differences(const double* nodal) const {
    EdgeValues values{};
    for (int e = 0; e < reference.edges; ++e) values[e] = nodal[shape.edges[e][1]] - nodal[shape.edges[e][0]];
    return values;
  }

  [[nodiscard]] Vec3 field_at(int q, const Corners& corners, const EdgeValues& values) const {
    return edge_field(reference, q, reference.jacobian(q, flat(corners)), values.data());
  }

  [[nodiscard]] Vec3 curl_at(int q, const Corners& corners, const EdgeValues& values) const {
    return density_of(reference, q, reference.jacobian(q, flat(corners)), side_currents(type, values));
  }

  [[nodiscard]] Vec3 gradient_at(int q, const Corners& corners, const double* nodal) const {
    return inverse_transpose(reference.jacobian(q, flat(corners))) * reference.gradient_of(q, nodal);
  }

  [[nodiscard]] Vec3 side_centre(int side, const Corners& corners) const {
    Vec3 sum;
    for (const int a : shape.sides[side]) sum += corners[a];
    return (1.0 / static_cast<double>(shape.sides[side].size())) * sum;
  }

  /// Of (w_e x w_f) . n over the boundary. Whitney's functions of two edges that follow each other round a side give
  /// 1/6 on any triangle, and 1/4 on any quadrilateral.
  [[nodiscard]] double boundary_pairing(int e, int f) const {
    double sum = 0;
    for (int side = 0; side < reference.sides; ++side) {
      const int e_sign = shape.incidence[side][e], f_sign = shape.incidence[side][f];
      const auto leads = [&](int first, int first_sign, int second, int second_sign) {
        return shape.edges[first][first_sign > 0 ? 1 : 0] == shape.edges[second][second_sign > 0 ? 0 : 1] ? 1 : 0;
      };
      sum += e_sign * f_sign * (leads(e, e_sign, f, f_sign) - leads(f, f_sign, e, e_sign)) /
             (shape.sides[side].size() == 3 ? 6.0 : 4.0);
    }
    return sum;
  }

  const CellType type = GetParam();
  const ReferenceCell& reference = reference_cell(type);
  const CellShape& shape = cell_shape(type);
  Random random{1};
};

TEST_P(CellOfType, QuadratureIsExactToItsDegree) {
  const Corners corners = unit_corners(type);
  for (int powers = 0; powers < 64; ++powers) {
    const int i = powers % 4, j = powers / 4 % 4, k = powers / 16;
    if (type == CellType::wedge && i + j > 2) continue;
    if (type == CellType::pyramid && i + j + k > 3) continue;
    if (type == CellType::tetrahedron && i + j + k > 2) continue;
    double sum = 0;
    for (int q = 0; q < reference.points; ++q) {
      const Vec3 at = reference.position(q, flat(corners));
      sum += point_volume(reference, q, flat(corners)) * std::pow(at.x, i) * std::pow(at.y, j) * std::pow(at.z, k);
    }
    EXPECT_NEAR(sum, monomial_integral(type, i, j, k), 1e-15) << "x^" << i << " y^" << j << " z^" << k;
  }
}

// A twisted side bounds the same volume as the fan of triangles from its centre.
TEST_P(CellOfType, DistortedVolumeIsWhatItsSidesEnclose) {
  for (const Corners& corners : distorted_cells()) {
    double volume = 0, enclosed = 0;
    for (int q = 0; q < reference.points; ++q) volume += point_volume(reference, q, flat(corners));
    for (int side = 0; side < reference.sides; ++side) {
      const std::vector<int>& nodes = shape.sides[side];
      for (std::size_t k = 0; k < nodes.size(); ++k) {
        enclosed +=
            determinant(Mat3{side_centre(side, corners), corners[nodes[k]], corners[nodes[(k + 1) % nodes.size()]]}) /
            6;
      }
    }
    EXPECT_NEAR(volume, enclosed, rounding);
  }
}

TEST_P(CellOfType, FlatSidesHaveTheAreaOfTheirTriangles) {
  for (const Corners& corners : affine_cells()) {
    for (int side = 0; side < reference.sides; ++side) {
      const std::vector<int>& n = shape.sides[side];
      double area = 0;
      for (std::size_t k = 2; k < n.size(); ++k) {
        area += norm(cross(corners[n[k - 1]] - corners[n[0]], corners[n[k]] - corners[n[0]])) / 2;
      }
      EXPECT_NEAR(reference.side_area(side, flat(corners)), area, rounding);
    }
  }
}

TEST_P(CellOfType, NodalFunctionsHoldLinearFieldsWhenDistorted) {
  for (const Corners& corners : distorted_cells()) {
    const Vec3 slope = random.vec3(1);
    AtNodes nodal;
    for (int a = 0; a < reference.nodes; ++a) nodal.at[a] = 7 + dot(slope, corners[a]);
    for (int q = 0; q < reference.points; ++q) {
      EXPECT_NEAR(reference.value_of(q, nodal.at), 7 + dot(slope, reference.position(q, flat(corners))), rounding);
      EXPECT_LT(norm(gradient_at(q, corners, nodal.at) - slope), rounding);
    }
  }
}

TEST_P(CellOfType, EdgeFunctionsHoldUniformFieldsWhenDistorted) {
  for (const Corners& corners : distorted_cells()) {
    const Vec3 h = random.vec3(1);
    const EdgeValues values = interpolate([&](const Vec3&) { return h; }, corners);
    for (int q = 0; q < reference.points; ++q) EXPECT_LT(norm(field_at(q, corners, values) - h), rounding);
  }
}

TEST_P(CellOfType, EdgeFunctionsHoldEveryNodalGradientWithNoCurl) {
  for (const Corners& corners : distorted_cells()) {
    for (int a = 0; a < reference.nodes; ++a) {
      AtNodes nodal;
      nodal.at[a] = 1;
      const EdgeValues values = differences(nodal.at);
      EXPECT_EQ(side_currents(type, values), SideValues{}) << "node " << a;
      for (int q = 0; q < reference.points; ++q) {
        EXPECT_LT(norm(field_at(q, corners, values) - gradient_at(q, corners, nodal.at)), rounding) << "node " << a;
      }
    }
  }
}

TEST_P(CellOfType, AffineCellsHoldAUniformCurrentAndItsField) {
  for (const Corners& corners : affine_cells()) {
    const Vec3 a = random.vec3(1), j = random.vec3(1);
    const VectorField h = [&](const Vec3& r) { return a + 0.5 * cross(j, r); };
    const EdgeValues values = interpolate(h, corners);
    for (int q = 0; q < reference.points; ++q) {
      EXPECT_LT(norm(field_at(q, corners, values) - h(reference.position(q, flat(corners)))), rounding);
      EXPECT_LT(norm(curl_at(q, corners, values) - j), rounding);
    }
  }
}

// With no divergence, the integral of J is that of r (J . n) over the boundary.
TEST_P(CellOfType, CurrentModesCarryTheirCurrentBetweenSidesWhenDistorted) {
  for (const Corners& corners : distorted_cells()) {
    for (int mode = 0; mode + 1 < reference.sides; ++mode) {
      SideValues currents{};
      currents[mode] = 1;
      Vec3 moment;
      for (int q = 0; q < reference.points; ++q) {
        moment += point_volume(reference, q, flat(corners)) *
                  density_of(reference, q, reference.jacobian(q, flat(corners)), currents);
      }
      EXPECT_LT(norm(moment - (side_centre(mode, corners) - side_centre(reference.sides - 1, corners))), rounding);
    }
  }
}

// div (u x v) = v . curl u - u . curl v, which ties the edge functions to the current modes and to the neighbours.
TEST_P(CellOfType, EdgeFunctionsAndTheirCurlsObeyStokesWhenDistorted) {
  const Corners corners = distorted_cells().front();
  for (int e = 0; e < reference.edges; ++e) {
    for (int f = 0; f < e; ++f) {
      EdgeValues u{}, v{};
      u[e] = v[f] = 1;
      double sum = 0;
      for (int q = 0; q < reference.points; ++q) {
        sum += point_volume(reference, q, flat(corners)) * (dot(field_at(q, corners, v), curl_at(q, corners, u)) -
                                                            dot(field_at(q, corners, u), curl_at(q, corners, v)));
      }
      EXPECT_NEAR(sum, boundary_pairing(e, f), rounding) << "edges " << e << " and " << f;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Each, CellOfType, testing::ValuesIn(cell_types),
                         [](const auto& test) { return type_name(test.param); });

}  // namespace
}  // namespace volute::test
