#include <array>
#include <cmath>
#include <type_traits>
#include <vector>

#include <Kokkos_Core.hpp>
#include <gtest/gtest.h>

#include "physics/materials/cooling_law.hpp"

namespace volute {
namespace {

using Kind = CoolingLaw::Kind;
using Pairs = std::vector<std::array<double, 2>>;
static_assert(std::is_trivially_copyable_v<CoolingLaw>);

constexpr CoolingLaw helium{Kind::helium, 0}, nitrogen{Kind::nitrogen, 0};

double h_in_kernel(CoolingLaw law, double excess) {
  double q = 0;
  Kokkos::parallel_reduce(
      "physics::test_cooling", 1, KOKKOS_LAMBDA(int, double& sum) { sum += law.flux(excess).q; }, q);
  return q / excess;
}

TEST(Cooling, HeliumMeetsItsCheckValues) {
  const Pairs cases = {{0.01, 550},  {0.1, 2081}, {0.3, 8716}, {0.5, 16892}, {0.52, 12397},
                       {0.54, 4414}, {0.6, 763},  {1, 750},    {1e6, 750}};
  // The values are rounded to units, and the crisis's temperature to 1e-4 K, which shows where the step is steep.
  for (const auto& [excess, h] : cases) {
    const double step = 1 / (1 + std::exp(100 * (excess - 0.5253)));
    const double by_crisis = 100 * 5e4 * std::pow(excess, 1.5) * step * (1 - step);
    EXPECT_NEAR(h_in_kernel(helium, excess), h, 0.5 + 5e-5 * by_crisis) << excess << " K";
  }
}

TEST(Cooling, NitrogenMeetsItsCheckValues) {
  const Pairs cases = {{2, 43.9},  {4, 87.8}, {5, 226},  {10, 1405},   {11, 1690.5}, {20, 3347},
                       {30, 1261}, {45, 194}, {56, 129}, {214, 139.8}, {1e6, 139.8}};
  for (const auto& [excess, h] : cases) EXPECT_NEAR(h_in_kernel(nitrogen, excess), h, 1e-9) << excess << " K";
}

TEST(Cooling, OnlyTheConstantLawReadsH) {
  EXPECT_EQ(h_in_kernel({Kind::constant, 40}, -2), 40);
  EXPECT_EQ(h_in_kernel({Kind::adiabatic, 40}, 2), 0);
  EXPECT_EQ(CoolingLaw{}.flux(2).slope, 0);
}

TEST(Cooling, SlopeIsTheDerivativeOfAnOddFlux) {
  for (const CoolingLaw& law : {helium, nitrogen, CoolingLaw{Kind::constant, 40}}) {
    EXPECT_EQ(law.flux(0).q, 0);
    for (int i = 0; i < 1400; ++i) {
      const double excess = 1e-3 * std::pow(1.01, i), step = 1e-7 * excess;
      const CoolingLaw::Flux flux = law.flux(excess);
      const double quotient = (law.flux(excess + step).q - law.flux(excess - step).q) / (2 * step);
      ASSERT_NEAR(flux.slope, quotient, 1e-6 * (std::abs(quotient) + flux.q / excess)) << excess << " K";
      ASSERT_EQ(law.flux(-excess).q, -flux.q);
      ASSERT_EQ(law.flux(-excess).slope, flux.slope);
    }
  }
}

TEST(Cooling, SlopeIsNegativePastTheBoilingCrisis) {
  EXPECT_LT(helium.flux(0.53).slope, 0);
  EXPECT_LT(nitrogen.flux(27).slope, 0);
}

TEST(Cooling, FluxIsContinuousWhereItsPiecesMeet) {
  for (const CoolingLaw& law : {helium, nitrogen})
    for (int i = 0; i <= 500; ++i) EXPECT_NEAR(law.flux(0.5 * i - 1e-10).q, law.flux(0.5 * i + 1e-10).q, 1e-4);
}

}  // namespace
}  // namespace volute
