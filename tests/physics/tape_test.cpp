#include <limits>
#include <optional>
#include <stdexcept>
#include <vector>

#include <gtest/gtest.h>

#include "physics/materials/solid.hpp"
#include "physics/materials/solid_table.hpp"

namespace volute {
namespace {

constexpr double T = 30, B = 5;
constexpr double length = 0.3, width = 4e-3, thickness = 147e-6;

std::vector<TapeLayer> layers() {
  return {{builtin_material("rebco", 100), 2e-6, true},
          {builtin_material("hastelloy", 100), 100e-6, false},
          {builtin_material("copper", 50), 40e-6, false},
          {builtin_material("tin", 100), 5e-6, false}};
}

void expect_close(double value, double expected) { EXPECT_NEAR(value / expected, 1, 1e-12); }

/// Treats a piece of tape as a network of blocks, in ohms and watts per kelvin, and compares its terminal values.
void expect_network(const Solid& tape, const Material& shunt, double shunt_width) {
  const double core = width - shunt_width;
  double ohms_across = 0, siemens_along = 0, kelvins_across = 0, watts_along = 0, watts_axial = 0, joules = 0;
  for (const TapeLayer& layer : layers()) {
    const double k = layer.material.conductivity(T, B);
    kelvins_across += layer.thickness / (k * core * length);
    watts_along += k * layer.thickness * core / length;
    watts_axial += k * layer.thickness * length / core;
    joules += layer.material.heat_capacity(T) * layer.thickness * core * length;
    if (layer.superconducting) continue;
    const double rho = layer.material.resistivity(T, B);
    ohms_across += rho * layer.thickness / (core * length);
    siemens_along += layer.thickness * core / (rho * length);
  }
  const double rho = shunt.resistivity(T, B), k = shunt.conductivity(T, B);
  const SolidProperties p = tape.properties(T, B);
  expect_close(width * length / (p.rho_across * thickness), 1 / ohms_across + shunt_width * length / (rho * thickness));
  expect_close(width * thickness / (p.rho_along * length), siemens_along + shunt_width * thickness / (rho * length));
  expect_close(p.k_across * width * length / thickness, 1 / kelvins_across + k * shunt_width * length / thickness);
  expect_close(p.k_along * width * thickness / length, watts_along + k * shunt_width * thickness / length);
  expect_close(width / (p.k_axial * thickness * length), 1 / watts_axial + shunt_width / (k * thickness * length));
  expect_close(tape.heat_capacity(T) * width * thickness * length,
               joules + shunt.heat_capacity(T) * shunt_width * thickness * length);
}

TEST(Tape, MatchesItsNetworkWithAShunt) {
  const Material shunt = builtin_material("copper", 100);
  for (const double shunt_width : {0.0, 40e-6, 1e-3})
    expect_network(tape_solid(layers(), shunt, shunt_width / width), shunt, shunt_width);
}

TEST(Tape, MatchesItsNetworkWithoutAShunt) {
  expect_network(tape_solid(layers(), std::nullopt, 0.2), builtin_material("copper", 100), 0);
}

TEST(Tape, OfOneMaterialIsIsotropic) {
  const Material brass = builtin_material("brass", 100);
  for (const Solid& solid :
       {isotropic_solid(brass), tape_solid({{brass, 1e-5, false}, {brass, 3e-5, false}}, brass, 0.1)}) {
    const SolidProperties p = solid.properties(T, B);
    for (const double rho : {p.rho_across, p.rho_along}) expect_close(rho, brass.resistivity(T, B));
    for (const double k : {p.k_across, p.k_along, p.k_axial}) expect_close(k, brass.conductivity(T, B));
    expect_close(solid.heat_capacity(T), brass.heat_capacity(T));
  }
}

TEST(Tape, BundleMatchesLayersAndContactsInSeries) {
  constexpr int turns = 7;
  constexpr double conductance = 2e3;
  double resistance = 0;  // [m^2 K/W]
  for (int turn = 0; turn < turns; ++turn) {
    for (const TapeLayer& layer : layers()) resistance += layer.thickness / layer.material.conductivity(T, B);
    resistance += 1 / conductance;
  }
  const double k = tape_solid(layers(), std::nullopt, 0).properties(T, B).k_across;
  expect_close(bundle_conductivity(k, conductance * thickness), turns * thickness / resistance);
  expect_close(bundle_conductivity(k, std::numeric_limits<double>::infinity()), k);
  EXPECT_EQ(bundle_conductivity(k, 0), 0);
}

TEST(Tape, ACoWoundStripIsOneMoreLayer) {
  const Material steel = builtin_material("stainless_steel", 100);
  std::vector<TapeLayer> all = layers();
  all.push_back({steel, thickness / 3, false});
  const Solid bare = tape_solid(layers(), std::nullopt, 0), expected = tape_solid(all, std::nullopt, 0);
  const Solid wound = co_wound_solid(bare, steel, 0.25, false);
  for (const auto property : {&SolidProperties::rho_across, &SolidProperties::rho_along, &SolidProperties::k_across,
                              &SolidProperties::k_along, &SolidProperties::k_axial}) {
    expect_close(wound.properties(T, B).*property, expected.properties(T, B).*property);
  }
  expect_close(wound.heat_capacity(T), expected.heat_capacity(T));
}

TEST(Tape, BadInputIsRefused) {
  const Material copper = builtin_material("copper", 100);
  EXPECT_THROW(tape_solid({}, std::nullopt, 0), std::invalid_argument);
  EXPECT_THROW(tape_solid({layers().front()}, copper, 0.1), std::invalid_argument);
  EXPECT_THROW(tape_solid({{copper, 0, false}}, std::nullopt, 0), std::invalid_argument);
  EXPECT_THROW(tape_solid(layers(), copper, 1), std::invalid_argument);
}

}  // namespace
}  // namespace volute
