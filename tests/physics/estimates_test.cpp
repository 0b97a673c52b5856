#include <algorithm>
#include <cmath>
#include <vector>

#include <gtest/gtest.h>

#include "physics/estimates/uniform_current.hpp"

namespace volute {
namespace {

constexpr double pi = 3.14159265358979323846;
constexpr double mu0 = 4e-7 * pi;

/// Identical pancakes.
struct StackShape {
  int pancakes, turns;
  double inner_radius, thickness, width, gap;

  operator MagnetShape() const {
    MagnetShape shape;
    for (int p = 0; p < pancakes; ++p)
      shape.pancakes.push_back(
          {1.0 * turns, inner_radius, thickness, width, (p - (pancakes - 1) / 2.0) * (width + gap)});
    return shape;
  }
};

double radial_resistance(const MagnetShape& stack, double contact) {
  return static_cast<double>(stack.pancakes.size()) * volute::radial_resistance(stack.pancakes[0], 0, contact);
}

double peak_field(const MagnetShape& shape, double current, double background) {
  double peak = 0;
  for (const SectionField& field : section_fields(shape, shape.pancakes))
    peak = std::max(peak, field.peak(current, background, {}));
  return peak;
}

TEST(Estimates, MatchTurnByTurnSums) {
  struct Case {
    StackShape shape;
    double contact, inductance, field, resistance;
  };
  // From the mutual inductances of rectangular rings, rounded to four digits or more.
  const std::vector<Case> cases = {{{1, 50, 0.04, 147e-6, 4e-3, 0}, 1.12e-9, 401.8e-6, 0.72026e-3, 50.11e-6},
                                   {{3, 150, 0.03, 70e-6, 4e-3, 1e-3}, 5e-10, 17.40e-3, 7.9047e-3, 254.1e-6},
                                   {{40, 250, 0.03, 70e-6, 4e-3, 0.5e-3}, 1e-8, 2.337, 64.08e-3, 104.05e-3}};
  for (const Case& c : cases) {
    EXPECT_NEAR(inductance(c.shape) / c.inductance, 1, 3e-4);
    EXPECT_NEAR(central_field_per_ampere(c.shape) / c.field, 1, 1e-4);
    EXPECT_NEAR(radial_resistance(c.shape, c.contact) / c.resistance, 1, 2e-4);
  }
}

TEST(Estimates, ThinRingMatchesMaxwell) {
  constexpr double radius = 1, side = 2e-3;
  const StackShape ring{1, 1, radius - side / 2, side, side, 0};
  const double mean_distance = 0.44705 * side;  // Geometric, of a square from itself.
  EXPECT_NEAR(inductance(ring) / (mu0 * radius * (std::log(8 * radius / mean_distance) - 2)), 1, 1e-4);
  EXPECT_NEAR(central_field_per_ampere(ring) / (mu0 / (2 * radius)), 1, 1e-6);
  EXPECT_EQ(radial_resistance(ring, 1e-9), 0);
  // Mid-side field of a straight square bar. The ring's curvature adds about half a percent.
  const double bar = mu0 / (2 * pi * side) * (2 * std::atan(0.5) + 0.5 * std::log(5.0));
  EXPECT_NEAR(peak_field(ring, 1, 0) / bar, 1, 1e-2);
}

TEST(Estimates, LongSolenoidMatchesNagaoka) {
  constexpr double radius = 0.01, length = 1, turns = 100;
  const StackShape solenoid{100, 1, radius, 1e-7, length / turns, 0};
  const double aspect = radius / length;
  const double nagaoka = 1 - 8 * aspect / (3 * pi) + aspect * aspect / 2;
  EXPECT_NEAR(inductance(solenoid) / (mu0 * turns * turns * pi * radius * radius / length * nagaoka), 1, 1e-4);
  EXPECT_NEAR(central_field_per_ampere(solenoid) / (mu0 * turns / std::hypot(length, 2 * radius)), 1, 1e-6);
}

TEST(Estimates, PeakFieldOfALongSolenoidIsItsCentralField) {
  const StackShape solenoid{100, 50, 0.01, 1e-4, 0.01, 0};
  const double central = 200 * central_field_per_ampere(solenoid);
  EXPECT_NEAR(peak_field(solenoid, 200, 0) / central, 1, 1e-4);
  EXPECT_NEAR(peak_field(solenoid, 200, 15), central + 15, 1e-4);
  EXPECT_NEAR(peak_field(solenoid, -200, -15), central + 15, 1e-4);
  EXPECT_EQ(peak_field(solenoid, 0, -15), 15);
}

TEST(Estimates, APancakeCutIntoUnlikePartsIsTheSameMagnet) {
  for (const double straight : {0.0, 0.1}) {
    const MagnetShape whole{{{60, 0.02, 1e-4, 6e-3, 1e-3}}, straight};
    const MagnetShape parts{
        {{20, 0.02, 1e-4, 6e-3, 1e-3}, {40.0 / 3, 0.022, 3e-4, 2e-3, -1e-3}, {80.0 / 3, 0.022, 1.5e-4, 4e-3, 2e-3}},
        straight};
    EXPECT_NEAR(inductance(parts) / inductance(whole), 1, straight > 0 ? 2e-3 : 1e-4);
    EXPECT_NEAR(central_field_per_ampere(parts) / central_field_per_ampere(whole), 1, straight > 0 ? 2e-3 : 1e-12);
    EXPECT_NEAR(peak_field(parts, 100, 1) / peak_field(whole, 100, 1), 1, 1e-4);
  }
}

/// |B| at (r, z) from point sources on a grid over every pancake.
double biot_savart(const StackShape& shape, double current, double background, double r, double z) {
  constexpr int radial = 80, axial = 32, around = 1000;
  const double element = mu0 * current * shape.turns / (2.0 * radial * axial * around);
  double br = 0, bz = background;
  for (int k = 0; k < around; ++k) {
    const double u = (k + 0.5) / around;  // The angle is pi u^3, which resolves the sources nearby.
    const double cosine = std::cos(pi * u * u * u), stretch = 3 * u * u;
    for (int pancake = 0; pancake < shape.pancakes; ++pancake) {
      for (int j = 0; j < axial; ++j) {
        const double h = z - pancake * (shape.width + shape.gap) - (j + 0.5) * shape.width / axial;
        for (int i = 0; i < radial; ++i) {
          const double a = shape.inner_radius + (i + 0.5) * shape.turns * shape.thickness / radial;
          const double distance2 = a * a + r * r - 2 * a * r * cosine + h * h;
          const double weight = element * stretch * a / (distance2 * std::sqrt(distance2));
          br += weight * h * cosine;
          bz += weight * (a - r * cosine);
        }
      }
    }
  }
  return std::hypot(br, bz);
}

TEST(Estimates, PeakFieldMatchesBiotSavart) {
  const StackShape stack{3, 150, 0.03, 70e-6, 4e-3, 1e-3};
  constexpr double mid_plane = 7e-3;
  // The peak is in the bore, but moves to the rim under a strong opposing field.
  EXPECT_NEAR(peak_field(stack, 500, 0) / biot_savart(stack, 500, 0, 0.03, mid_plane), 1, 2e-3);
  EXPECT_NEAR(peak_field(stack, 500, -30) / biot_savart(stack, 500, -30, 0.0405, mid_plane), 1, 2e-3);
}

}  // namespace
}  // namespace volute
