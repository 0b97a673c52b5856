// These hold on any number of ranks, and end_to_end.same_answer runs them on several.
#include <chrono>
#include <thread>

#include <gtest/gtest.h>
#include <unistd.h>

#include "discretization/partition/skeleton_cuts.hpp"
#include "features.hpp"
#include "io/exodus/exodus.hpp"
#include "io/exodus/slices.hpp"
#include "src/linear/dissection.hpp"
#include "src/linear/factorisation.hpp"
#include "src/linear/swept/batched_ldl.hpp"
#include "src/process/timers.hpp"
#include "tests/support/grid_problem.hpp"
#include "tests/support/libraries.hpp"
#include "tests/support/random_plan.hpp"

namespace volute::test {
namespace {

/// Follows one field's unknowns from the whole mesh into the ranks' lists.
class Correspondence {
 public:
  Correspondence(const Unknowns& whole, const Unknowns& part) : whole_(whole), part_(part) {}

  void add(int in_whole, int in_part) {
    if (in_whole < 0 || in_part < 0) return void(faults_ += in_whole != in_part);
    const RingSlot a = whole_.slots[in_whole], b = part_.slots[in_part];
    faults_ += (a.ring < 0) != (b.ring < 0) || a.plane != b.plane || a.azimuthal != b.azimuthal;
    pairs_[0].push_back({in_whole, part_.indices.global[in_part]});
    pairs_[1].push_back({whole_.coarse_of[in_whole], part_.coarse.global[part_.coarse_of[in_part]]});
    if (a.ring >= 0 && b.ring >= 0) pairs_[2].push_back({a.ring, part_.rings.global[b.ring]});
  }

  /// Of the unknowns, the coarse ones and the rings.
  void expect_one_to_one(const Collectives& ranks) const {
    EXPECT_EQ(faults_, 0);
    const std::array totals{whole_.indices.total, whole_.coarse.total, whole_.rings.total};
    EXPECT_EQ(totals, (std::array{part_.indices.total, part_.coarse.total, part_.rings.total}));
    for (int kind = 0; kind < 3; ++kind) {
      std::vector<int> there(totals[kind], -1), back = there;
      int clashes = 0;
      for (const auto [a, b] : ranks.concatenate(pairs_[kind])) {
        clashes += (there.at(a) >= 0 && there[a] != b) || (back.at(b) >= 0 && back[b] != a);
        there[a] = b, back[b] = a;
      }
      EXPECT_EQ(clashes + std::count(there.begin(), there.end(), -1), 0) << kind;
    }
  }

 private:
  const Unknowns &whole_, &part_;
  std::array<std::vector<std::array<int, 2>>, 3> pairs_;
  int faults_ = 0;
};

Subdomain subdomain_on(const Collectives& ranks, const SweptMesh& swept, int seed) {
  const SweptMesh skeleton = swept.skeleton();
  const Mesh bones = skeleton.whole();
  const auto [mesh, ids] =
      swept.part(ranks_of_patches(swept.section, static_cast<int>(swept.path.size()), ranks.size()), ranks.rank());
  const Topology topology(mesh, partly_insulated(mesh, seed), true);
  MagneticNumbering magnetic = round_numbering(
      topology, air_of_part(topology, ids, swept, skeleton, cuts_of(Topology(bones, partly_insulated(bones, seed)))));
  ThermalNumbering thermal = number_thermal(topology, seed % 3 == 0);
  assign_owners(ids, magnetic, thermal);
  return subdomain_of(topology, ids, magnetic, thermal, {}, ranks);
}

TEST(OnRanks, PartsOfASweptMeshMakeUpTheWhole) {
  const Communicator ranks = all_ranks();
  for (int seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    Random random(seed);
    const MagnetPlan plan = random_fine_plan(random);
    const SweptMesh swept(plan, mesh_cross_section(plan));
    const Mesh mesh = swept.whole();
    const Topology topology(mesh);
    const Subdomain whole = subdomain_on(OneRank(), swept, seed), part = subdomain_on(ranks, swept, seed);
    Correspondence magnetic(whole.magnetic, part.magnetic), thermal(whole.thermal, part.thermal);
    std::vector<double> holders(whole.cells.size());
    int unlike = 0;
    for (int c = 0; c < static_cast<int>(part.cells.size()); ++c) {
      const int id = part.cells[c].id;  // Conductors come first in the mesh too
      ++holders.at(id);
      for (int a = 0; a < max_nodes; ++a)
        unlike += norm(part.cells[c].corners[a] - topology.geometry(id).corners[a]) > 0;
      unlike += whole.terms[id].size() != part.terms[c].size();
      for (int t = 0; unlike == 0 && t < part.terms[c].size(); ++t)
        magnetic.add(whole.terms[id][t].unknown, part.terms[c][t].unknown);
      for (int a = 0; c < static_cast<int>(part.conductors.size()) && a < max_nodes; ++a)
        thermal.add(whole.conductors[id].temperature[a], part.conductors[c].temperature[a]);
    }
    EXPECT_EQ(unlike, 0);
    ranks.sum(holders.data(), static_cast<int>(holders.size()));
    EXPECT_EQ(std::count(holders.begin(), holders.end(), 1), mesh.cell_count());
    EXPECT_EQ(ranks.sum(part.links.size()), whole.links.size());
    EXPECT_EQ(ranks.sum(part.edge_sites.size()), topology.edges.size());
    EXPECT_EQ(ranks.sum(part.corner_sites.size()), whole.thermal.indices.total);
    magnetic.expect_one_to_one(ranks);
    thermal.expect_one_to_one(ranks);
  }
}

TEST(OnRanks, SlicesOfAFileTellAnyChangeFromTheirMesh) {
  const Communicator ranks = all_ranks();
  Random random(3);
  const MagnetPlan plan = random_fine_plan(random);
  const SweptMesh swept(plan, mesh_cross_section(plan));
  const MeshPart part =
      swept.part(ranks_of_patches(swept.section, static_cast<int>(swept.path.size()), ranks.size()), ranks.rank());
  const auto path =
      std::filesystem::temp_directory_path() / ("volute_slices_" + std::to_string(ranks.of_root(getpid())));
  const auto matches = [&](const std::function<void(Mesh&)>& change, double unit = 1) {
    Mesh mesh = swept.whole();
    change(mesh);
    if (ranks.is_root()) write_exodus(path, mesh, "");
    return ranks.any(true) && file_has_parts(path, unit, part.mesh, part.ids, ranks);
  };
  EXPECT_TRUE(matches([](Mesh& mesh) { mesh.scale(1e3); }, 1e-3));
  EXPECT_FALSE(matches([](Mesh& mesh) { mesh.points.back()[2] += 1e-9; }));
  EXPECT_FALSE(matches([](Mesh& mesh) { mesh.nodal_fields.at(nodal_field::ring)[100] += 1; }));
  EXPECT_FALSE(matches([](Mesh& mesh) { std::swap(mesh.blocks.back().nodes[0], mesh.blocks.back().nodes[1]); }));
  EXPECT_FALSE(matches([](Mesh& mesh) { mesh.blocks.front().name += "s"; }));
  EXPECT_FALSE(matches([](Mesh& mesh) { mesh.side_sets.at(side_set_name(SideKind::inlet)).back().side ^= 1; }));
  if (ranks.is_root()) std::filesystem::remove(path);
}

// With a side of 1, most ranks have nothing.
TEST(OnRanks, CholeskyInPiecesSolvesAndTellsAnIndefiniteMatrix) {
  if constexpr (!features::cholmod) {
    GTEST_SKIP() << "needs cholmod";
  } else {
    for (const int side : {1, 3, 11}) {
      for (const int leaves : {1, 2, 5}) {
        SCOPED_TRACE(testing::Message() << "side " << side << ", leaves " << leaves);
        const GridShare grid(side);
        const auto factors = analyse_with_cholmod(grid.halo, grid.graph, leaves);
        EXPECT_FALSE(factors->factorise(grid.values(1.01 * grid.lowest_eigenvalue()).data()));
        ASSERT_TRUE(factors->factorise(grid.values(-0.1).data()));
        std::vector<double> x = grid.right_side(-0.1);
        factors->solve(x.data());
        EXPECT_LT(grid.error_of(x), 1e-13);
      }
    }
  }
}

// The shift leaves the lowest eigenvalue at 1e-14, which single precision would lose.
TEST(OnRanks, ARoughFactorIsRoundedOnlyWhereThatKeepsItsSoftestMode) {
  if constexpr (!features::cholmod) {
    GTEST_SKIP() << "needs cholmod";
  } else {
    const GridShare grid(11);
    const auto solve = [&](Accuracy accuracy, double shift) {
      const auto factors = analyse_with_cholmod(grid.halo, grid.graph, 2, accuracy);
      EXPECT_TRUE(factors->factorise(grid.values(shift).data()));
      std::vector<double> x = grid.right_side(shift);
      factors->solve(x.data());
      return x;
    };
    const double error = grid.error_of(solve(Accuracy::rough, -0.1));
    EXPECT_GT(error, 1e-10);
    EXPECT_LT(error, 1e-6);
    const double nearly_singular = grid.lowest_eigenvalue() - 1e-14;
    EXPECT_EQ(solve(Accuracy::rough, nearly_singular), solve(Accuracy::exact, nearly_singular));
  }
}

TEST(OnRanks, BatchesInPiecesSolveToSinglePrecision) {
  for (const int side : {1, 3, 11}) {
    for (const int leaves : {1, 2, 5}) {
      const GridShare grid(side);
      const Communicator& ranks = grid.halo.ranks;
      constexpr int batches = 2, matrices = batches * lanes::width;
      const int owned = grid.halo.indices().owned;
      BatchedLdl ldl(dissect(grid.halo, grid.graph, leaves), batches,
                     {[&](const Vector& v, int to) { send(ranks, v, to); },
                      [&](const Vector& v, int from) { receive(ranks, v, from); }});
      std::vector<std::vector<double>> values;
      std::vector<lanes::Pair> x(batches * owned);
      for (int m = 0; m < matrices; ++m) {
        values.push_back(grid.values(-m));
        const std::vector<double> b = grid.right_side(-m);
        for (int k = 0; k < owned; ++k) x[m / lanes::width * owned + k].second.at[m % lanes::width] = b[k];
      }
      ldl.factorise([&](int batch, int entry) {
        lanes::Lanes<double> entries;
        for (int l = 0; l < lanes::width; ++l) entries.at[l] = values[batch * lanes::width + l][entry];
        return entries;
      });
      const Array<lanes::Pair> solution = to_device("x", x);
      ldl.solve(solution);
      x = to_host(solution);
      for (int m = 0; m < matrices; ++m) {
        std::vector<double> found(owned);
        for (int k = 0; k < owned; ++k) found[k] = x[m / lanes::width * owned + k].second.at[m % lanes::width];
        EXPECT_LT(grid.error_of(found), 2e-6) << "side " << side << ", leaves " << leaves << ", matrix " << m;
      }
    }
  }
}

// The others spin in MPI while the root sleeps.
TEST(OnRanks, WaitingIsNotBusyTime) {
  const Communicator ranks = all_ranks();
  Timers timers;
  const double reductions = mpi_traffic().reductions;
  {
    const Phase phase(timers, "waiting");
    if (ranks.is_root()) std::this_thread::sleep_for(std::chrono::milliseconds(300));
    EXPECT_EQ(ranks.sum(1), ranks.size());
  }
  EXPECT_LT(timers.busy(), 0.02);
  EXPECT_EQ(mpi_traffic().reductions, reductions + 1);
}

}  // namespace
}  // namespace volute::test
