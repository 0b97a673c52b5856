#include <cmath>
#include <functional>

#include <gtest/gtest.h>

#include "io/analysis/comparison.hpp"

namespace volute::analysis {
namespace {

using Function = std::function<double(double)>;

/// Uneven steps that grow after each of the landings, and end on the next.
std::vector<double> grid(int steps, const std::vector<double>& landings = {4, 10}) {
  std::vector<double> times{0};
  for (const double landing : landings) {
    const double start = times.back();
    for (int k = 1; k < steps; ++k)
      times.push_back(start + (landing - start) * std::pow((k + 0.2 * std::sin(k * steps)) / steps, 1.5));
    times.push_back(landing);
  }
  return times;
}

TimeCurve sampled(const std::vector<double>& times, const Function& f) {
  std::vector<double> values;
  values.reserve(times.size());
  for (const double time : times) values.push_back(f(time));
  return {times, values, {}, false};
}

/// A coil with a time constant of 1 s, ramped until t = 4 s. Its voltage and loss jump there.
StoredRun coil(const std::vector<double>& times, double scale = 1) {
  StoredRun run;
  run.summary.status = "finished";
  run.summary.corners = {4};
  for (const double t : times) {
    const double current = std::min(t, 4.0), radial = (1 - std::exp(-current)) * std::exp(current - t);
    run.rows.push_back({t, current, scale * (radial + (t > 0 && t <= 4 ? 2 : 0)), scale * (current - radial),
                        77 + scale * t * t * std::exp(-t), t > 4 ? scale : 0, scale * radial * radial});
  }
  return run;
}

double value(const std::optional<double>& measure) { return measure.value_or(NAN); }

TEST(TimeCurve, IsOfFourthOrderThroughExtremaAndInflections) {
  const auto error = [](int steps) {
    const TimeCurve curve = sampled(grid(steps, {10}), [](double t) { return std::sin(t); });
    double most = 0;
    for (int k = 0; k < 2000; ++k) most = std::max(most, std::abs(curve(k / 200.0) - std::sin(k / 200.0)));
    return most;
  };
  EXPECT_GT(std::log(error(40) / error(160)) / std::log(4), 3.5);
}

TEST(TimeCurve, DoesNotOvershootAtAKink) {
  for (int steps = 8; steps < 30; ++steps) {
    const auto ramp = [](double t) { return std::min(t, 5.0); };
    const TimeCurve curve = sampled(grid(steps, {10}), ramp);
    for (int k = 0; k < 500; ++k) {
      const double time = k / 50.0;
      const TimeCurve::Reading reading = curve.read(time);
      ASSERT_LE(reading.value, 5 + 1e-12);
      ASSERT_LE(std::abs(reading.value - ramp(time)), reading.error_bound + 1e-12);
    }
  }
}

TEST(TimeCurve, KeepsTheSidesOfAJumpApart) {
  const TimeCurve curve({0, 1, 2, 3, 4, 5}, {0, 7, 7, -3, -4, -5}, {2}, true);
  EXPECT_DOUBLE_EQ(curve(0.1), 7);
  EXPECT_DOUBLE_EQ(curve(2), 7);
  EXPECT_DOUBLE_EQ(curve(2.25), -2.25);
  EXPECT_NEAR(curve.integral(4.5, [](double u) { return u; }), 14 - 8.125, 1e-12);
}

TEST(Agreement, MatchesTheClosedForms) {
  const double period = 2 * std::acos(-1.0);
  const Agreement found =
      agreement(sampled(grid(90, {period}), [](double t) { return 1 + std::sin(t); }),
                sampled(grid(37, {period}), [](double t) { return 1 + 0.9 * std::sin(t); }), period);
  EXPECT_NEAR(value(found.epsilon), 0.05, 2e-4);
  EXPECT_NEAR(value(found.one_minus_r2), 0.01, 2e-5);
}

TEST(Agreement, SeesASpikeBetweenTheCoarserRows) {
  const TimeCurve smooth = sampled({0, 2, 4, 6, 8, 10}, [](double t) { return t; });
  const TimeCurve spiked =
      sampled(grid(400, {5, 10}), [](double t) { return t + 3 * std::exp(-100 * (t - 5) * (t - 5)); });
  const Agreement found = agreement(smooth, spiked, 10);
  EXPECT_NEAR(value(found.epsilon), 0.3, 1e-6);
  EXPECT_NEAR(value(found.one_minus_r2), 9 * std::sqrt(std::acos(-1.0) / 200) / (1000.0 / 12), 1e-5);
}

TEST(Agreement, IsUndefinedOnlyWhereADifferenceHasNoScale) {
  const auto constant = [](int steps, double level) { return sampled(grid(steps), [=](double) { return level; }); };
  const Agreement zeros = agreement(constant(5, 0), constant(7, 0), 10);
  EXPECT_EQ(zeros.epsilon, 0);
  EXPECT_EQ(zeros.one_minus_r2, 0);
  EXPECT_FALSE(agreement(constant(5, 0), constant(7, 1), 10).epsilon);
  const Agreement offset = agreement(constant(5, 0.3), constant(7, 0.33), 10);
  EXPECT_NEAR(value(offset.epsilon), 0.1, 1e-12);
  EXPECT_FALSE(offset.one_minus_r2);
}

TEST(Comparison, FindsNothingBetweenSamplingsOfOneModel) {
  const StoredRun coarse = coil(grid(9)), fine = coil(grid(61));
  for (const Comparison& comparison : {compare(coarse, fine), compare(fine, coarse)}) {
    for (const ComparedCurve& curve : compared_curves) {
      EXPECT_LT(value((comparison.*curve.member).epsilon), 2e-5) << curve.key;
      EXPECT_LT(value((comparison.*curve.member).one_minus_r2), 1e-9) << curve.key;
    }
    EXPECT_TRUE(comparison.same_span);
    EXPECT_TRUE(comparison.notes.empty());
  }
}

TEST(Comparison, FindsAKnownOnePerCent) {
  const Comparison comparison = compare(coil(grid(53)), coil(grid(31), 1.01));
  for (const ComparedCurve& curve : compared_curves)
    EXPECT_NEAR(value((comparison.*curve.member).epsilon), 0.01, 2e-4) << curve.key;  // Peaks fall between rows
  EXPECT_NEAR(value(comparison.energy_error), 0.01, 1e-4);
  EXPECT_NEAR(value(comparison.peak_rise_error), 0.01, 1e-4);
}

TEST(Comparison, KeepsToTheCommonSpan) {
  const StoredRun whole = coil(grid(40)), cut = coil(grid(25, {4, 5.3}));
  for (const Comparison& comparison : {compare(whole, cut), compare(cut, whole)}) {
    EXPECT_EQ(comparison.end, 5.3);
    EXPECT_LT(value(comparison.energy_error), 1e-4);
    EXPECT_LT(value(comparison.voltage.epsilon), 1e-4);
    ASSERT_EQ(comparison.notes.size(), 1U);
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "common span", comparison.notes[0]);
  }
}

TEST(Comparison, PairsCrossingsByTemperature) {
  StoredRun reference = coil(grid(5)), run = reference;
  reference.summary.crossings = {{80, 1, 50}, {100, 2, 200}};
  run.summary.crossings = {{100, 2, 198}, {300, 3, 210}};
  const Comparison comparison = compare(reference, run);
  ASSERT_EQ(comparison.crossings.size(), 1U);
  EXPECT_EQ(comparison.crossings[0].temperature, 100);
  EXPECT_DOUBLE_EQ(value(comparison.crossings[0].error), 0.01);
}

TEST(StoredRun, FindsCornersInTheCurrent) {
  StoredRun run = coil(grid(20));
  run.summary.corners.clear();
  EXPECT_EQ(run.corners(), std::vector<double>{4});
  for (SeriesRow& row : run.rows) row.current = std::exp(-row.time);
  EXPECT_TRUE(run.corners().empty());
}

}  // namespace
}  // namespace volute::analysis
