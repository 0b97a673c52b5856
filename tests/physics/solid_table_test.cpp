#include "physics/materials/solid_table.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include <gtest/gtest.h>

namespace volute {
namespace {

struct Sample {
  double T, B;
  SolidProperties properties = {};
  Enthalpy enthalpy = {};
};

/// Fills in the samples from a kernel.
std::vector<Sample> look_up(const SolidTable& table, int solid, std::vector<Sample> samples) {
  const Kokkos::View<Sample*, Kokkos::HostSpace> host(samples.data(), samples.size());
  const Kokkos::View<Sample*> device("physics::test_samples", samples.size());
  Kokkos::deep_copy(device, host);
  Kokkos::parallel_for(
      "physics::test_look_up", samples.size(), KOKKOS_LAMBDA(int i) {
        device(i).properties = table.properties(solid, SolidTable::Places<double>(device(i).T, device(i).B), 0);
        device(i).enthalpy = table.enthalpy(solid, device(i).T);
      });
  Kokkos::deep_copy(host, device);
  return samples;
}

/// A low-discrepancy cover of 1 to 1000 K and 0 to 45 T, denser at the low ends.
std::vector<Sample> scattered(int count) {
  std::vector<Sample> samples;
  samples.reserve(count);
  for (int i = 0; i < count; ++i)
    samples.push_back(
        {std::pow(1000, std::fmod(i * 0.7548776662, 1)), 45 * std::pow(std::fmod(i * 0.569840291, 1), 3)});
  return samples;
}

double difference(const SolidProperties& a, const SolidProperties& b) {
  double worst = 0;
  for (const double ratio : {a.rho_across / b.rho_across, a.rho_along / b.rho_along, a.k_across / b.k_across,
                             a.k_along / b.k_along, a.k_axial / b.k_axial}) {
    if (std::isnan(ratio)) return INFINITY;
    worst = std::max(worst, std::abs(ratio - 1));
  }
  return worst;
}

Solid tape() {
  return tape_solid({{builtin_material("rebco", 100), 2e-6, true},
                     {builtin_material("hastelloy", 100), 100e-6, false},
                     {builtin_material("copper", 100), 40e-6, false},
                     {builtin_material("tin", 100), 5e-6, false}},
                    builtin_material("copper", 100), 0.01);
}

TEST(SolidTable, FollowsTheLaws) {
  std::vector<Solid> solids = {tape()};
  std::vector<std::string> names = {"tape"};
  for (const std::string& name : builtin_material_names()) {
    solids.push_back(isotropic_solid(builtin_material(name, 100)));
    names.push_back(name);
  }
  for (const int rrr : {10, 1000}) {
    solids.push_back(isotropic_solid(builtin_material("copper", rrr)));
    names.push_back("copper_rrr_" + std::to_string(rrr));
  }
  const SolidTable table(solids);
  for (std::size_t s = 0; s < solids.size(); ++s) {
    double transport = 0, capacity = 0;
    for (const Sample& sample : look_up(table, static_cast<int>(s), scattered(50000))) {
      transport = std::max(transport, difference(sample.properties, solids[s].properties(sample.T, sample.B)));
      capacity = std::max(capacity, std::abs(sample.enthalpy.slope / solids[s].heat_capacity(sample.T) - 1));
    }
    EXPECT_LT(transport, 2e-3) << names[s];
    EXPECT_LT(capacity, 2e-3) << names[s];
    RecordProperty(names[s], std::to_string(transport) + " " + std::to_string(capacity));
  }
}

TEST(SolidTable, KeepsConstants) {
  const Solid solid = isotropic_solid(tabulated_material({{1, 3e-9}}, {{1, 70}}, {{1, 2e6}}));
  for (const Sample& sample : look_up(SolidTable({solid}), 0, scattered(1000))) {
    EXPECT_EQ(difference(sample.properties, {3e-9, 3e-9, 70, 70, 70}), 0);
    EXPECT_EQ(sample.enthalpy.slope, 2e6);
    EXPECT_NEAR(sample.enthalpy.value, 2e6 * (sample.T - 1), 1e-13 * 2e6 * sample.T);
  }
}

TEST(SolidTable, HoldsPropertiesOutsideItsRange) {
  const Solid solid = tape();
  const auto samples = look_up(SolidTable({solid}), 0, {{-5, 0}, {NAN, NAN}, {1e9, 1e9}, {0.5, -100}});
  EXPECT_LT(difference(samples[0].properties, solid.properties(1, 0)), 1e-12);
  EXPECT_LT(difference(samples[1].properties, solid.properties(1, 0)), 1e-12);
  EXPECT_LT(difference(samples[2].properties, solid.properties(1000, 100)), 1e-12);
  EXPECT_LT(difference(samples[3].properties, solid.properties(1, 100)), 1e-12);
  EXPECT_TRUE(std::isnan(samples[1].enthalpy.value));
}

TEST(SolidTable, EnthalpyIsTheIntegralOfTheHeatCapacity) {
  const Solid solid = tape();
  for (const Sample& sample : look_up(SolidTable({solid}), 0, {{1.5, 0}, {4.2, 0}, {20, 0}, {77, 0}, {1000, 0}})) {
    constexpr int steps = 50000;
    const double step = (sample.T - 1) / steps;
    double integral = 0;
    for (int i = 0; i < steps; ++i) integral += step * solid.heat_capacity(1 + (i + 0.5) * step);
    EXPECT_NEAR(sample.enthalpy.value / integral, 1, 2e-5) << sample.T << " K";
  }
}

TEST(SolidTable, EnthalpyIsSmoothAndIncreasingEverywhere) {
  // Abutting intervals from -1 to 1500 K, so that every cell boundary and both ends of the table are crossed.
  constexpr int steps = 200000;
  std::vector<Sample> samples;
  for (int i = 0; i <= steps; ++i) samples.push_back({std::pow(1502.0, static_cast<double>(i) / steps) - 2, 0});
  samples = look_up(SolidTable({tape()}), 0, samples);
  for (int i = 0; i < steps; ++i) {
    const Enthalpy cold = samples[i].enthalpy, warm = samples[i + 1].enthalpy;
    const double quotient = (warm.value - cold.value) / (samples[i + 1].T - samples[i].T);
    ASSERT_GT(cold.slope, 0);
    ASSERT_NEAR(warm.slope / cold.slope, 1, 3e-4) << samples[i].T << " K";
    // The trapezoid is exact within a cell, and off by step x (jump in the second derivative) / 8 across two.
    ASSERT_NEAR(quotient / (0.5 * (cold.slope + warm.slope)), 1, 2e-5) << samples[i].T << " K";
  }
}

}  // namespace
}  // namespace volute
