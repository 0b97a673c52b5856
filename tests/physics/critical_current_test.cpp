#include "physics/materials/critical_current.hpp"

#include <array>
#include <stdexcept>
#include <vector>

#include <gtest/gtest.h>

namespace volute {
namespace {

using Law = CriticalCurrent::Law;

constexpr double degree = pi / 180, rounding = 5e-4;

TEST(CriticalCurrent, FleiterMeetsItsCheckValuesAtEveryImageOfAnAngle) {
  const CriticalCurrent jc{Law::fleiter, 1};
  const std::array angles{0, 60, 85, 90};
  const std::vector<std::array<double, 6>> cases = {
      {4.2, 0, 2.798e11, 2.798e11, 2.798e11, 2.798e11}, {4.2, 19, 2.329e10, 2.853e10, 1.079e11, 1.913e11},
      {20, 8, 2.936e10, 3.317e10, 9.356e10, 1.63e11},   {40, 5, 2.016e10, 2.06e10, 3.15e10, 7.603e10},
      {77, 0.1, 1.625e10, 1.664e10, 1.92e10, 2e10},     {77, 1, 4.652e9, 4.662e9, 4.918e9, 6.695e9}};
  for (const auto& row : cases) {
    for (std::size_t k = 0; k < angles.size(); ++k) {
      for (const int angle : {angles[k], -angles[k], 180 - angles[k]})
        EXPECT_NEAR(jc.from_host(row[0], row[1], angle * degree) / row[2 + k], 1, rounding)
            << row[0] << " K, " << angle;
    }
  }
  EXPECT_EQ(jc.from_host(77, 4.8, 0), 0);
  EXPECT_EQ(jc.from_host(93, 0, 0), 0);
}

TEST(CriticalCurrent, TheOtherFitsMeetTheirCheckValues) {
  CriticalCurrent kim{Law::kim}, hilton{Law::hilton};
  kim.kim = {0.04265, 0.29515, 0.7};
  kim.critical_temperature = hilton.critical_temperature = 90;
  kim = kim.scaled(2.8e10, 77, 0);
  EXPECT_NEAR(kim.from_host(77, 0.1, pi / 2) / 1.938e10, 1, rounding);
  EXPECT_NEAR(kim.from_host(77, 0.1, 0) / 1.203e10, 1, rounding);
  EXPECT_NEAR(kim.from_host(77, 0.2 * std::sqrt(2), pi / 4) / 8.093e9, 1, rounding);
  EXPECT_NEAR(kim.from_host(83.5, 0), 1.4e10, 1);
  hilton = hilton.scaled(1333, 4.2, 15, pi / 2);
  EXPECT_NEAR(hilton.scale * (1 - 4.2 / 90), 1, rounding);
  // A tape is isotropic in no field, and its peak in the plane is some degrees wide.
  EXPECT_NEAR(hilton.from_host(4.2, 0, 0) / hilton.from_host(4.2, 0, pi / 2), 1, 1e-12);
  EXPECT_NEAR(hilton.from_host(4.2, 35, 85 * pi / 180) / hilton.from_host(4.2, 35, 0), 4.8, 0.05);
  const CriticalCurrent wesche{Law::wesche, 1};
  EXPECT_NEAR(wesche.from_host(20, 8) / 3.282e10, 1, rounding);
  EXPECT_NEAR(wesche.from_host(40, 3) / 2.556e10, 1, rounding);
  EXPECT_EQ(wesche.from_host(40, 0), wesche.from_host(40, 0.5));
}

TEST(CriticalCurrent, SucciMeetsItsCheckValues) {
  const CriticalCurrent jc{Law::succi, 6.352818e11};  // The unscaled fit, in A/m^2.
  const std::vector<std::array<double, 3>> cases = {{4.2, 0, 5.9028e11},  {4.2, 20, 8.2094e10}, {10, 2.25, 2.2847e11},
                                                    {20, 12, 7.1778e10},  {40, 5, 5.6314e10},   {77, 0, 2.0644e10},
                                                    {77, 0.1, 1.2143e10}, {77, 1, 3.6857e9}};
  for (const auto& [T, B, expected] : cases)
    EXPECT_NEAR(jc.from_host(T, B) / expected, 1, 5e-5) << T << " K, " << B << " T";
}

TEST(CriticalCurrent, SucciFallsContinuouslyToZero) {
  const auto ic = CriticalCurrent{Law::succi}.scaled(230, 77, 0);
  EXPECT_EQ(ic.from_host(77, 8), 0);
  EXPECT_EQ(ic.from_host(85, 0), 0);
  EXPECT_EQ(ic.from_host(1000, 100), 0);
  EXPECT_NEAR(ic.from_host(85 - 1e-6, 0), 0, 1e-6);
  EXPECT_NEAR(ic.from_host(77, 7.31), 0, 1e-3);  // The irreversibility field is 7.314 T.
}

TEST(CriticalCurrent, ScalingPassesThroughTheStatedPoint) {
  const auto ic = CriticalCurrent{Law::succi}.scaled(625, 20, 12);
  EXPECT_DOUBLE_EQ(ic(20, 12), 625);
  EXPECT_NEAR(ic(4.2, 20) / 625, 8.2094e10 / 7.1778e10, 5e-5);
}

TEST(CriticalCurrent, ConstantIgnoresTemperatureAndField) {
  const auto ic = CriticalCurrent{Law::constant}.scaled(300, 200, 50);
  EXPECT_EQ(ic.from_host(4.2, 0), 300);
  EXPECT_EQ(ic.from_host(500, 30), 300);
}

TEST(CriticalCurrent, SampledLawFollowsItsFunctionAndIsHeldBeyondIt) {
  const auto kim = [](double T, double B) { return std::pow(std::max(1 - T / 90, 0.0), 1.5) / (1 + B / 0.1); };
  const auto ic = CriticalCurrent{Law::sampled, 1, SampledLaw(kim)}.scaled(200, 77, 0);
  for (const double T : {1.0, 4.23, 20.07, 77.36, 85.05}) {
    for (const double B : {0.0, 1e-4, 0.013, 0.7, 19.0, 100.0})
      EXPECT_NEAR(ic.from_host(T, -B) / (200 * kim(T, B) / kim(77, 0)), 1, 3e-4) << T << " K, " << B << " T";
  }
  EXPECT_EQ(ic.from_host(900, 1), 0);
  EXPECT_EQ(ic.from_host(0.5, 1e3), ic.from_host(1, 200));
  EXPECT_TRUE(std::isfinite(ic.from_host(NAN, NAN)));
}

TEST(CriticalCurrent, SampledLawMustBeFiniteAndNotNegative) {
  EXPECT_THROW(SampledLaw([](double T, double) { return 1 - T / 90; }), std::invalid_argument);
  EXPECT_THROW(SampledLaw([](double, double B) { return 1 / B; }), std::invalid_argument);
}

TEST(CriticalCurrent, LawsHaveNames) {
  EXPECT_EQ(CriticalCurrent::law_named("succi"), Law::succi);
  EXPECT_EQ(CriticalCurrent::law_named("constant"), Law::constant);
  EXPECT_THROW(CriticalCurrent::law_named("suci"), std::invalid_argument);
}

TEST(CriticalCurrent, BadScalingIsRefused) {
  EXPECT_THROW(CriticalCurrent{Law::succi}.scaled(100, 90, 0), std::invalid_argument);
  EXPECT_THROW(CriticalCurrent{Law::succi}.scaled(100, 77, 8), std::invalid_argument);
  EXPECT_THROW(CriticalCurrent{Law::constant}.scaled(-1, 77, 0), std::invalid_argument);
}

}  // namespace
}  // namespace volute
