#include <algorithm>
#include <numeric>
#include <vector>

#include <gtest/gtest.h>

#include "physics/thermal/heat_form.hpp"
#include "tests/support/boxes.hpp"
#include "tests/support/heat_problem.hpp"
#include "tests/support/laws.hpp"
#include "tests/support/magnets.hpp"
#include "tests/support/worst.hpp"

namespace volute::test {
namespace {

using Values = std::vector<double>;

constexpr double k_across = 3, k_terminal = 40, flux = 500;

MagnetLaws slab_laws() {
  MagnetLaws laws = laws_with(constant_solid({1, 1, k_across, 90, 60}, 1), constant_solid(1, k_terminal, 1));
  laws.bores = {CoolingLaw::Kind::constant, 800};
  return laws;
}

/// The steady rise at the two faces of each of a slab's blocks, when `flux` enters its last and leaves its first.
std::vector<std::array<double, 2>> face_rises(CellType type, const std::vector<int>& sizes, const MagnetLaws& laws,
                                              bool fixed_end) {
  const Mesh mesh = slab::mesh(type, layers_of(sizes));
  const Box box(mesh, fixed_end);
  const std::vector<CellRecord>& cells = box.subdomain.cells;
  const Topology topology(mesh);
  std::vector<std::array<double, 2>> faces(mesh.blocks.size(), {HUGE_VAL, -HUGE_VAL});
  for (const CellRecord& cell : cells) {
    std::array<double, 2>& x = faces[topology.cells[cell.id].block];
    for (int a = 0; a < node_count(type); ++a)
      x = {std::min(x[0], cell.corners[a].x), std::max(x[1], cell.corners[a].x)};
  }

  const ReferenceCell& reference = reference_cell(type);
  std::vector<AtNodes> source(cells.size());
  for (std::size_t c = 0; c < cells.size(); ++c) {
    for (int side = 0; side < reference.sides; ++side) {
      const std::vector<int>& nodes = cell_shape(type).sides[side];
      if (std::any_of(nodes.begin(), nodes.end(), [&](int a) { return cells[c].corners[a].x != faces.back()[1]; }))
        continue;
      for (const int a : nodes)
        source[c].at[a] = flux * reference.side_area(side, cells[c]) / reference.side_size[side];
    }
  }
  HeatProblem problem(box.subdomain, laws);
  problem.source = to_device("source", source);
  problem.find_steady_state();

  const std::vector<AtNodes> nodal = problem.nodal_rises();
  std::vector<std::array<double, 2>> rises(faces.size(), {NAN, NAN});
  double unevenness = 0;
  for (std::size_t c = 0; c < cells.size(); ++c) {
    const int block = topology.cells[cells[c].id].block;
    for (int a = 0; a < reference.nodes; ++a) {
      for (const int face : {0, 1}) {
        if (cells[c].corners[a].x != faces[block][face]) continue;
        if (std::isnan(rises[block][face])) rises[block][face] = nodal[c].at[a];
        keep_worst(unevenness, nodal[c].at[a] - rises[block][face]);
      }
    }
  }
  EXPECT_LT(unevenness, 1e-10);
  return rises;
}

TEST(Heat, TemperatureJumpsByFluxOverConductanceAtContacts) {
  const MagnetLaws laws = slab_laws();
  const double whole = flux / laws.parts[1].turn_contact.conductance,
               terminal = flux / laws.terminal_contact.conductance;
  const std::vector<double> jumps{terminal, whole, whole / 2, 0, whole / 2, terminal};
  for (const CellType type : cell_types) {
    const auto rises = face_rises(type, {0, 0, 1, 3, 0}, laws, true);
    for (std::size_t k = 0; k < jumps.size(); ++k) {
      EXPECT_NEAR(rises[k + 1][0] - rises[k][1], jumps[k], 1e-10) << type_name(type) << ", after block " << k;
    }
  }
}

TEST(Heat, ResolvedAndBundledStacksHaveTheSeriesResistance) {
  const MagnetLaws laws = slab_laws();
  const double resistance = 2 * slab::terminal / k_terminal + 2 / laws.terminal_contact.conductance +
                            7 * slab::thickness / k_across + 6 / laws.parts[1].turn_contact.conductance;
  for (const CellType type : cell_types) {
    for (const std::vector<int>& sizes : {std::vector<int>(7, 0), {0, 5, 0}, {0, 1, 0, 3, 0}}) {
      SCOPED_TRACE(testing::Message() << type_name(type) << ", " << sizes.size() << " layers");
      EXPECT_NEAR(face_rises(type, sizes, laws, true).back()[1], flux * resistance, 1e-10);
      EXPECT_NEAR(face_rises(type, sizes, laws, false).back()[1], flux * (resistance + 1 / laws.bores.h), 1e-10);
    }
  }
}

/// By Simpson's rule in log T.
double integral(const std::function<double(double)>& capacity, double from, double to) {
  constexpr int intervals = 4000;
  const double step = std::log(to / from) / intervals;
  double sum = 0;
  for (int k = 0; k <= intervals; ++k) {
    const double temperature = from * std::exp(k * step);
    sum += (k == 0 || k == intervals ? 1 : 2 + 2 * (k % 2)) * capacity(temperature) * temperature;
  }
  return sum * step / 3;
}

// Each step triples the enthalpy, and the heat capacity grows a thousandfold. What is left is the table's error.
TEST(Heat, AdiabaticHeatingFromFourKelvinFollowsTheHeatCapacity) {
  constexpr double power = 1e6;
  const MagnetLaws laws = cold_laws();
  for (const auto& [region, material] : {std::pair(Region::terminal, "copper"), {Region::bundled, "hastelloy"}}) {
    const Box box(cube_mesh(CellType::wedge, region, 2, 0.4), false);
    const auto capacity = builtin_material(material, 100).heat_capacity;
    HeatProblem problem(box.subdomain, laws);
    problem.heat_with([](const Vec3&) { return power; });
    for (int step = 0; step < 13; ++step) {
      const double time = 1e-3 * std::pow(3, step);
      problem.step_to(time);
      const Values rise = to_host(problem.rise);
      const auto [least, most] = std::minmax_element(rise.begin(), rise.end());
      EXPECT_NEAR(*least / *most, 1, 1e-9);
      EXPECT_NEAR(integral(capacity, 4, 4 + *most) / (power * time), 1, 2e-5)
          << material << " at " << 4 + *most << " K";
    }
    EXPECT_GT(to_host(problem.rise)[0], 200);
  }
}

TEST(Heat, UnevenlyHeatedMagnetGainsExactlyWhatIsPutIn) {
  const Magnet magnet(tiny_stack({{0, 0, 4, 0}, {3, 2, 0, 0}}, 6), {}, false);
  HeatProblem problem(magnet.subdomain, cold_laws());
  const double power = problem.heat_with([](const Vec3& r) { return r.x > 0 && r.z > 0 ? 1e8 : 0; });
  const Vector enthalpy = problem.system.halo.new_vector("enthalpy");
  for (const double time : {1e-4, 3e-4, 1e-3, 2e-3, 5e-3}) {
    problem.step_to(time);
    problem.system.form.enthalpy(problem.rise, enthalpy);
    const Values gained = to_host(enthalpy);
    EXPECT_NEAR(std::accumulate(gained.begin(), gained.end(), 0.0) / (power * time), 1, 1e-10);
  }
}

}  // namespace
}  // namespace volute::test
