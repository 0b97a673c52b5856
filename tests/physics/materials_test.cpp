#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "physics/materials/material.hpp"

namespace volute {
namespace {

/// Half a unit in the fourth digit, to which the check values are rounded.
constexpr double rounding = 5e-4;

enum class Property { resistivity, conductivity, specific_heat };

/// Checks (T, value) pairs in zero field. The density turns the heat capacity into J/kg/K.
void expect_values(const std::string& name, Property property, const Rows& rows, double density = 1) {
  const Material material = builtin_material(name, 100);
  for (const auto& [T, expected] : rows) {
    double value = material.heat_capacity(T) / density;
    if (property == Property::resistivity) value = material.resistivity(T, 0);
    if (property == Property::conductivity) value = material.conductivity(T, 0);
    EXPECT_NEAR(value / expected, 1, rounding) << name << " at " << T << " K";
  }
}

TEST(Materials, PureMetalsMeetTheirCheckValues) {
  struct Case {
    const char* name;
    double T, B, rrr, rho, k;
  };
  const std::vector<Case> cases = {
      {"copper", 4.2, 0, 100, 1.553e-10, 661.9}, {"copper", 4.2, 20, 100, 9.839e-10, 104.5},
      {"copper", 4.2, 40, 50, 1.993e-9, 51.61},  {"copper", 20, 0, 100, 1.669e-10, 2412},
      {"copper", 20, 10, 50, 7.054e-10, 625.1},  {"copper", 77, 0, 100, 2.057e-9, 542.2},
      {"copper", 300, 0, 100, 1.739e-8, 400.9},  {"copper", 400, 20, 50, 2.486e-8, 381.4},
      {"silver", 4.2, 0, 30, 4.891e-10, 171.8},  {"silver", 4.2, 20, 30, 1.28e-9, 65.65},
      {"silver", 20, 0, 30, 5.146e-10, 649.2},   {"silver", 77, 0, 30, 2.957e-9, 419.3},
      {"silver", 300, 0, 30, 1.594e-8, 425.3},   {"tin", 4.2, 0, 100, 1.021e-9, 100.1},
      {"tin", 20, 0, 100, 1.767e-9, 191.7},      {"tin", 77, 0, 100, 2.407e-8, 87.16},
      {"tin", 300, 0, 100, 1.123e-7, 66.36},     {"indium", 4.2, 0, 100, 8.08e-10, 123.8},
      {"indium", 20, 0, 100, 2.317e-9, 147.3},   {"indium", 77, 0, 100, 2.106e-8, 92.79},
      {"indium", 300, 0, 100, 8.867e-8, 82.21}};
  for (const Case& c : cases) {
    SCOPED_TRACE(testing::Message() << c.name << " at " << c.T << " K and " << c.B << " T");
    const Material material = builtin_material(c.name, c.rrr);
    EXPECT_NEAR(material.resistivity(c.T, c.B) / c.rho, 1, rounding);
    EXPECT_NEAR(material.conductivity(c.T, c.B) / c.k, 1, rounding);
  }
}

TEST(Materials, ResistivitiesMeetTheirCheckValues) {
  constexpr Property rho = Property::resistivity;
  expect_values("hastelloy", rho, {{4.2, 1.221e-6}, {77, 1.23e-6}, {300, 1.259e-6}, {400, 1.272e-6}});
  expect_values("stainless_steel", rho, {{4.2, 4.798e-7}, {77, 5.387e-7}, {300, 7.061e-7}});
  expect_values("solder", rho, {{4.2, 5e-9}, {40, 1.324e-8}, {77, 3.228e-8}, {300, 1.47e-7}});
  expect_values("aluminium", rho, {{4, 1.4e-8}, {295, 3.9e-8}});
  expect_values("brass", rho, {{4, 4.2e-8}, {77, 4.7e-8}, {295, 7.2e-8}});
  expect_values("rebco", rho, {{100, 1e-6}, {300, 3e-6}});
}

TEST(Materials, ConductivitiesMeetTheirCheckValues) {
  constexpr Property k = Property::conductivity;
  expect_values("hastelloy", k, {{4.2, 1.322}, {20, 4.417}, {77, 7.8}, {200, 10.35}, {300, 12.24}});
  expect_values("stainless_steel", k, {{4.2, 0.2907}, {20, 2.169}, {77, 7.921}, {200, 12.63}, {300, 15.31}});
  expect_values("aluminium", k, {{4.2, 5.636}, {20, 28.43}, {77, 83.53}, {200, 136}, {300, 155.3}});
  expect_values("brass", k, {{4.2, 2.085}, {20, 12.33}, {77, 39.8}, {300, 120}});
  expect_values("kapton", k, {{4.2, 0.0107}, {20, 0.04782}, {77, 0.1255}, {200, 0.1749}, {300, 0.1919}});
  expect_values("aluminium_1100", k, {{4.2, 56.17}, {20, 282.6}, {77, 290.2}, {200, 215.5}, {300, 211.8}});
  expect_values("g10_warp", k, {{4.2, 0.07573}, {20, 0.1982}, {77, 0.3858}, {200, 0.6741}, {300, 0.8636}});
  expect_values("g10", k, {{4.2, 0.07508}, {20, 0.1564}, {77, 0.28}, {200, 0.4447}, {300, 0.608}});
  expect_values("solder", k, {{4.2, 14.79}, {20, 28.01}, {77, 44.42}, {300, 51.1}});
  expect_values("rebco", k, {{4.2, 0.2499}, {20, 4.08}, {77, 5.903}, {200, 4.606}, {300, 4.51}});
}

TEST(Materials, SpecificHeatsMeetTheirCheckValues) {
  constexpr Property cp = Property::specific_heat;
  expect_values("copper", cp, {{4.2, 0.1093}, {20, 7.506}, {77, 195.9}, {200, 359}, {300, 389.4}, {400, 399.4}}, 8960);
  expect_values("brass", cp, {{4.2, 0.1093}, {300, 389.4}}, 8530);
  expect_values("stainless_steel", cp, {{4.2, 2.065}, {20, 13.45}, {77, 204.5}, {200, 416.4}}, 7900);
  expect_values("aluminium", cp, {{4.2, 0.3071}, {20, 8.854}, {77, 348.1}, {200, 835.2}, {300, 953.9}}, 2700);
  expect_values("indium", cp, {{4.2, 1.106}, {20, 61.08}, {77, 195.3}, {200, 225}}, 7290);
  expect_values("kapton", cp, {{4.2, 0.9171}, {20, 57.92}, {77, 338.2}, {200, 626.8}, {300, 754.5}}, 1420);
  expect_values("g10", cp, {{4.2, 2.297}, {20, 47.17}, {77, 239.4}, {200, 664.4}, {300, 998.7}}, 1900);
  expect_values("hastelloy", cp, {{4.2, 1.4}, {20, 7.629}, {77, 164.7}, {200, 358}, {400, 435}}, 8890);
  expect_values("silver", cp, {{4.2, 0.14}, {20, 15.35}, {77, 161.6}, {200, 223.9}, {400, 241}}, 10490);
  expect_values("tin", cp, {{4.2, 0.28}, {20, 38.92}, {77, 168.9}, {200, 216}, {400, 241.1}}, 7289);
  expect_values("solder", cp, {{4.2, 0.7275}, {20, 49.54}, {77, 142}, {200, 170.6}, {400, 195}}, 8520);
  expect_values("rebco", cp, {{4.2, 0.3114}, {20, 11.68}, {77, 88.7}, {200, 207.1}, {400, 260}}, 6340);
  // Between nodes a table is a power law, so geometric means map to geometric means.
  expect_values("hastelloy", cp, {{std::sqrt(20.0 * 30.0), std::sqrt(7.629 * 20.62)}}, 8890);
}

TEST(Materials, EveryLawIsPositiveAndWithoutJumps) {
  constexpr int steps = 14000;
  const double ratio = std::pow(1000.0, 1.0 / steps);
  const double steepest = 7 * std::log(ratio);  // No law outruns T^7; a jump of 0.4 % would.
  ASSERT_EQ(builtin_material_names().size(), 14U);
  for (const std::string& name : builtin_material_names()) {
    const Material m = builtin_material(name, 100);
    for (int i = 0; i < steps; ++i) {
      const double T = std::pow(ratio, i);
      const auto smooth = [&](const auto& law, auto... B) {
        return law(T, B...) > 0 && std::abs(std::log(law(T * ratio, B...) / law(T, B...))) < steepest;
      };
      ASSERT_TRUE(smooth(m.heat_capacity)) << name << " at " << T << " K";
      for (const double B : {0.0, 100.0})
        ASSERT_TRUE(smooth(m.resistivity, B) && smooth(m.conductivity, B))
            << name << " at " << T << " K, " << B << " T";
    }
    EXPECT_GE(m.heat_capacity(1000), m.heat_capacity(300)) << name;
    EXPECT_LT(m.heat_capacity(1000), 5e6) << name;
  }
}

TEST(Materials, MagnetoresistanceGrowsFromZeroAndStaysTame) {
  for (const char* name : {"copper", "silver"}) {
    const Material m = builtin_material(name, 1000);
    EXPECT_NEAR(m.resistivity(4.2, 1e-6) / m.resistivity(4.2, 0), 1, 1e-8);
    for (int i = 0; i <= 80; ++i) {
      const double B = std::pow(10.0, i / 10.0 - 6);
      const double growth = m.resistivity(4.2, 1.3 * B) / m.resistivity(4.2, B);
      EXPECT_GT(growth, 1) << name << " at " << B << " T";
      EXPECT_LT(growth, std::pow(1.3, 1.2)) << name << " at " << B << " T";
    }
  }
}

TEST(Materials, TabulatedLawsAreLinearAndHeld) {
  const Material m = tabulated_material({{10, 1e-8}, {20, 3e-8}, {40, 2e-8}}, {{77, 5}}, {{4, 100}, {8, 300}});
  EXPECT_DOUBLE_EQ(m.resistivity(1, 0), 1e-8);
  EXPECT_DOUBLE_EQ(m.resistivity(15, 7), 2e-8);
  EXPECT_DOUBLE_EQ(m.resistivity(20, 0), 3e-8);
  EXPECT_DOUBLE_EQ(m.resistivity(30, 0), 2.5e-8);
  EXPECT_DOUBLE_EQ(m.resistivity(500, 0), 2e-8);
  for (const double T : {1.0, 77.0, 900.0}) EXPECT_EQ(m.conductivity(T, 0), 5);
  EXPECT_DOUBLE_EQ(m.heat_capacity(5), 150);
}

TEST(Materials, BadInputIsRefused) {
  const Rows good = {{4, 1}};
  EXPECT_THROW(builtin_material("coper", 100), std::invalid_argument);
  EXPECT_THROW(builtin_material("tin", 1), std::invalid_argument);
  EXPECT_THROW(tabulated_material({}, good, good), std::invalid_argument);
  EXPECT_THROW(tabulated_material(good, {{4, 1}, {4, 2}}, good), std::invalid_argument);
  EXPECT_THROW(tabulated_material(good, good, {{4, 0}}), std::invalid_argument);
}

}  // namespace
}  // namespace volute
