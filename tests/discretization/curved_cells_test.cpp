// Curved meshes against the closed forms of circles, spirals and racetracks.
#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "discretization/elements/cube_map.hpp"
#include "discretization/mesh/soundness.hpp"
#include "discretization/mesher/effective_turns.hpp"
#include "discretization/mesher/layout.hpp"
#include "tests/support/geometry.hpp"
#include "tests/support/magnets.hpp"
#include "tests/support/random.hpp"
#include "tests/support/worst.hpp"

namespace volute::test {
namespace {

/// The lines between the turns of one pancake. Each rises by a pitch in a turn, and falls back in the seam.
class Spiral {
 public:
  Spiral(const MagnetPlan& plan, int pancake)
      : path_(plan),
        pancake_(plan.pancakes[pancake]),
        places_(plan.planes),
        last_(places_.back()),
        forward_(pancake % 2 == 0) {
    places_.push_back(1);
  }

  /// Inside a line that is closed into a ring.
  [[nodiscard]] double enclosed(double line) const {
    double area = 0;
    for (std::size_t k = 1; k < places_.size(); ++k) {
      const SweepPlane from = path_.at(places_[k - 1]), to = path_.at(places_[k]);
      const double a = radius(line, from.turn), b = radius(line, to.turn < 1 ? to.turn : 0);
      area += (to.theta - from.theta) * (a * a + a * b + b * b) / 6 + std::abs(to.axis_x - from.axis_x) * (a + b) / 2;
    }
    return area;
  }

  /// Of the surface under a turn, between two angles from its start [turns]. The seam is its end.
  [[nodiscard]] double area(double line, double from, double to) const {
    double length = 0;
    for (std::size_t k = 1; k < places_.size(); ++k) {
      const SweepPlane first = path_.at(places_[k - 1]), second = path_.at(places_[k]);
      const double span = second.turn - first.turn;
      const double start = forward_ || second.turn == 1 ? first.turn : last_ - second.turn;
      if (start + span / 2 < from || start + span / 2 > to) continue;
      const double r = pancake_.inner_radius + (line + start) * pancake_.pitch, rise = span * pancake_.pitch;
      const double shift = second.axis_x - first.axis_x, slope = rise / (second.theta - first.theta);
      const auto arc = [&](double at) {
        return (at * std::hypot(at, slope) / slope + slope * std::asinh(at / slope)) / 2;
      };
      length += std::abs(shift) > 1e-12 ? std::hypot(shift, rise) : arc(r + rise) - arc(r);
    }
    return length * pancake_.width;
  }

 private:
  [[nodiscard]] double radius(double line, double place) const {
    return pancake_.inner_radius + (line + (forward_ ? place : last_ - place)) * pancake_.pitch;
  }

  SweepPath path_;
  const PancakePlan& pancake_;
  std::vector<double> places_;
  double last_;
  bool forward_;
};

double area_of(const Topology& topology, const std::string& name) {
  const auto set = topology.mesh.side_sets.find(name);
  if (set == topology.mesh.side_sets.end()) return 0;
  double area = 0;
  for (const auto [cell, side] : set->second) area += topology.side_area(cell, side);
  return area;
}

bool has_edge_on_axis(const CellRecord& cell) {
  return cell.type == CellType::tetrahedron && cell.polar[0].radius == 0 && cell.polar[1].radius == 0;
}

/// The angle in such a cell is a rational function, which only a cube that collapses onto that edge integrates exactly.
double volume_about_axis(CellGeometry cell) {
  static const ReferenceCell cube = reference_cell(CellType::tetrahedron, {0, 0, 0}, {1, 1, 1});
  std::rotate(cell.corners, cell.corners + 2, cell.corners + 4);
  std::rotate(cell.polar, cell.polar + 2, cell.polar + 4);
  double volume = 0;
  for (int q = 0; q < cube.points; ++q) volume += point_volume(cube, q, cell);
  return volume;
}

void expect_volumes(const MagnetPlan& plan, const Topology& topology) {
  double total = 0, exact = 0;
  std::vector<double> windings(plan.pancakes.size());
  for (int c = 0; c < static_cast<int>(topology.cells.size()); ++c) {
    const CellRecord cell = cell_record(topology, c);
    const ReferenceCell& reference = reference_cell(cell.type);
    double volume = 0;
    for (int q = 0; q < reference.points; ++q) volume += point_volume(reference, q, cell);
    total += volume;
    exact += has_edge_on_axis(cell) ? volume_about_axis(cell) : volume;
    if (is_winding(cell.region)) windings[cell.pancake - 1] += volume;
  }
  const Layout layout(plan);
  const double section = layout.far_radius * (pi * layout.far_radius + 2 * plan.straight_length);
  EXPECT_NEAR(exact / (2 * layout.far_height * section), 1, 1e-12);
  EXPECT_NEAR(total / exact, 1, 1e-7);
  for (int p = 0; p < static_cast<int>(windings.size()); ++p) {
    const Spiral spiral(plan, p);
    const PancakePlan& pancake = plan.pancakes[p];
    EXPECT_NEAR(windings[p] / (pancake.width * (spiral.enclosed(pancake.turns) - spiral.enclosed(0))), 1, 1e-10)
        << "pancake " << p + 1;
  }
}

// The seam is the first part of each joint. Its only contact is the diagonal of a resolved turn, which is whole.
void expect_areas(const MagnetPlan& plan, const Topology& topology) {
  const double last = plan.planes.back(), seam = 1 - last;
  double whole = 0, half = 0, terminal = 0, soldered = 0, faces = 0;
  for (int p = 0; p < static_cast<int>(plan.pancakes.size()); ++p) {
    const Spiral spiral(plan, p);
    const PancakePlan& pancake = plan.pancakes[p];
    const std::vector<EffectiveTurn>& layers = pancake.layers;
    const double start = pancake.joints[0] - seam, end = std::min(last, 1 - pancake.joints[1]);
    soldered += spiral.area(0, 0, start) + spiral.area(pancake.turns, end, last);
    terminal += spiral.area(0, start, last) + spiral.area(pancake.turns, 0, end);
    faces += 2 * (spiral.enclosed(pancake.turns) - spiral.enclosed(0));
    for (std::size_t i = 0; i < layers.size(); ++i) {
      const bool inner = i > 0 && layers[i - 1].resolved, outer = layers[i].resolved;
      if (i > 0 && (inner || outer)) (inner && outer ? whole : half) += spiral.area(layers[i].first, 0, last);
      if (outer) whole += spiral.area(layers[i].first, last, 1);
    }
  }
  constexpr double rounding = 1e-9;
  EXPECT_NEAR(area_of(topology, side_set_name(SideKind::whole_contact)), whole, rounding * whole);
  EXPECT_NEAR(area_of(topology, side_set_name(SideKind::half_contact)), half, rounding * half);
  EXPECT_NEAR(area_of(topology, side_set_name(SideKind::terminal_contact)), terminal, rounding * terminal);
  EXPECT_NEAR(area_of(topology, soldered_set), soldered, rounding * soldered);
  EXPECT_NEAR(area_of(topology, side_set_name(SideKind::face)), faces, rounding * faces);
}

/// Where a place of the unit cube lies in a reference cell.
Vec3 collapsed(CellType type, const Vec3& place) {
  const double depth = type == CellType::pyramid || type == CellType::tetrahedron ? 1 - place.z : 1;
  const double width = type == CellType::wedge || type == CellType::tetrahedron ? 1 - place.y : 1;
  return {place.x * width * depth, place.y * depth, place.z};
}

void expect_jacobians(const Topology& topology) {
  constexpr double step = 1e-4;
  Random random(3);
  for (const CellType type : cell_types) {
    const Vec3 place = Vec3{0.5, 0.5, 0.5} + random.vec3(0.3);
    const ReferenceCell reference = reference_cell(type, place, place);
    double worst = 0;
    for (int c = 0; c < static_cast<int>(topology.cells.size()); ++c) {
      if (topology.cells[c].type != type) continue;
      const CellGeometry cell = topology.geometry(c);
      const Mat3 jacobian = reference.jacobian(0, cell);
      for (const Vec3& shift : {Vec3{step, 0, 0}, Vec3{0, step, 0}, Vec3{0, 0, step}}) {
        const Vec3 change = position_at(type, cell, place + shift) - position_at(type, cell, place - shift);
        const Vec3 expected = jacobian * (collapsed(type, place + shift) - collapsed(type, place - shift));
        keep_worst(worst, norm(change - expected) / norm(change));
      }
    }
    EXPECT_LT(worst, 1e-6) << type_name(type);
  }
}

void expect_exact(const MagnetPlan& plan) {
  const Mesh mesh = mesh_magnet(plan);
  const Topology topology(mesh);
  EXPECT_NO_THROW(check_cells(topology));
  EXPECT_NO_THROW(check_conforming(topology));
  expect_volumes(plan, topology);
  expect_areas(plan, topology);
  expect_jacobians(topology);
}

MagnetPlan curved_stack(int sectors, double straight_length = 0) {
  MagnetPlan plan = tiny_stack({{0, 0, 4, 0}, {3, 2, 0, 0}});
  plan.curved = true;
  plan.straight_length = straight_length;
  plan.planes = SweepPath(plan).equal_planes(sectors);
  return plan;
}

TEST(CurvedCells, ThreeSectorsAreRound) { expect_exact(curved_stack(3)); }

TEST(CurvedCells, FourSectorsAreRound) { expect_exact(curved_stack(4)); }

TEST(CurvedCells, UnequalSectorsAreRound) {
  MagnetPlan plan = curved_stack(3);
  plan.planes = {0, 0.002, 0.05, 0.5, 0.6, 0.975};
  expect_exact(plan);
}

TEST(CurvedCells, ARacetrackHasRoundBends) { expect_exact(curved_stack(4, 0.03)); }

/// Its sectors double in length away from a hot spot, and its joints end on planes.
MagnetPlan random_plan(int seed) {
  Random random(seed);
  MagnetPlan plan;
  const double radius = random.log_uniform(4e-3, 0.05), pitch = random.log_uniform(4e-5, 4e-4);
  for (int count = random.integer(1, 3); count > 0; --count) {
    const int turns = random.integer(3, 40);
    plan.pancakes.push_back({bundle_turns(turns, 3, {0, random.integer(0, turns - 1), turns - 1}, {}), 1.0 * turns,
                             radius, pitch, random.log_uniform(2e-3, 12e-3)});
    plan.pancakes.back().levels = axial_levels(random.integer(1, 4), random.log_uniform(1, 8));
  }
  stack_up(plan, random.log_uniform(2e-4, 5e-3));
  plan.curved = true;
  plan.straight_length = seed % 3 == 2 ? radius * random.log_uniform(0.1, 10) : 0;
  plan.terminal_thickness = random.log_uniform(3e-4, 3e-3);
  plan.lead_length = random.log_uniform(1e-3, 1e-2);
  plan.air_size = 2;
  plan.air_growth = 3;

  const double seam = seed % 2 == 0 ? 1e-3 : random.log_uniform(1e-3, 0.04), last = 1 - seam;
  const double spot = random.uniform(0.1, 0.9), size = random.log_uniform(1e-3, 1e-2);
  std::vector<double> planes{0.3, 0.6, spot, last};
  for (int k = 0; k < 4; ++k) planes.push_back(spot + size * (1 << k));
  for (std::size_t p = 0; p < plan.pancakes.size(); ++p) {
    const std::array joints{seam + random.log_uniform(1e-3, 0.2), seam + random.log_uniform(1e-3, 0.2)};
    plan.pancakes[p].joints = joints;
    for (const double angle : {joints[0] - seam, 1 - joints[1]}) planes.push_back(p % 2 == 0 ? angle : last - angle);
  }
  planes.erase(std::remove_if(planes.begin(), planes.end(), [&](double plane) { return plane > last; }), planes.end());
  plan.planes = SweepPath(plan).completed(planes);
  return plan;
}

class RandomCurvedMagnet : public testing::TestWithParam<int> {};

TEST_P(RandomCurvedMagnet, HasItsVolumesAreasAndJacobians) { expect_exact(random_plan(GetParam())); }

INSTANTIATE_TEST_SUITE_P(Seeded, RandomCurvedMagnet, testing::Range(0, 12));

}  // namespace
}  // namespace volute::test
