// The unknowns must span every field that has no curl where no current can flow, and span it once.
#include <bitset>

#include <gtest/gtest.h>

#include "discretization/mesh/integer_basis.hpp"
#include "tests/support/edge_values.hpp"
#include "tests/support/random.hpp"
#include "tests/support/voxels.hpp"
#include "tests/support/whole.hpp"
#include "tests/support/worst.hpp"

namespace volute::test {
namespace {

using Bits = std::bitset<2048>;

/// Modulo 2, which for a shape in space is also the rank over the reals.
int rank_of(const std::vector<Bits>& rows) {
  std::map<std::size_t, Bits> pivots;
  for (Bits row : rows) {
    for (std::size_t k = 0; k < row.size(); ++k) {
      if (!row[k]) continue;
      const auto [pivot, is_new] = pivots.emplace(k, row);
      if (is_new) break;
      row ^= pivot->second;
    }
  }
  return static_cast<int>(pivots.size());
}

struct Solved {
  explicit Solved(Mesh from)
      : mesh(std::move(from)),
        topology(mesh),
        magnetic(round_numbering(topology)),
        subdomain(whole_subdomain(topology, magnetic, {})) {}

  /// Calls visit(cell, side, the current out through it), for random unknowns.
  template <class Visit>
  void for_currents(double source, const Visit& visit) const {
    const std::vector<double> x = Random(3).values(magnetic.size(), -1, 1);
    for (int c = 0; c < static_cast<int>(subdomain.cells.size()); ++c) {
      const Topology::Cell& cell = topology.cells[subdomain.cells[c].id];
      const SideValues currents = side_currents(cell.type, edge_values(subdomain, c, x, source));
      for (int side = 0; side < side_count(cell.type); ++side) visit(cell, side, currents[side]);
    }
  }

  [[nodiscard]] bool is_closed(const Topology::Cell& cell, int side) const {
    const int across = cell.neighbours[side];
    return across < 0 || !conducts(cell.region) || !conducts(topology.cells[across].region);
  }

  Mesh mesh;
  Topology topology;
  MagneticNumbering magnetic;
  Subdomain subdomain;
};

TEST(Cuts, UnknownsAreABasisForRandomShapes) {
  int cuts = 0;
  for (int seed = 0; seed < 16; ++seed) {
    Random random(seed);
    const CellType type = cell_types[seed % 4];
    const double filling = random.uniform(0.4, 0.85);
    const Solved shape(
        voxel_mesh(type, type == CellType::hexahedron ? 7 : 5, [&](int, int, int) { return random.chance(filling); }));
    std::vector<Bits> curls, functions(shape.magnetic.size());
    for_sides(shape.topology, [&](int c, const Topology::Cell& cell, int side) {
      if (!shape.is_closed(cell, side) || cell.neighbours[side] > c) return;
      Bits& curl = curls.emplace_back();
      for_side_edges(shape.topology, cell, side, [&](int edge, int) { curl.set(edge); });
    });
    for (int c = 0; c < shape.magnetic.terms.size(); ++c) {
      for (const EdgeTerm& term : shape.magnetic.terms[c]) {
        for (int e = 0; e < max_edges && term.weight % 2 != 0; ++e) {
          if ((((term.plus | term.minus) >> e) & 1) != 0) functions[term.unknown].set(shape.topology.cells[c].edges[e]);
        }
      }
    }
    EXPECT_EQ(shape.magnetic.size(), static_cast<int>(shape.topology.edges.size()) - rank_of(curls)) << "seed " << seed;
    EXPECT_EQ(rank_of(functions), shape.magnetic.size()) << "seed " << seed;
    double leak = 0;
    shape.for_currents(0, [&](const auto& cell, int side, double current) {
      keep_worst(leak, shape.is_closed(cell, side) ? current : 0);
    });
    EXPECT_LT(leak, 1e-12) << "seed " << seed;
    cuts += shape.magnetic.free_cuts;
  }
  EXPECT_GT(cuts, 100);
}

/// A plate along x with two holes, which starts at `from` and ends inside the air.
Mesh ladder(CellType type, int from) {
  Mesh mesh = voxel_mesh(type, 8, [&](int i, int j, int k) {
    return i >= from && i < 7 && j >= 2 && j < 5 && k == 3 && !(j == 3 && (i == 3 || i == 5));
  });
  tag_plane(mesh, from, SideKind::inlet, 0, 0);
  tag_plane(mesh, 7, SideKind::outlet, 0, 0);
  return mesh;
}

TEST(Cuts, OnlyTheSourceSendsCurrentThroughThePortsWhereverTheyLie) {
  for (const CellType type : cell_types) {
    for (const int from : {0, 1}) {
      SCOPED_TRACE(testing::Message() << type_name(type) << " from " << from);
      const Solved plate(ladder(type, from));
      double in = 0, out = 0, leak = 0, uneven = 0;
      plate.for_currents(3, [&](const Topology::Cell& cell, int side, double current) {
        if (cell.sides[side].kind == SideKind::inlet) in -= current;
        if (cell.sides[side].kind == SideKind::outlet)
          out += current, keep_worst(uneven, current - (type == CellType::tetrahedron ? 0.5 : 1));
        if (cell.sides[side].kind == SideKind::plain && conducts(cell.region) && plate.is_closed(cell, side))
          keep_worst(leak, current);
      });
      EXPECT_EQ(plate.magnetic.free_cuts, 2);
      EXPECT_NEAR(in, 3, 1e-12);
      EXPECT_NEAR(out, 3, 1e-12);
      EXPECT_LT(leak, 1e-12);
      EXPECT_LT(uneven, 1e-3);
    }
  }
}

TEST(IntegerBasis, KeepsEveryWholeSolution) {
  IntegerBasis basis(2);
  const SparseIntegers taken = basis.impose({{0, 6}, {1, 10}});
  EXPECT_EQ(std::abs(6 * taken.at(0) + 10 * taken.at(1)), 2);
  const SparseIntegers& left = basis.vectors()[basis.vectors()[0].empty() ? 1 : 0];
  EXPECT_EQ(left.at(0) * left.at(1), -15);
  EXPECT_TRUE(basis.impose({{0, 3}, {1, 5}}).empty());
}

}  // namespace
}  // namespace volute::test
