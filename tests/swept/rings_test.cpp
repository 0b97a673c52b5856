#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include <gtest/gtest.h>

#include "discretization/core/vectors.hpp"
#include "src/linear/swept/coarse_space.hpp"
#include "src/linear/swept/ring_couplings.hpp"
#include "src/linear/swept/ring_transform.hpp"
#include "tests/support/random.hpp"
#include "tests/support/worst.hpp"

namespace volute::test {
namespace {

using Values = std::vector<double>;

/// Whole rings, of which the odd ones are azimuthal, and then one single unknown.
Unknowns rings_of(int rings, int sectors) {
  Unknowns unknowns;
  for (int ring = 0; ring < rings; ++ring) {
    for (int plane = 0; plane < sectors; ++plane) {
      unknowns.slots.push_back({ring, static_cast<short>(plane), ring % 2 == 1});
      unknowns.coarse_of.push_back(ring);
    }
  }
  unknowns.slots.emplace_back();
  unknowns.coarse_of.push_back(rings);
  unknowns.indices.total = unknowns.indices.owned = rings * sectors + 1;
  unknowns.rings = {rings, rings, std::vector<int>(rings)};
  unknowns.coarse = {rings + 1, rings + 1, std::vector<int>(rings + 1)};
  return unknowns;
}

Pattern dense_pattern(int size) {
  return {"dense", group_by<int>(size, [&](const auto& add) {
            for (int entry = 0; entry < size * size; ++entry) add(entry / size, entry % size);
          })};
}

// The scale is that of a solve with the sum over all sectors but the three at the seam.
TEST(RingTransform, ThereAndBackTakesAwayEachRingsMean) {
  constexpr int rings = 11;
  Random random(1);
  for (const int sectors : {8, 9, 22, 101, 200}) {
    const Values before = random.values(rings * sectors + 1, -1, 1);
    const RingTransform transform(rings_of(rings, sectors), sines(sectors));
    const Vector x = to_device("x", before);
    transform.forward(x);
    transform.backward(x);
    const Values after = to_host(x);
    double worst = std::abs(after.back());
    for (int k = 0; k < rings * sectors; ++k) {
      const auto ring = before.begin() + k / sectors * sectors;
      keep_worst(worst, after[k] / (sectors - 3) - before[k] + std::accumulate(ring, ring + sectors, 0.0) / sectors);
    }
    EXPECT_LT(worst, 1e-12) << sectors << " sectors";
  }
}

TEST(RingCouplings, SumEachPairOfRingsByWhetherThePlanesMatch) {
  const Unknowns unknowns = rings_of(4, 3);
  const int size = unknowns.indices.owned;
  const Values a = Random(1).values(size * size, -1, 1);
  std::map<std::pair<int, int>, std::pair<double, double>> sums;  // Within a plane, and between planes
  for (int entry = 0; entry < size * size; ++entry) {
    const RingSlot row = unknowns.slots[entry / size], column = unknowns.slots[entry % size];
    auto& [within, between] = sums[{row.ring, column.ring}];
    (row.plane == column.plane ? within : between) += a[entry];
  }
  const RingCouplings couplings(dense_pattern(size), unknowns);
  for (int repeat = 0; repeat < 2; ++repeat) {
    const std::vector<RingCoupling> found = couplings.of(to_device("a", a));
    EXPECT_EQ(found.size(), 10);
    for (const RingCoupling& c : found) {
      const auto [within, between] = sums.at({c.row, c.column});
      EXPECT_EQ(c.mixed, (c.row + c.column) % 2 == 1);
      EXPECT_NEAR(c.level, c.mixed ? 0 : within, 1e-14);
      EXPECT_NEAR(c.wave, c.mixed ? within - between : between, 1e-14);
    }
  }
}

TEST(CoarseSpace, ProjectedMatrixIsRestrictionAfterProductAfterProlongation) {
  constexpr int coarse = 4;
  const Unknowns unknowns = rings_of(coarse - 1, 5);
  const int size = unknowns.indices.owned;
  Random random(1);
  const Values a = random.values(size * size, -1, 1), u = random.values(coarse, -1, 1);
  const Values sectors{0.1, 0.4, 0.05, 0.25, 0.2};
  const CoarseSpace space(dense_pattern(size), unknowns, sectors);
  const Vector restricted("restricted", space.restricted.entries()), coarse_values("coarse", space.coarse.entries());
  space.project(to_device("a", a), restricted, coarse_values);
  const Values projected = to_host(coarse_values), half_way = to_host(restricted);

  const Vector fine("fine", size), right("right", coarse);
  space.prolong(to_device("u", u), false, fine);
  const Values zu = to_host(fine);
  Values product(size);
  for (int row = 0; row < size; ++row) {
    const RingSlot slot = unknowns.slots[row];
    EXPECT_DOUBLE_EQ(zu[row], u[unknowns.coarse_of[row]] * (slot.azimuthal ? 5 * sectors[slot.plane] : 1));
    product[row] = std::inner_product(zu.begin(), zu.end(), a.begin() + row * size, 0.0);
  }
  space.restrict_to(right, to_device("product", product));
  for (int row = 0; row < coarse; ++row)
    EXPECT_NEAR(to_host(right)[row], std::inner_product(u.begin(), u.end(), projected.begin() + row * coarse, 0.0),
                1e-13);
  for (int row = 0; row < coarse; ++row)
    EXPECT_NEAR(to_host(right)[row], std::inner_product(zu.begin(), zu.end(), half_way.begin() + row * size, 0.0),
                1e-13);
}

}  // namespace
}  // namespace volute::test
