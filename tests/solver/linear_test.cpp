#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include <gtest/gtest.h>

#include "src/solver/anderson.hpp"
#include "src/solver/magnetic_system.hpp"
#include "tests/support/grid_problem.hpp"
#include "tests/support/heat_problem.hpp"
#include "tests/support/laws.hpp"
#include "tests/support/libraries.hpp"
#include "tests/support/magnets.hpp"
#include "tests/support/random.hpp"
#include "tests/support/worst.hpp"

namespace volute::test {
namespace {

using Values = std::vector<double>;

/// A pancake with a defect, 0.1 s into a ramp that takes it past its critical current.
class RampedMagnet {
 public:
  RampedMagnet(int sectors, LinearMethod method) : RampedMagnet(tiny_stack({{0, 0, 0, 4, 0}}, sectors), method) {}
  RampedMagnet(const MagnetPlan& plan, LinearMethod method)
      : magnet(plan, defects),
        system(all_ranks(), magnet.subdomain, Cells(magnet.subdomain), laws, defects, method, timers),
        x_(system.halo.new_vector("x")) {
    system.conductors.update_material({x_, {current}}, Vector("rise", magnet.subdomain.thermal.indices.size()), 0);
  }

  /// To a relative `accuracy` in the energy norm.
  Vector newton_change(double accuracy) {
    Vector change = system.halo.new_vector("change");
    linearise(x_);
    EXPECT_TRUE(system.solve(change, rate, [&](double size) { return accuracy * accuracy * size; }).converged);
    return change;
  }

  void take(const Vector& change) {
    combine(x_, 1, x_, -1, change);
    static_cast<void>(system.project_loads({x_, {current}}, rate));
  }

  /// Along a direction, of the residual that a change leaves on the tangents.
  double slope_after(const Vector& change, const Vector& direction) {
    const Vector trial = system.halo.new_vector("trial");
    combine(trial, 1, x_, -1, change);
    linearise(trial);
    return system.tested_with({direction, {0}});
  }

  /// The Jacobian's own, taken from residuals and so without the assembled matrix.
  double energy_norm(const Vector& v) {
    const Vector large = system.halo.new_vector("large");  // Keeps the difference clear of rounding
    const double factor = current / system.halo.max_abs(v);
    if (std::isinf(factor)) return 0;
    combine(large, factor, v, 0, v);
    return std::sqrt(slope_after(system.halo.new_vector("zero"), large) - slope_after(large, large)) / factor;
  }

  const std::vector<Defect> defects{{1, 1.3, 1.4, 0, -1}};
  const MagnetLaws laws = laws_with(constant_solid({1e-6, 7e-9, 10, 150, 100}, 1e6), constant_solid(2e-9, 500, 2e6));
  const Magnet magnet;
  Timers timers;
  MagneticSystem system;

 private:
  static constexpr double rate = 10, current = 120;

  void linearise(const Vector& x) {
    const MagneticField h(x, {current}), dh_dt = system.zero_field();
    combine(dh_dt, rate, h, 0, h);
    system.linearise(h, {dh_dt});
  }

  Vector x_;
};

class EachMethod : public testing::TestWithParam<LinearMethod> {
  void SetUp() override {
    if (!is_built(GetParam().library)) GTEST_SKIP() << "needs " << name_of({false, GetParam().library});
  }
};

/// Another library, unless this build has only KLU2.
LinearMethod other_than(LinearMethod method) {
  const std::vector<DirectLibrary> built = built_libraries();
  return {false, built[built.front() == method.library && built.size() > 1 ? 1 : 0]};
}

// The later solves meet a changed matrix, with old factors or new.
TEST_P(EachMethod, SolvesTheMagneticJacobiansOfAStep) {
  RampedMagnet tested(8, GetParam()), other(8, other_than(GetParam()));
  Random random(1);
  for (int iteration = 0; iteration < 3; ++iteration) {
    SCOPED_TRACE(testing::Message() << "iteration " << iteration);
    const Vector change = tested.newton_change(1e-8), expected = other.newton_change(1e-8);
    const double size = tested.energy_norm(expected);
    const Vector direction = to_device("direction", random.values(change.extent(0), -1, 1));
    EXPECT_LT(std::abs(tested.slope_after(change, direction)), 1e-7 * size * tested.energy_norm(direction));
    EXPECT_LT(std::abs(tested.slope_after(change, expected)), 1e-7 * size * size);
    combine(change, 1, change, -1, expected);
    EXPECT_LT(tested.energy_norm(change), 1e-6 * size);
    tested.take(expected);
    other.take(expected);
  }
}

TEST_P(EachMethod, FindsTheSameSteadyTemperature) {
  const RampedMagnet coil(9, GetParam());
  HeatProblem tested(coil.magnet.subdomain, coil.laws, GetParam()), other(coil.magnet.subdomain, coil.laws);
  for (HeatProblem* problem : {&tested, &other}) {
    problem->heat_with([](const Vec3& r) { return r.x > 0 ? 1e7 : 0; });
    problem->find_steady_state();
  }
  const Halo& halo = other.system.halo;
  const Vector residual = halo.new_vector("residual"), unheated = halo.new_vector("unheated"),
               zero = halo.new_vector("zero");
  other.system.form.residual(tested.rise, 0, zero, other.source, residual);
  other.system.form.residual(zero, 0, zero, other.source, unheated);
  EXPECT_LT(halo.max_abs(residual), 1e-8 * halo.max_abs(unheated));
  combine(tested.rise, 1, tested.rise, -1, other.rise);
  EXPECT_LT(halo.max_abs(tested.rise), 1e-9 * halo.max_abs(other.rise));
}

std::string method_name(const testing::TestParamInfo<LinearMethod>& test) {
  return (test.param.fourier     ? "fourier_"
          : test.param.in_pieces ? "pieces_"
                                 : "") +
         name_of({false, test.param.library});
}

INSTANTIATE_TEST_SUITE_P(
    Linear, EachMethod,
    testing::Values(LinearMethod{false, DirectLibrary::cholmod}, LinearMethod{false, DirectLibrary::mumps},
                    LinearMethod{false, DirectLibrary::superlu_dist}, LinearMethod{false, DirectLibrary::klu2},
                    LinearMethod{true, DirectLibrary::cholmod}, LinearMethod{true, DirectLibrary::mumps},
                    LinearMethod{false, DirectLibrary::cholmod, false, true}),
    method_name);

TEST(FourierSolver, GivesWayToAWholeFactorAfterTwoBreakdownsIfThatMayBe) {
  for (const bool may : {false, true}) {
    RampedMagnet coil(8, {true, built_libraries().front(), may});
    const Vector expected = coil.newton_change(1e-5), scratch = coil.system.halo.new_vector("scratch");
    for (int k = 0; k < 2; ++k) EXPECT_FALSE(coil.system.solve(scratch, 10, [](double) { return -1.0; }).converged);
    const long before = coil.system.counts().iterations;
    combine(scratch, 1, coil.newton_change(1e-5), -1, expected);
    EXPECT_EQ(coil.system.counts().iterations - before <= 2, may) << coil.system.counts().iterations - before;
    EXPECT_LT(coil.energy_norm(scratch), 1e-3 * coil.energy_norm(expected));
  }
}

// Conjugate gradients reach the answer under a faulty preconditioner too, so only their count can show one.
TEST(FourierSolver, NeedsFewIterationsForOddAndEvenSectors) {
  for (const int sectors : {8, 9, 10, 17, 24}) {
    RampedMagnet coil(sectors, {true, built_libraries().front()});
    coil.newton_change(1e-4);
    RecordProperty("sectors_" + std::to_string(sectors), static_cast<int>(coil.system.counts().iterations));
    EXPECT_LT(coil.system.counts().iterations, 20) << sectors << " sectors";
  }
}

TEST(FourierSolver, NeedsFewIterationsForSectorsOfVeryDifferentSizes) {
  MagnetPlan plan = tiny_stack({{0, 0, 0, 4, 0}});
  plan.planes = {0, 0.25, 0.5, 0.75, 0.975};
  for (int halvings = 3; halvings < 12; ++halvings) plan.planes.push_back(0.5 + std::pow(0.5, halvings));
  std::sort(plan.planes.begin(), plan.planes.end());
  RampedMagnet coil(plan, {true, built_libraries().front()});
  coil.newton_change(1e-4);
  EXPECT_LT(coil.system.counts().iterations, 20);
}

/// What each further iteration of a solve takes to the host and back [bytes].
double host_bytes_per_iteration(RampedMagnet& coil) {
  const auto cost = [&](double accuracy) {
    const std::array<double, 2> before{1.0 * host_bytes, 1.0 * coil.system.counts().iterations};
    coil.newton_change(accuracy);
    return std::array{host_bytes - before[0], coil.system.counts().iterations - before[1]};
  };
  cost(1e-8);  // Makes the factors, which shorter solves then keep
  const auto many = cost(1e-7), few = cost(1e-3);
  EXPECT_GT(many[1], few[1]);
  return (many[0] - few[0]) / (many[1] - few[1]);
}

TEST(HostAccess, IsOnlyTheCoarseVectorInAnIterationOfFourier) {
  RampedMagnet coil(16, {true, built_libraries().front()});
  EXPECT_EQ(host_bytes_per_iteration(coil), 2 * sizeof(double) * coil.magnet.subdomain.magnetic.coarse.total);
}

// So the test above can fail, though the host and the device may be one.
TEST(HostAccess, CountsMirrorsAndTheVectorsOfAWholeFactor) {
  const Vector x("x", 100);
  const std::size_t before = host_bytes;
  static_cast<void>(host_mirror(x));
  EXPECT_EQ(host_bytes - before, 800);
  for (const DirectLibrary library : built_libraries()) {
    GridProblem problem(library, 3);
    ASSERT_TRUE(problem.factorise(0));
    const std::size_t start = host_bytes;
    EXPECT_LT(problem.error(), 1e-13);
    EXPECT_EQ(host_bytes - start, 4 * sizeof(double) * 27);  // The test's own b and x are half of it
  }
}

/// The distance left to the fixed point of x <- 1 + eigenvalues * (x - 1), from x = 0.
double anderson_error(const Values& eigenvalues, int iterations) {
  const int size = static_cast<int>(eigenvalues.size());
  LocalIndices indices{size, size, std::vector<int>(size)};
  std::iota(indices.global.begin(), indices.global.end(), 0);
  const Halo halo(all_ranks(), indices);
  Anderson anderson(halo);
  const Vector x = halo.new_vector("x");
  for (int iteration = 0; iteration < iterations; ++iteration) {
    Values change = to_host(x);
    for (int k = 0; k < size; ++k) change[k] = (1 - eigenvalues[k]) * (change[k] - 1);
    anderson.advance(x, to_device("change", change));
  }
  double worst = 0;
  for (const double value : to_host(x)) keep_worst(worst, value - 1);
  return worst;
}

TEST(Anderson, SolvesOneModeInTwoIterationsAndStaysThere) {
  for (const double eigenvalue : {0.0, 0.999, 1.5, -3.0}) {
    for (const int iterations : {2, 8})
      EXPECT_LT(anderson_error(Values(5, eigenvalue), iterations), 1e-10) << eigenvalue;
  }
}

// The plain iteration would need 14 000 iterations for the first, and diverges on the second.
TEST(Anderson, ConvergesWithAnEigenvalueNearOne) {
  for (const double slow : {0.999, 1.02}) {
    Values eigenvalues = Random(1).values(20, -0.2, 0.2);
    eigenvalues[0] = slow;
    EXPECT_LT(anderson_error(eigenvalues, 40), 1e-6) << slow;
  }
}

}  // namespace
}  // namespace volute::test
