#include "discretization/transfer/transfer.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "tests/support/geometry.hpp"
#include "tests/support/magnets.hpp"
#include "tests/support/random.hpp"
#include "tests/support/worst.hpp"

namespace volute::test {
namespace {

using Flows = std::vector<SideFlows>;
using Density = std::vector<AtNodes>;

/// What a fine mesh divides.
enum class Change { nothing, sectors, bundles, turns, levels, all, all_of_racetrack };

MagnetPlan plan_with(Change change, bool racetrack) {
  const auto divides = [&](Change what) { return change == what || change >= Change::all; };
  MagnetPlan plan = tiny_stack({{0, 6, 0, 2, 0}, {0, 4, 1, 0}});
  if (divides(Change::bundles)) plan = tiny_stack({{0, 2, 4, 0, 1, 1, 0}, {0, 3, 1, 1, 0}});
  if (divides(Change::turns)) plan = tiny_stack({{0, 2, 0, 3, 0, 0, 0, 0}, {0, 0, 3, 0, 0}});
  if (divides(Change::levels)) {
    plan.pancakes[0].levels = {0, 0.1, 0.25, 0.5, 1};
    plan.pancakes[1].levels = {0, 0.5, 0.8, 1};
  }
  plan.curved = true;
  plan.straight_length = racetrack ? 0.02 : 0;
  std::vector<double> planes{0.3, 0.55, 0.97};
  if (divides(Change::sectors)) planes.insert(planes.end(), {0.01, 0.2, 0.6, 0.96});
  plan.planes = SweepPath(plan).completed(planes);
  return plan;
}

struct Meshed {
  explicit Meshed(const MagnetPlan& from)
      : plan(from), mesh(mesh_magnet(plan)), topology(mesh), swept(mesh, SweepPath(plan)) {
    for (int c = 0; c < mesh.cell_count(); ++c) {
      if (conducts(topology.cells[c].region)) conductors.push_back(c);
    }
  }

  /// The curl of random circulations.
  [[nodiscard]] Flows random_flows(Random& random) const {
    const std::vector<double> circulations = random.values(topology.edges.size(), -1, 1);
    Flows flows(topology.cells.size());
    for_sides(topology, [&](int c, const Topology::Cell& cell, int side) {
      for_side_edges(topology, cell, side, [&](int edge, int sign) { flows[c][side] += sign * circulations[edge]; });
    });
    return flows;
  }

  /// One ampere along the tape: the curl of layer * grad(height).
  [[nodiscard]] Flows spiral_flows() const {
    Flows flows(topology.cells.size());
    for (const int c : conductors) {
      const CellRecord cell = cell_record(topology, c);
      if (!is_winding(cell.region)) continue;
      const CellLayers layers = topology.layers(c);
      EdgeValues values{};
      for (int e = 0; e < reference_cell(cell.type).edges; ++e) {
        const auto [a, b] = cell_shape(cell.type).edges[e];
        values[e] = (layers.layer[a] + layers.layer[b]) / 2 * (cell.corners[b].z - cell.corners[a].z) /
                    plan.pancakes[cell.pancake - 1].width;
      }
      flows[c] = side_currents(cell.type, values);
    }
    return flows;
  }

  /// Linear in the radius, the turn and z.
  [[nodiscard]] Density linear_density() const {
    Density density(topology.cells.size());
    for (const int c : conductors) {
      const Topology::Cell& cell = topology.cells[c];
      const CellGeometry geometry = topology.geometry(c);
      for (int a = 0; a < node_count(cell.type); ++a) {
        const int plane = topology.plane[cell.nodes[a]];
        const double turn = plane == 0 && swept.sector_of[c] > 0 ? 1 : plan.planes[plane];
        density[c].at[a] = 5 + 700 * geometry.polar[a].radius + 2 * turn + 200 * geometry.corners[a].z;
      }
    }
    return density;
  }

  [[nodiscard]] Density random_density(Random& random) const {
    Density density(topology.cells.size());
    for (const int c : conductors) {
      for (int a = 0; a < node_count(topology.cells[c].type); ++a) density[c].at[a] = random.uniform(0, 1);
    }
    return density;
  }

  [[nodiscard]] double volume(int cell) const {
    const ReferenceCell& reference = reference_cell(topology.cells[cell].type);
    const CellGeometry geometry = topology.geometry(cell);
    double sum = 0;
    for (int q = 0; q < reference.points; ++q) sum += point_volume(reference, q, geometry);
    return sum;
  }

  /// Over the radius, the turn and z, which are the coordinates that the meshes share.
  [[nodiscard]] double integral(int cell, const AtNodes& density) const {
    const SweptCells::Patch& patch = swept.patches[swept.patch_of[cell]];
    const auto [inner, outer] = patch.span(SweptCells::radial);
    const auto [low, high] = patch.span(SweptCells::axial);
    const int sector = swept.sector_of[cell];
    const ReferenceCell& reference = reference_cell(topology.cells[cell].type);
    double sum = 0;
    for (int q = 0; q < reference.points; ++q) sum += reference.weight[q] * reference.value_of(q, density.at);
    return sum * (outer - inner) * (swept.planes[sector + 1] - swept.planes[sector]) * (high - low);
  }

  [[nodiscard]] double worst_difference(const Flows& first, const Flows& second) const {
    double worst = 0;
    for (const int c : conductors) {
      for (int side = 0; side < max_sides; ++side) keep_worst(worst, first[c][side] - second[c][side]);
    }
    return worst;
  }

  [[nodiscard]] double worst_difference(const Density& first, const Density& second) const {
    double worst = 0;
    for (const int c : conductors) {
      for (int a = 0; a < node_count(topology.cells[c].type); ++a) keep_worst(worst, first[c].at[a] - second[c].at[a]);
    }
    return worst;
  }

  MagnetPlan plan;
  Mesh mesh;
  Topology topology;
  SweptCells swept;
  std::vector<int> conductors;
};

const Meshed& meshed(Change change, bool racetrack) {
  static std::map<std::pair<Change, bool>, Meshed> meshes;
  return meshes.try_emplace({change, racetrack}, plan_with(change, racetrack)).first->second;
}

constexpr double rounding = 1e-10;

void expect_conserved_current(const Meshed& from, const Meshed& to, Random& random) {
  const Flows flows = transfer_currents(from.swept, to.swept, from.random_flows(random));
  double divergence = 0, mismatch = 0, largest = 0;
  for (const int c : to.conductors) {
    keep_worst(divergence, std::accumulate(flows[c].begin(), flows[c].end(), 0.0));
    const Topology::Cell& cell = to.topology.cells[c];
    for (int side = 0; side < side_count(cell.type); ++side) {
      keep_worst(largest, flows[c][side]);
      const int other = cell.neighbours[side];
      if (other >= 0 && conducts(to.topology.cells[other].region))
        keep_worst(mismatch, flows[c][side] + flows[other][to.topology.facing_side(c, side)]);
    }
  }
  EXPECT_GT(largest, 1);
  EXPECT_LT(divergence, rounding);
  EXPECT_LT(mismatch, rounding);
}

void expect_spiral_current(const Meshed& from, const Meshed& to) {
  const Flows flows = transfer_currents(from.swept, to.swept, from.spiral_flows());
  double through_contacts = 0;
  int diagonals = 0;
  for_sides(to.topology, [&](int c, const Topology::Cell& cell, int side) {
    if (!cell.sides[side].is(SideKind::any_contact)) return;
    keep_worst(through_contacts, flows[c][side]);
    if (cell.type == CellType::wedge) ++diagonals;
  });
  EXPECT_GT(diagonals, 0);
  EXPECT_LT(through_contacts, rounding);
  EXPECT_LT(to.worst_difference(flows, to.spiral_flows()), rounding);
}

class Transfer : public testing::TestWithParam<Change> {
 protected:
  /// The most by which a coarse cell's content differs from that of the fine cells in it, over its size.
  [[nodiscard]] double worst_gain(const Density& on_coarse, const Density& on_fine) const {
    const std::vector<int> holders = holding_cells(coarse.swept, fine.swept);
    std::vector<double> held(on_coarse.size());
    for (const int c : fine.conductors) held[holders[c]] += fine.integral(c, on_fine[c]);
    double worst = 0;
    for (const int c : coarse.conductors)
      keep_worst(worst, (coarse.integral(c, on_coarse[c]) - held[c]) / coarse.integral(c, {{1, 1, 1, 1, 1, 1, 1, 1}}));
    return worst;
  }

  const bool racetrack = GetParam() == Change::all_of_racetrack;
  const Meshed& coarse = meshed(Change::nothing, racetrack);
  const Meshed& fine = meshed(GetParam(), racetrack);
  Random random{5};
};

TEST_P(Transfer, RefiningAndCoarseningBackGivesTheSameCurrents) {
  const Flows flows = coarse.random_flows(random);
  const Flows back = transfer_currents(fine.swept, coarse.swept, transfer_currents(coarse.swept, fine.swept, flows));
  EXPECT_LT(coarse.worst_difference(back, flows), rounding);
}

TEST_P(Transfer, RefiningConservesCurrent) { expect_conserved_current(coarse, fine, random); }

TEST_P(Transfer, CoarseningConservesCurrent) { expect_conserved_current(fine, coarse, random); }

TEST_P(Transfer, ACurrentAlongTheSpiralPassesThroughNoContact) {
  expect_spiral_current(coarse, fine);
  expect_spiral_current(fine, coarse);
}

// Corners are sampled a billionth of a cell inside.
TEST_P(Transfer, RefiningKeepsALinearDensity) {
  const Density density = transfer_density(coarse.swept, fine.swept, coarse.linear_density());
  EXPECT_LT(fine.worst_difference(density, fine.linear_density()), 1e-7);
}

TEST_P(Transfer, CoarseningKeepsALinearDensity) {
  const Density density = transfer_density(fine.swept, coarse.swept, fine.linear_density());
  EXPECT_LT(coarse.worst_difference(density, coarse.linear_density()), 1e-7);
}

TEST_P(Transfer, RefiningKeepsWhatEachCellHolds) {
  const Density density = coarse.random_density(random);
  EXPECT_LT(worst_gain(density, transfer_density(coarse.swept, fine.swept, density)), 1e-7);
}

TEST_P(Transfer, CoarseningKeepsWhatEachCellHolds) {
  const Density density = fine.random_density(random);
  EXPECT_LT(worst_gain(transfer_density(fine.swept, coarse.swept, density), density), 1e-7);
}

TEST_P(Transfer, EachCoarseConductorIsFilledByTheCellsThatItHolds) {
  const std::vector<int> holders = holding_cells(coarse.swept, fine.swept);
  ASSERT_EQ(holders.size(), fine.topology.cells.size());
  std::vector<double> held(coarse.topology.cells.size());
  for (int c = 0; c < fine.mesh.cell_count(); ++c) {
    const Topology::Cell &cell = fine.topology.cells[c], &holder = coarse.topology.cells.at(holders[c]);
    ASSERT_EQ(conducts(cell.region), conducts(holder.region)) << fine.topology.describe(c);
    ASSERT_EQ(cell.pancake, holder.pancake) << fine.topology.describe(c);
    if (conducts(cell.region)) held[holders[c]] += fine.volume(c);
  }
  for (const int c : coarse.conductors)
    ASSERT_NEAR(held[c] / coarse.volume(c), 1, rounding) << coarse.topology.describe(c);

  const std::vector<int> own = holding_cells(fine.swept, fine.swept);
  for (const int c : fine.conductors) ASSERT_EQ(own[c], c);
}

std::string name_of(const testing::TestParamInfo<Change>& test) {
  return std::array{
      "nothing", "sectors", "bundles", "turns", "levels", "all", "all_of_racetrack"}[static_cast<int>(test.param)];
}

INSTANTIATE_TEST_SUITE_P(Of, Transfer,
                         testing::Values(Change::nothing, Change::sectors, Change::bundles, Change::turns,
                                         Change::levels, Change::all, Change::all_of_racetrack),
                         name_of);

TEST(TransferBetweenUnnestedMeshes, ConservesCurrent) {
  const Meshed& from = meshed(Change::all, false);
  MagnetPlan plan = tiny_stack({{0, 1, 5, 0, 2, 0}, {0, 2, 0, 2, 0}});
  plan.curved = true;
  plan.planes = {0, 0.1, 0.4, 0.75, 0.97};
  divide_width(plan, 3);
  const Meshed to(plan);
  Random random(6);
  expect_conserved_current(from, to, random);
  expect_spiral_current(from, to);
}

}  // namespace
}  // namespace volute::test
