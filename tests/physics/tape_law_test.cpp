#include "physics/magnetic/tape_law.hpp"

#include <vector>

#include <gtest/gtest.h>

#include "tests/support/laws.hpp"
#include "tests/support/random.hpp"

namespace volute::test {
namespace {

constexpr double sound_jc = 4e8, ec = 1e-4;
constexpr double negligible = 1e-39 * ec;  // The law may round a smaller field to zero

std::vector<TapeLaw> tape_laws() {
  std::vector<TapeLaw> laws;
  for (const double n : {1.0, 1.5, 2.0, 5.0, 13.0, 14.0, 21.7, 30.0, 101.0}) {
    for (const double jc : {sound_jc, 1e-3 * sound_jc, 1e-12 * sound_jc, 0.0}) {
      for (const double sigma : {1e6, 2e9}) laws.push_back({jc, sigma, ec, n});
    }
  }
  return laws;
}

testing::Message describe(const TapeLaw& law, double j) {
  return testing::Message() << "n " << law.n << ", jc " << law.jc << ", sigma " << law.sigma << ", J " << j;
}

Vec3 at_angle(double size, double angle) {
  return {0.6 * size * std::cos(angle), size * std::sin(angle), 0.8 * size * std::cos(angle)};
}
double distance(const Vec3& a, const Vec3& b) { return norm(a - b); }

Vec3 exact_field(const TapeLaw& law, const Vec3& j) {
  return (shared_field(norm(j), law.jc, law.sigma, law.ec, law.n) / norm(j)) * j;
}

TEST(TapeLaw, SharesCurrentAsBisectionDoes) {
  for (const TapeLaw& law : tape_laws()) {
    for (const double load : {1e-14, 1e-9, 9e-4, 1.1e-3, 0.1, 0.7, 0.99, 1.0, 1.01, 1.3, 2.0, 10.0, 999.0, 1e6}) {
      const Vec3 j = at_angle(load * sound_jc, 2), e = exact_field(law, j);
      const Tangent tangent = law.tangent(law.load(j));
      EXPECT_NEAR(tangent.current / norm(j), 1, 1e-10) << describe(law, norm(j));
      EXPECT_LE(distance(tangent.field_at_touch(), e), 1e-10 * norm(e) + negligible) << describe(law, norm(j));
      EXPECT_LE(distance(tangent.field(j), e), 1e-10 * norm(e) + negligible) << describe(law, norm(j));
    }
  }
}

// Lanes iterate together, so each must survive neighbours that are idle, normal or far above jc.
TEST(TapeLaw, EachLaneOfAPackSharesItsOwnCurrent) {
  Random random(1);
  for (const TapeLaw& law : tape_laws()) {
    AtPoints jc, j;
    for (int k = 0; k < max_points; ++k) {
      jc[k] = random.chance(0.3) ? 0 : law.jc;
      j[k] = random.chance(0.2) ? 0 : sound_jc * random.log_uniform(1e-2, 1e4);
    }
    for (int k = 0; k < max_points; ++k) {
      const int first = k - k % pack_width;
      const TapeLawOf<Pack> packed{at(jc, first), uniform<Pack>(law.sigma), ec, law.n};
      const double e = lane(packed.tangent(packed.load({at(j, first), Pack{}})).field_at_touch().x, k - first);
      const double expected = shared_field(j[k], jc[k], law.sigma, ec, law.n);
      EXPECT_NEAR(e, expected, 1e-10 * expected + negligible) << describe(law, j[k]);
    }
  }
}

TEST(TapeLaw, NoCurrentGivesNoFieldAndTheLimitingResistivity) {
  for (const TapeLaw& law : tape_laws()) {
    const Tangent tangent = law.tangent(law.load(Vec3{}));
    const double resistivity = law.jc == 0 || law.n == 1 ? 1 / (law.sigma + law.jc / ec) : 0;
    EXPECT_EQ(norm(tangent.field({})), 0) << describe(law, 0);
    EXPECT_LE(distance(tangent.field({3, -4}), resistivity * Vec3{3, -4}), 1e-14 * resistivity) << describe(law, 0);
  }
}

TEST(TapeLaw, TangentIsTheDerivativeOfTheLaw) {
  for (const TapeLaw& law : tape_laws()) {
    for (const double load : {0.05, 0.8, 1.0, 1.2, 3.0, 1e3}) {
      const Vec3 j = at_angle(load * sound_jc, -1);
      const Tangent tangent = law.tangent(law.load(j));
      for (const double angle : {-1.0, pi / 2 - 1, 2.0}) {
        const Vec3 step = at_angle(1e-6 * norm(j), angle), ahead = j + step, behind = j + -1 * step;
        const Vec3 expected = exact_field(law, ahead) + -1 * exact_field(law, behind);
        const Vec3 change = tangent.field(ahead) + -1 * tangent.field(behind);
        EXPECT_LE(distance(change, expected), 1e-6 * norm(expected)) << describe(law, norm(j));
      }
    }
  }
}

TEST(TapeLaw, LoadOnALineLiesOnBothTheLineAndTheLaw) {
  Random random(1);
  for (const TapeLaw& law : tape_laws()) {
    for (int trial = 0; trial < 20; ++trial) {
      const double j_size = sound_jc * random.log_uniform(1e-2, 1e2), e_size = ec * random.log_uniform(1e-4, 1e4);
      const Vec3 j = at_angle(j_size, random.uniform(-pi, pi)), e = at_angle(e_size, random.uniform(-pi, pi));
      const double admittance = trial == 0 ? 0 : random.log_uniform(1e5, 1e15);
      const Tangent met = law.tangent(law.load_on_line(j, e, admittance));
      const Vec3 met_j = met.current * met.direction, met_e = met.field_at_touch();
      const Vec3 with_j = (std::max(dot(e, j), 0.0) / dot(j, j)) * j;
      EXPECT_LE(distance(met_j + admittance * met_e, j + admittance * with_j), 1e-10 * (j_size + admittance * e_size))
          << describe(law, j_size);
      EXPECT_LE(distance(met_e, exact_field(law, met_j)), 1e-10 * norm(met_e) + negligible) << describe(law, j_size);
    }
  }
}

TEST(TapeLaw, AReversedFieldLeavesASaturatedLoadNearItsCurrent) {
  const TapeLaw law{sound_jc, 1e9, ec, 30};
  const Vec3 j = at_angle(1.05 * sound_jc, 0.3);
  const Vec3 load = law.load_on_line(j, at_angle(10 * ec, 0.3 + 0.9 * pi), sound_jc / ec);
  EXPECT_LE(distance(load, (1 / sound_jc) * j), 0.2);
}

}  // namespace
}  // namespace volute::test
