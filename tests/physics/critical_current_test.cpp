#include "physics/materials/critical_current.hpp"

#include <array>
#include <stdexcept>
#include <type_traits>
#include <vector>

#include <Kokkos_Core.hpp>
#include <gtest/gtest.h>

namespace volute {
namespace {

using Law = CriticalCurrent::Law;
static_assert(std::is_trivially_copyable_v<CriticalCurrent>);

double in_kernel(CriticalCurrent ic, double T, double B) {
  double amperes = 0;
  Kokkos::parallel_reduce(
      "physics::test_critical_current", 1, KOKKOS_LAMBDA(int, double& sum) { sum += ic(T, B); }, amperes);
  return amperes;
}

TEST(CriticalCurrent, SucciMeetsItsCheckValues) {
  const CriticalCurrent jc{Law::succi, 6.352818e11};  // The unscaled fit, in A/m^2.
  const std::vector<std::array<double, 3>> cases = {{4.2, 0, 5.9028e11},  {4.2, 20, 8.2094e10}, {10, 2.25, 2.2847e11},
                                                    {20, 12, 7.1778e10},  {40, 5, 5.6314e10},   {77, 0, 2.0644e10},
                                                    {77, 0.1, 1.2143e10}, {77, 1, 3.6857e9}};
  for (const auto& [T, B, expected] : cases)
    EXPECT_NEAR(in_kernel(jc, T, B) / expected, 1, 5e-5) << T << " K, " << B << " T";
}

TEST(CriticalCurrent, SucciFallsContinuouslyToZero) {
  const auto ic = CriticalCurrent::scaled(Law::succi, 230, 77, 0);
  EXPECT_EQ(in_kernel(ic, 77, 8), 0);
  EXPECT_EQ(in_kernel(ic, 85, 0), 0);
  EXPECT_EQ(in_kernel(ic, 1000, 100), 0);
  EXPECT_NEAR(in_kernel(ic, 85 - 1e-6, 0), 0, 1e-6);
  EXPECT_NEAR(in_kernel(ic, 77, 7.31), 0, 1e-3);  // The irreversibility field is 7.314 T.
}

TEST(CriticalCurrent, ScalingPassesThroughTheStatedPoint) {
  const auto ic = CriticalCurrent::scaled(Law::succi, 625, 20, 12);
  EXPECT_DOUBLE_EQ(ic(20, 12), 625);
  EXPECT_NEAR(ic(4.2, 20) / 625, 8.2094e10 / 7.1778e10, 5e-5);
}

TEST(CriticalCurrent, ConstantIgnoresTemperatureAndField) {
  const auto ic = CriticalCurrent::scaled(Law::constant, 300, 200, 50);
  EXPECT_EQ(in_kernel(ic, 4.2, 0), 300);
  EXPECT_EQ(in_kernel(ic, 500, 30), 300);
}

TEST(CriticalCurrent, LawsHaveNames) {
  EXPECT_EQ(CriticalCurrent::law_named("succi"), Law::succi);
  EXPECT_EQ(CriticalCurrent::law_named("constant"), Law::constant);
  EXPECT_THROW(CriticalCurrent::law_named("suci"), std::invalid_argument);
}

TEST(CriticalCurrent, BadScalingIsRefused) {
  EXPECT_THROW(CriticalCurrent::scaled(Law::succi, 100, 90, 0), std::invalid_argument);
  EXPECT_THROW(CriticalCurrent::scaled(Law::succi, 100, 77, 8), std::invalid_argument);
  EXPECT_THROW(CriticalCurrent::scaled(Law::constant, -1, 77, 0), std::invalid_argument);
}

}  // namespace
}  // namespace volute
