#include <cmath>
#include <numeric>
#include <random>

#include <gtest/gtest.h>

#include "physics/materials/material.hpp"
#include "physics/mechanics/elastic_magnet.hpp"

namespace volute {
namespace {

constexpr double modulus = 200e9, poisson = 0.3, inner = 7e-3, outer = 17e-3, width = 4e-3;
constexpr int turns = 500;
constexpr double pitch = (outer - inner) / turns;

Laminate plain(double stiffness, double contraction = 0, double thickness = pitch) {
  return {{{tabulated_elastic(stiffness, poisson, {{0, contraction}}), thickness}}, 1, std::nullopt, 1, 293};
}

void add(ElasticPancake& pancake, Body body, double thickness, const Laminate& material) {
  pancake.thicknesses[static_cast<int>(body)] = thickness;
  pancake.materials[static_cast<int>(body)] = material;
}

ElasticPancake annulus(bool bonded) {
  ElasticPancake pancake{turns, inner, pitch, width, 0, 0, bonded, {{0, 0}}};
  add(pancake, Body::winding, outer - inner, plain(modulus));
  return pancake;
}

/// At 4 K, with load(ring, place) on each node of the winding.
template <class Load>
Deformation solved(const std::vector<ElasticPancake>& pancakes, const Load& load) {
  const OneRank alone;
  const ElasticMagnet magnet(pancakes, std::vector<std::vector<int>>(pancakes.size()), alone);
  std::vector<RingLoad> loads = magnet.at_rest(4);
  for (int p = 0; p < magnet.rings.size(); ++p) {
    for (int i = magnet.rings.start[p]; i < magnet.rings.start[p + 1]; ++i) {
      for (int j = 0; magnet.rings.items[i].body == Body::winding && j < width_nodes; ++j)
        load(p, magnet.rings.items[i].radius, width_grid().places[j], loads[i * width_nodes + j]);
    }
  }
  return magnet.solve(loads);
}

void no_load(int /*pancake*/, double /*radius*/, double /*place*/, RingLoad& /*load*/) {}

double free_stress(double radius) { return 1260e6 * radius * (45.5 - 14.4 * (radius - inner) / (outer - inner)); }

void falling_field(int /*pancake*/, double radius, double /*place*/, RingLoad& load) {
  load.free_stress = free_stress(radius);
}

Stresses at_radius(const Deformation& found, double radius) {
  return found.pancakes[0].at((radius - inner) / pitch, 0.5);
}

/// Lamé's: the hoop stress at r between radii a and b, under unit pressure inside or outside.
double lame(double a, double b, double r, bool from_inside) {
  return (from_inside ? a * a * (1 + b * b / (r * r)) : -b * b * (1 + a * a / (r * r))) / (b * b - a * a);
}

// The closed form of a bonded annulus in plane stress, as the package cfsem also gives it.
TEST(Mechanics, ABondedAnnulusHasItsClosedForm) {
  const Deformation found = solved({annulus(true)}, falling_field);
  EXPECT_NEAR(at_radius(found, inner).hoop, 959e6, 9.59e6);
  EXPECT_NEAR(at_radius(found, 12e-3).hoop, 530e6, 5.3e6);
  EXPECT_NEAR(at_radius(found, outer).hoop, 332e6, 3.32e6);
  EXPECT_NEAR(at_radius(found, 12e-3).radial, 86e6, 0.86e6);
}

TEST(Mechanics, TheSameTurnsPartIfTheyAreNotBondedAndEachBearsItsOwnLoad) {
  const Deformation found = solved({annulus(false)}, falling_field);
  for (const double radius : {inner, 12e-3, outer})
    EXPECT_NEAR(at_radius(found, radius).hoop / free_stress(radius), 1, 0.01);
  EXPECT_NEAR(found.pancakes[0].parted, 1, 1e-9);
}

TEST(Mechanics, APushFromTheFirstTurnGivesLamesCylinderAlsoThroughAnOverband) {
  for (const double band : {0.0, 5e-3}) {
    ElasticPancake pancake = annulus(false);
    add(pancake, Body::overband, band, plain(modulus));
    constexpr double pressure = 1e8;
    const Deformation found = solved({pancake}, [](int, double radius, double, RingLoad& load) {
      if (radius < inner + pitch) load.free_stress = pressure * inner / pitch;
    });
    for (const double radius : {8e-3, 12e-3, outer})
      EXPECT_NEAR(at_radius(found, radius).hoop / (pressure * lame(inner, outer + band, radius, true)), 1, 0.01);
  }
}

TEST(Mechanics, ABandThatContractsMoreIsAShrinkFitAndOneThatContractsLessLetsGo) {
  constexpr double band = 3e-3, band_modulus = 70e9, misfit = 2e-3;
  const double pressure = misfit / ((lame(outer, outer + band, outer, true) + poisson) / band_modulus -
                                    (lame(inner, outer, outer, false) + poisson) / modulus);
  for (const double sense : {1, -1}) {
    ElasticPancake pancake = annulus(false);
    add(pancake, Body::winding, outer - inner, plain(modulus, 3e-3));
    add(pancake, Body::overband, band, plain(band_modulus, 3e-3 + sense * misfit));
    const Deformation found = solved({pancake}, no_load);
    for (const double radius : {inner, 12e-3, outer}) {
      const double pressed = pressure * lame(inner, outer, radius, false);
      EXPECT_NEAR(at_radius(found, radius).hoop, sense > 0 ? pressed : 0, -0.01 * pressed);
    }
  }
}

TEST(Mechanics, WindingUnderTensionGivesTheWireWoundCylinder) {
  constexpr double bore = 5e-3, stress = 1e8;
  ElasticPancake pancake = annulus(false);
  pancake.tension = {{0, stress * pitch * width}};
  add(pancake, Body::inner_ring, inner - bore, plain(modulus));
  const Deformation found = solved({pancake}, no_load);
  for (const double r : {7.5e-3, 10e-3, 14e-3, 16.5e-3}) {
    const double later = std::log((outer * outer - bore * bore) / (r * r - bore * bore)) / 2;
    EXPECT_NEAR(at_radius(found, r).hoop, stress * (1 - (1 + bore * bore / (r * r)) * later), 0.01 * stress);
    EXPECT_NEAR(at_radius(found, r).radial / (-stress * (1 - bore * bore / (r * r)) * later), 1, 0.01);
  }
}

TEST(Mechanics, AThinTurnBendsAsAShellOnItsOwnHoopStiffness) {
  // A load of one cosine across the width, of the wave number k, is carried as 1 / (1 + (k l)^4) away from the edges.
  constexpr double radius = 0.02, thickness = 2e-4, wide = 0.012, k = 2 * M_PI / wide;
  ElasticPancake pancake{1, radius - thickness / 2, thickness, wide, 0, 0, false, {{0, 0}}};
  add(pancake, Body::winding, thickness, plain(modulus, 0, thickness));
  const double reach = std::pow(radius * thickness, 2) / (12 * (1 - poisson * poisson));
  const Deformation wavy = solved({pancake}, [](int, double, double place, RingLoad& load) {
    load.free_stress = 1e8 * std::cos(k * wide * (place - 0.5));
  });
  EXPECT_NEAR(wavy.pancakes[0].at(0.5, 0.5).hoop, 1e8 / (1 + std::pow(k, 4) * reach), 3e6);
  const Deformation tilted =
      solved({pancake}, [](int, double, double place, RingLoad& load) { load.free_stress = 1e8 * place; });
  EXPECT_NEAR(tilted.pancakes[0].of_turn(0).tilt, 1e8 / modulus * radius / wide, 1e-9);
}

TEST(Mechanics, AxialForcesAddUpTowardsTheMidPlane) {
  std::vector<ElasticPancake> stack(5, annulus(false));
  for (int p = 0; p < 5; ++p) stack[p].bottom = p * 5e-3;
  const Deformation found =
      solved(stack, [](int p, double, double, RingLoad& load) { load.axial_force = 1e9 * (2 - p); });
  const std::array pressures{2, 3, 3, 3, 2};
  for (int p = 0; p < 5; ++p) EXPECT_NEAR(found.pancakes[p].axial_pressure, 1e9 * width * pressures[p], 1);
  EXPECT_NEAR(found.pancakes[4].of_turn(7).mean.axial, -1e9 * width, 1);
  EXPECT_NEAR(found.pancakes[2].of_turn(7).mean.hoop, 0, 1e3);
  EXPECT_NEAR(found.pancakes[2].of_turn(7).peak_strain, poisson * 3e9 * width / modulus, 1e-8);
}

TEST(Mechanics, TheContactsOfRandomMagnetsSettleWithNoTensionAndTheHoopsBearTheLoad) {
  std::mt19937 random(1);
  const auto between = [&](double low, double high) {
    return low * std::pow(high / low, std::uniform_real_distribution<double>()(random));
  };
  for (int trial = 0; trial < 200; ++trial) {
    ElasticPancake pancake{std::ceil(between(1, 800)), between(4e-3, 0.5), between(3e-5, 3e-4), between(2e-3, 0.012)};
    pancake.tension = {{0, trial % 2 == 0 ? 0 : between(1, 100)}};
    add(pancake, Body::winding, pancake.turns * pancake.pitch, plain(modulus, between(1e-3, 4e-3), pancake.pitch));
    const bool is_bare = trial % 3 == 0;
    for (const Body body : {Body::inner_ring, Body::outer_ring, Body::overband})
      add(pancake, body, is_bare ? 0 : between(2e-4, 3e-3), plain(between(2e10, 2e11), between(1e-3, 4e-3)));
    const double waves = between(1, 30), noise = between(1e5, 1e9);
    const auto smooth = [&](double r, double place) {
      return 5e8 * std::sin(waves * (r / pancake.inner_radius + place));
    };
    double load = 0;
    const std::vector<Ring> rings = rings_of(pancake, ring_lines(pancake.turns, {}));
    const Deformation found = solved({pancake}, [&](int, double r, double place, RingLoad& on) {
      on.free_stress = smooth(r, place) + noise * std::log(between(0.5, 2));
      const auto node =
          std::find(width_grid().places.begin(), width_grid().places.end(), place) - width_grid().places.begin();
      for (const Ring& ring : rings)
        load += ring.radius == r ? on.free_stress * ring.thickness * width_grid().weights[node] : 0;
    });
    double borne = 0;
    for (std::size_t i = 0; i < found.pancakes[0].rings.size(); ++i) {
      for (int j = 0; j < width_nodes; ++j) {
        EXPECT_LE(found.pancakes[0].rings[i][j].radial, 0);
        borne += found.pancakes[0].rings[i][j].hoop * rings[i].thickness * width_grid().weights[j];
      }
    }
    if (is_bare) {
      EXPECT_NEAR(borne, load, 5e6 * pancake.turns * pancake.pitch) << trial;
    }
  }
}

TEST(Mechanics, AChainThatHasNotSettledIsNamed) {
  const std::vector<Ring> rings = rings_of(annulus(false), ring_lines(turns, {}));
  const RingSolver solver({{0, static_cast<int>(rings.size()), {}}}, rings);
  std::vector<RingForces> forces;
  for (const Ring& ring : rings)
    forces.insert(forces.end(), width_nodes, {ring.thickness * free_stress(ring.radius), 0});
  EXPECT_EQ(solver.solve(forces, 1), 0);
  EXPECT_EQ(solver.solve(forces), -1);
}

TEST(Mechanics, EveryBuiltInMaterialButRebcoContractsSteadilyFromRoomTemperature) {
  for (const std::string& name : builtin_material_names()) {
    if (name == "rebco") continue;
    const Elastic material = builtin_elastic(name);
    EXPECT_NEAR(material.expansion(293), 0, 1e-12) << name;
    for (int kelvin = 30; kelvin < 1000; ++kelvin)
      EXPECT_GT(material.expansion(kelvin + 1), material.expansion(kelvin));
  }
  EXPECT_NEAR(builtin_elastic("stainless_steel").expansion(4), -3e-3, 1e-5);
}

}  // namespace
}  // namespace volute
