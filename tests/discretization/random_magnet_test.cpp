#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <vector>

#include <gtest/gtest.h>

#include "discretization/fem/cells.hpp"
#include "discretization/mesher/effective_turns.hpp"
#include "discretization/mesher/layout.hpp"
#include "tests/support/edge_values.hpp"
#include "tests/support/magnets.hpp"
#include "tests/support/random.hpp"
#include "tests/support/worst.hpp"

namespace volute::test {
namespace {

MagnetPlan random_stack(int seed) {
  Random random(seed);
  MagnetPlan stack;
  const int pancakes = 1 + seed % 4, turns = random.chance(0.25) ? random.integer(1, 4) : random.integer(5, 60);
  for (int p = 0; p < pancakes; ++p) {
    std::set<int> resolved, alone;
    if (random.chance(0.7)) resolved = {0, turns - 1};
    const int first = random.integer(0, turns - 1), last = std::min(turns, first + random.integer(0, 3));
    for (int turn = first; turn < last; ++turn) (random.chance(0.75) ? resolved : alone).insert(turn);
    stack.pancakes.push_back({bundle_turns(turns, random.integer(1, 6), resolved, alone), 1.0 * turns});
  }
  const double radius = random.log_uniform(4e-3, 0.1), pitch = random.log_uniform(4e-5, 4e-4);
  const double width = random.log_uniform(2e-3, 12e-3);
  for (PancakePlan& pancake : stack.pancakes) pancake = {pancake.layers, pancake.turns, radius, pitch, width};
  stack_up(stack, pancakes > 1 ? random.log_uniform(2e-5, 5e-3) : 0);
  stack.terminal_thickness = random.log_uniform(3e-4, 3e-3);
  stack.lead_length = random.log_uniform(1e-3, 3e-2);
  stack.planes = SweepPath(stack).equal_planes(random.integer(6, 16));
  const int axial_cells = random.integer(1, 5);
  divide_width(stack, axial_cells, random.log_uniform(0.5, 8));
  stack.air_size = random.uniform(2, 6);
  stack.air_growth = random.uniform(2, 3);
  return stack;
}

const Magnet& magnet_of(int seed) {
  static std::map<int, Magnet> magnets;
  return magnets.try_emplace(seed, random_stack(seed), std::vector<Defect>{}, seed % 3 != 0).first->second;
}

class RandomMagnet : public testing::TestWithParam<int> {
 protected:
  [[nodiscard]] int cell_count() const { return static_cast<int>(subdomain.cells.size()); }
  [[nodiscard]] int turns() const { return static_cast<int>(alike.turns); }

  [[nodiscard]] double spiral_radius(int line, int plane) const {
    return alike.inner_radius + (line + static_cast<double>(plane) / sectors) * alike.pitch;
  }

  /// Of the spiral's surface under a turn, between two planes.
  [[nodiscard]] double spiral_area(int turn, int from, int to) const {
    double length = 0;
    for (int plane = from; plane < to; ++plane) {
      const double a = spiral_radius(turn, plane), b = spiral_radius(turn, plane + 1);
      length += std::sqrt(a * a + b * b - 2 * a * b * std::cos(2 * pi / sectors));
    }
    return length * alike.width;
  }

  /// Inside a line that is closed into a ring.
  [[nodiscard]] double polygon_area(int line) const {
    double sum = 0;
    for (int j = 0; j < sectors; ++j) sum += spiral_radius(line, j) * spiral_radius(line, (j + 1) % sectors);
    return sum * std::sin(2 * pi / sectors) / 2;
  }

  [[nodiscard]] double tagged_area(SideKind tag) const {
    const auto set = magnet.mesh.side_sets.find(side_set_name(tag));
    if (set == magnet.mesh.side_sets.end()) return 0;
    double area = 0;
    for (const auto [cell, side] : set->second) {
      const CellRecord record = cell_record(topology, cell);
      area += reference_cell(record.type).side_area(side, record);
    }
    return area;
  }

  const Magnet& magnet = magnet_of(GetParam());
  const MagnetPlan& stack = magnet.plan;
  const int sectors = sectors_of(stack);
  const PancakePlan& alike = stack.pancakes.front();
  const Topology& topology = magnet.topology;
  const Subdomain& subdomain = magnet.subdomain;
  const Layout layout{stack};
  Random random{7};
};

TEST_P(RandomMagnet, OnlyTheOuterBoundaryHasUnmatchedSides) {
  for (const CellRecord& cell : subdomain.cells) {
    for (int side = 0; side < side_count(cell.type); ++side) {
      if (topology.cells[cell.id].neighbours[side] >= 0) continue;
      double off_wall = 0, off_top = 0, off_bottom = 0;
      for (const int a : cell_shape(cell.type).sides[side]) {
        const Vec3& at = cell.corners[a];
        keep_worst(off_wall, std::hypot(at.x, at.y) - layout.far_radius);
        keep_worst(off_top, at.z - layout.far_height);
        keep_worst(off_bottom, at.z + layout.far_height);
      }
      ASSERT_LT(std::min({off_wall, off_top, off_bottom}), 1e-12) << topology.describe(cell.id);
    }
  }
}

TEST_P(RandomMagnet, PositiveVolumesFillTheDomainAndEachWinding) {
  double total = 0;
  std::vector<double> windings(stack.pancakes.size());
  for (const CellRecord& cell : subdomain.cells) {
    const ReferenceCell& reference = reference_cell(cell.type);
    for (int q = 0; q < reference.points; ++q) {
      const double volume = point_volume(reference, q, cell);
      ASSERT_GT(volume, 0) << topology.describe(cell.id);
      total += volume;
      if (is_winding(cell.region)) windings[cell.pancake - 1] += volume;
    }
  }
  const double prism = sectors * std::sin(2 * pi / sectors) * std::pow(layout.far_radius, 2) * layout.far_height;
  EXPECT_NEAR(total / prism, 1, 1e-12);
  for (const double volume : windings) {
    EXPECT_NEAR(volume / (alike.width * (polygon_area(turns()) - polygon_area(0))), 1, 1e-10);
  }
}

// The seam's faces cut across the tape. There the only contact is the diagonal of a resolved turn, which is whole.
TEST_P(RandomMagnet, ContactAndFaceAreasFollowTheSpiral) {
  const int seam = sectors - 1;
  double whole = 0, half = 0, terminal = 0;
  for (const PancakePlan& pancake : stack.pancakes) {
    const std::vector<EffectiveTurn>& layers = pancake.layers;
    terminal += spiral_area(0, 0, seam) + spiral_area(turns(), 0, seam);
    if (layers[0].resolved) whole += spiral_area(0, seam, seam + 1);
    for (std::size_t i = 1; i < layers.size(); ++i) {
      const bool inner = layers[i - 1].resolved, outer = layers[i].resolved;
      if (inner || outer) (inner && outer ? whole : half) += spiral_area(layers[i].first, 0, seam);
      if (outer) whole += spiral_area(layers[i].first, seam, seam + 1);
    }
  }
  const double faces = 2.0 * static_cast<double>(stack.pancakes.size()) * (polygon_area(turns()) - polygon_area(0));
  EXPECT_NEAR(tagged_area(SideKind::whole_contact), whole, 1e-10 * whole);
  EXPECT_NEAR(tagged_area(SideKind::half_contact), half, 1e-10 * half);
  EXPECT_NEAR(tagged_area(SideKind::terminal_contact), terminal, 1e-10 * terminal);
  EXPECT_NEAR(tagged_area(SideKind::face), faces, 1e-10 * faces);
}

TEST_P(RandomMagnet, AnyUnknownsGiveOneFieldWithNoCurrentInTheAir) {
  const std::vector<double> x = random.values(subdomain.magnetic.indices.size(), -1, 1);
  std::vector<double> of_edge(topology.edges.size(), NAN);
  double disagreement = 0, in_air = 0;
  for (int c = 0; c < cell_count(); ++c) {
    const Topology::Cell& cell = topology.cells[subdomain.cells[c].id];
    const EdgeValues values = edge_values(subdomain, c, x, 3);
    for (int e = 0; e < reference_cell(cell.type).edges; ++e) {
      const double value = topology.edge_sign(cell, e) * values[e];
      double& known = of_edge[cell.edges[e]];
      if (std::isnan(known)) known = value;
      keep_worst(disagreement, value - known);
    }
    if (conducts(cell.region)) continue;
    for (const double current : side_currents(cell.type, values)) keep_worst(in_air, current);
  }
  EXPECT_LT(disagreement, 1e-13);
  EXPECT_LT(in_air, 1e-13);
}

TEST_P(RandomMagnet, AnyUnknownsSendTheSourceCurrentThroughEveryLine) {
  constexpr double source = 3;
  const std::vector<double> x = random.values(subdomain.magnetic.indices.size(), -1, 1);
  const std::vector<double>& layer = magnet.mesh.nodal_fields.at(nodal_field::layer);
  std::map<std::tuple<int, double, bool>, double> leaving;  // By pancake, line, and whether the cells are inside it
  double inlet = 0, outlet = 0;
  for (int c = 0; c < static_cast<int>(subdomain.conductors.size()); ++c) {
    const Topology::Cell& cell = topology.cells[subdomain.cells[c].id];
    const SideValues currents = side_currents(cell.type, edge_values(subdomain, c, x, source));
    for (int side = 0; side < side_count(cell.type); ++side) {
      if (cell.sides[side].is(SideKind::inlet)) inlet += currents[side];
      if (cell.sides[side].is(SideKind::outlet)) outlet += currents[side];
      const std::vector<int>& corners = cell_shape(cell.type).sides[side];
      const double line = layer[cell.nodes[corners[0]]];
      const auto on_line = [&](int a) { return layer[cell.nodes[a]] == line; };
      if (!is_winding(cell.region) || !std::all_of(corners.begin(), corners.end(), on_line)) continue;
      const bool inside =
          std::any_of(cell.nodes, cell.nodes + node_count(cell.type), [&](int n) { return layer[n] < line; });
      leaving[{cell.pancake, line, inside}] += currents[side];
    }
  }
  EXPECT_NEAR(inlet, -source, 1e-12);
  EXPECT_NEAR(outlet, source, 1e-12);
  for (int pancake = 1; pancake <= static_cast<int>(stack.pancakes.size()); ++pancake) {
    const double outward = pancake % 2 == 1 ? source : -source;
    for (const EffectiveTurn& turn : stack.pancakes[pancake - 1].layers) {
      EXPECT_NEAR((leaving[{pancake, turn.first, false}]), -outward, 1e-12) << "pancake " << pancake;
      EXPECT_NEAR((leaving[{pancake, turn.first + turn.turns, true}]), outward, 1e-12) << "pancake " << pancake;
    }
  }
}

// H = s z has the curl grad s x z.
TEST_P(RandomMagnet, TransportCurrentRunsAlongTheTapeAndThroughNoContact) {
  const std::vector<Mat3Of<AtPoints>> to_tape = to_host(Cells(subdomain).jacobians);
  double off_tape = 0, through_contacts = 0;
  std::vector<double> through_planes(stack.pancakes.size());
  for (std::size_t c = 0; c < subdomain.conductors.size(); ++c) {
    const CellRecord& cell = subdomain.cells[c];
    if (!is_winding(cell.region)) continue;
    const ReferenceCell& reference = reference_cell(cell.type);
    const double* s = subdomain.conductors[c].layer;
    EdgeValues values{};
    for (int e = 0; e < reference.edges; ++e) {
      const auto [a, b] = cell_shape(cell.type).edges[e];
      values[e] = (s[a] + s[b]) / 2 * (cell.corners[b].z - cell.corners[a].z) / alike.width;
    }
    const SideValues currents = side_currents(cell.type, values);
    for (int side = 0; side < reference.sides; ++side) {
      if (subdomain.conductors[c].sides[side].is(SideKind::any_contact)) keep_worst(through_contacts, currents[side]);
      const std::vector<int>& corners = cell_shape(cell.type).sides[side];
      const auto plane = [&](int a) { return topology.plane[topology.cells[cell.id].nodes[a]]; };
      const bool in_plane =
          std::all_of(corners.begin(), corners.end(), [&](int a) { return plane(a) == plane(corners[0]); });
      if (in_plane) through_planes[cell.pancake - 1] += std::abs(currents[side]);
    }
    for (int q = 0; q < reference.points; ++q) {
      const Vec3 gradient = inverse_transpose(reference.jacobian(q, cell)) * reference.gradient_of(q, s);
      const Vec3 j = density_of(reference, q, at<double>(to_tape[c], q), currents);
      keep_worst(off_tape, norm((alike.width / norm(gradient)) * j - Vec3{0, -1, 0}));
    }
  }
  EXPECT_LT(off_tape, 1e-9);
  EXPECT_LT(through_contacts, 1e-12);
  for (const double sum : through_planes) EXPECT_NEAR(sum / (2 * sectors), turns(), 1e-10);
}

INSTANTIATE_TEST_SUITE_P(Seeded, RandomMagnet, testing::Range(0, 24));

}  // namespace
}  // namespace volute::test
