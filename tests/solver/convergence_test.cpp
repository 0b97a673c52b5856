// Observed orders against exact solutions on the unit cube. Each is also recorded, for --gtest_output.
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "src/solver/magnetic_system.hpp"
#include "tests/support/boxes.hpp"
#include "tests/support/edge_values.hpp"
#include "tests/support/heat_problem.hpp"
#include "tests/support/laws.hpp"
#include "tests/support/libraries.hpp"
#include "tests/support/worst.hpp"

namespace volute::test {
namespace {

using std::cos;
using std::sin;

constexpr double warp = 0.4;
constexpr double k_across = 2, k_along = 0.5, k_axial = 1.25, heat_capacity = 3;

/// The terminal's magnetic diffusivity is 1.
MagnetLaws cube_laws() {
  return laws_with(constant_solid({1, 1, k_across, k_along, k_axial}, heat_capacity), constant_solid(mu0, 1, 1));
}

/// `fine` is the error with cells or steps of half the size.
void expect_order(const std::string& of, double coarse, double fine, double expected) {
  const double order = std::log2(std::abs(coarse / fine));
  testing::Test::RecordProperty(of, std::to_string(order));
  EXPECT_NEAR(order, expected, 0.15) << of << ": the error falls from " << coarse << " to " << fine;
}

/// A mode of a cube with no tangential E on its boundary: curl curl H = 3 pi^2 H. The mean of H^2 is 14 / 8.
Vec3 mode_field(const Vec3& r) {
  const Vec3 s{sin(pi * r.x), sin(pi * r.y), sin(pi * r.z)}, c{cos(pi * r.x), cos(pi * r.y), cos(pi * r.z)};
  return {s.x * c.y * c.z, 2 * c.x * s.y * c.z, -3 * c.x * c.y * s.z};
}

Vec3 mode_current(const Vec3& r) {
  const Vec3 s{sin(pi * r.x), sin(pi * r.y), sin(pi * r.z)}, c{cos(pi * r.x), cos(pi * r.y), cos(pi * r.z)};
  return pi * Vec3{5 * c.x * s.y * s.z, -4 * s.x * c.y * s.z, -s.x * s.y * c.z};
}

/// Magnetic diffusion in a box of normal metal.
struct Diffusion {
  Diffusion(const Box& box, const MagnetLaws& laws)
      : system(all_ranks(), box.subdomain, Cells(box.subdomain), laws, {}, fastest_direct(), timers) {
    system.conductors.update_material(system.zero_field(), Vector("rise", box.subdomain.thermal.indices.size()), 0);
  }

  /// `earlier` holds the states at the times of the weights.
  Vector step(const Multistep& weights, const std::vector<Vector>& earlier) {
    Vector x = system.halo.new_vector("x"), history = system.halo.new_vector("history");
    combine(history, weights.history, earlier);
    system.linearise({x, {}}, {{history, {}}});
    EXPECT_TRUE(system.solve(x, weights.rate, [](double size) { return 1e-22 * size; }).converged);
    combine(x, -1, x, 0, x);
    return x;
  }

  Timers timers;
  MagneticSystem system;
};

struct MagneticErrors {
  double field{}, current{}, energy{};
};

/// One Euler step of the mode's own decay time halves it exactly, so all the error is that of the mesh.
MagneticErrors magnetic_errors(CellType type, int count, const MagnetLaws& laws) {
  const Box box(cube_mesh(type, Region::terminal, count, warp));
  Diffusion diffusion(box, laws);
  const Vector x = diffusion.step(Multistep(1 / (3 * pi * pi), {0}), {to_device("x", box.interpolate(mode_field))});
  const std::vector<double> unknowns = to_host(x);
  const ReferenceCell& reference = reference_cell(type);
  double field = 0, current = 0;
  for (int c = 0; c < box.subdomain.terms.size(); ++c) {
    const CellGeometry& cell = box.subdomain.cells[c];
    const EdgeValues values = edge_values(box.subdomain, c, unknowns, 0);
    const SideValues currents = side_currents(type, values);
    for (int q = 0; q < reference.points; ++q) {
      const Mat3 jacobian = reference.jacobian(q, cell);
      const Vec3 at = reference.position(q, cell);
      const Vec3 h = edge_field(reference, q, jacobian, values.data()) - 0.5 * mode_field(at);
      const Vec3 j = density_of(reference, q, jacobian, currents) - 0.5 * mode_current(at);
      field += reference.weight[q] * determinant(jacobian) * dot(h, h);
      current += reference.weight[q] * determinant(jacobian) * dot(j, j);
    }
  }
  return {std::sqrt(field), std::sqrt(current), diffusion.system.energy({x, {}}) / (mu0 / 2 * 14 / 32) - 1};
}

/// The root mean square error of steady anisotropic conduction, with x = 0 held cold and the other faces insulated.
double thermal_error(CellType type, int count, const MagnetLaws& laws) {
  const auto modes = [](const Vec3& r, double along, double axial) {
    return sin(pi * r.x / 2) * (along * cos(pi * r.y) + 2 * axial * cos(pi * r.z));
  };
  const Box box(cube_mesh(type, Region::resolved, count, warp));
  HeatProblem problem(box.subdomain, laws);
  problem.heat_with([&](const Vec3& r) { return pi * pi * modes(r, k_across / 4 + k_along, k_across / 4 + k_axial); });
  problem.find_steady_state();
  const std::vector<AtNodes> rises = problem.nodal_rises();
  const ReferenceCell& reference = reference_cell(type);
  double sum = 0;
  for (std::size_t c = 0; c < rises.size(); ++c) {
    const CellGeometry& cell = box.subdomain.cells[c];
    for (int q = 0; q < reference.points; ++q) {
      const double error = reference.value_of(q, rises[c].at) - modes(reference.position(q, cell), 1, 1);
      sum += point_volume(reference, q, cell) * error * error;
    }
  }
  return std::sqrt(sum);
}

class OrderInSpace : public testing::TestWithParam<CellType> {
 protected:
  const MagnetLaws laws = cube_laws();
};

TEST_P(OrderInSpace, IsOneForFieldAndCurrentAndTwoForEnergy) {
  const MagneticErrors coarse = magnetic_errors(GetParam(), 8, laws), fine = magnetic_errors(GetParam(), 16, laws);
  expect_order("field", coarse.field, fine.field, 1);
  expect_order("current", coarse.current, fine.current, 1);
  expect_order("energy", coarse.energy, fine.energy, 2);
}

TEST_P(OrderInSpace, IsTwoForTemperature) {
  expect_order("temperature", thermal_error(GetParam(), 6, laws), thermal_error(GetParam(), 12, laws), 2);
}

INSTANTIATE_TEST_SUITE_P(Each, OrderInSpace, testing::ValuesIn(cell_types),
                         [](const auto& test) { return type_name(test.param); });

/// On a uniform grid, sines and cosines are modes of the discrete equations too, and decay at known rates. The
/// parameter is the ratio of every second step to the one before.
class OrderInTime : public testing::TestWithParam<double> {
 protected:
  static constexpr int count = 3;
  static constexpr double spacing = 1.0 / count;

  /// Up to two decay times.
  static std::vector<double> step_ends(int pairs, double decay_rate) {
    std::vector<double> times;
    for (int k = 0; k < pairs; ++k) {
      for (const double part : {1 / (1 + GetParam()), 1.0}) times.push_back(2 * (k + part) / (pairs * decay_rate));
    }
    return times;
  }

  static double decay_error(const std::vector<double>& start, const Vector& end) {
    const std::vector<double> values = to_host(end);
    double worst = 0;
    for (std::size_t k = 0; k < start.size(); ++k) keep_worst(worst, values[k] - std::exp(-2) * start[k]);
    return worst;
  }

  const MagnetLaws laws = cube_laws();
};

TEST_P(OrderInTime, IsTwoForTheField) {
  const Box box(cube_mesh(CellType::hexahedron, Region::terminal, count, 0));
  const std::vector<double> start = box.interpolate(mode_field);
  const double decay_rate = 3 * 6 * (1 - cos(pi * spacing)) / (2 + cos(pi * spacing)) / (spacing * spacing);
  const auto error = [&](int pairs) {
    Diffusion diffusion(box, laws);
    std::vector<double> times{0};
    std::vector<Vector> states{to_device("x", start)};
    for (const double time : step_ends(pairs, decay_rate)) {
      states.insert(states.begin(), diffusion.step(Multistep(time, times), states));
      times.insert(times.begin(), time);
      if (times.size() <= 3) continue;
      times.pop_back();
      states.pop_back();
    }
    return decay_error(start, states.front());
  };
  expect_order("field", error(40), error(80), 2);
}

TEST_P(OrderInTime, IsTwoForTheTemperature) {
  const Box box(cube_mesh(CellType::hexahedron, Region::resolved, count, 0), false);
  std::vector<double> start(box.subdomain.thermal.indices.size());
  for (std::size_t c = 0; c < box.subdomain.conductors.size(); ++c) {
    for (int a = 0; a < max_nodes; ++a) {
      start[box.subdomain.conductors[c].temperature[a]] = cos(pi * box.subdomain.cells[c].corners[a].y);
    }
  }
  const double decay_rate = k_along / heat_capacity * 2 * (1 - cos(pi * spacing)) / (spacing * spacing);
  const auto error = [&](int pairs) {
    HeatProblem problem(box.subdomain, laws);
    problem.rise = to_device("rise", start);
    for (const double time : step_ends(pairs, decay_rate)) problem.step_to(time);
    return decay_error(start, problem.rise);
  };
  expect_order("temperature", error(40), error(80), 2);
}

INSTANTIATE_TEST_SUITE_P(Steps, OrderInTime, testing::Values(1.0, 2.0),
                         [](const auto& test) { return test.param == 1 ? "even" : "uneven"; });

}  // namespace
}  // namespace volute::test
