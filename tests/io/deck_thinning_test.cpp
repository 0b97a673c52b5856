#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

#include "io/deck/resume_rules.hpp"
#include "io/deck/thinning.hpp"
#include "tests/io/deck_fixture.hpp"

namespace volute::deck {
namespace {

using Signal = std::function<double(double)>;

Curve charge() { return {{0, 0}, {10, 0}, {50, 85}, {80, 85}, {90, 20}, {100, 20}}; }

Signal along(const Curve& rows) {
  return [rows](double time) { return value_at(rows, time); };
}

struct Meter {
  double noise{}, resolution{};  ///< [A]
  double jitter{};               ///< Of the time stamps, in rows
  double memory{};               ///< The correlation of one row's noise with the next's
};

/// Over 100 s.
Curve logged(const Signal& signal, const Meter& meter, int intervals = 50'000) {
  std::mt19937 random(7);
  std::normal_distribution<double> normal;
  std::uniform_real_distribution<double> uniform(0, 1);
  Curve rows;
  double noise = 0;
  for (int i = 0; i <= intervals; ++i) {
    noise = meter.memory * noise + std::sqrt(1 - meter.memory * meter.memory) * meter.noise * normal(random);
    const double value = signal(100.0 * i / intervals) + noise;
    rows.push_back({100 * (i + meter.jitter * uniform(random)) / intervals,
                    meter.resolution > 0 ? std::round(value / meter.resolution) * meter.resolution : value});
  }
  return rows;
}

double farthest(const Curve& rows, const Curve& others) {
  double distance = 0;
  for (const auto& [time, value] : others) distance = std::max(distance, std::abs(value - value_at(rows, time)));
  return distance;
}

TEST(Thinning, GivesBackTheCornersOfASampledWaveformExactly) {
  EXPECT_EQ(thin(logged(along(charge()), {}), {}, true).rows, charge());
}

TEST(Thinning, FindsTheCornersUnderAnyKindOfNoise) {
  const std::pair<Meter, double> cases[] = {
      {{0.05}, 0.01},           {{1}, 0.2}, {{0, 0.1}, 0.05}, {{0.03, 0.1}, 0.02}, {{0.05, 0.01, 0.9}, 0.02},
      {{0.05, 0, 0, 0.9}, 0.03}};
  for (const auto& [meter, accuracy] : cases) {
    const Curve rows = thin(logged(along(charge()), meter), {}, true).rows;
    SCOPED_TRACE(testing::PrintToString(rows));
    EXPECT_EQ(rows.size(), charge().size());
    EXPECT_EQ(rows[0][1], 0);
    EXPECT_LT(std::max(farthest(rows, charge()), farthest(charge(), rows)), accuracy);
  }
}

TEST(Thinning, SeesThroughHeldReadingsAndLoneOutliers) {
  Curve held = logged(along(charge()), {0.02, 0.001}), spiky = logged(along(charge()), {0.05});
  for (std::size_t i = 0; i < held.size(); ++i) held[i][1] = held[i - i % 25][1];
  for (std::size_t i = 500; i < spiky.size(); i += 1000) spiky[i][1] = value_at(charge(), spiky[i][0]) + 0.5;
  EXPECT_EQ(thin(held, {}, true).rows.size(), charge().size());
  EXPECT_EQ(thin(spiky, {}, true).rows.size(), charge().size());
}

TEST(Thinning, KeepsAJumpAndPulsesOfAFewRows) {
  for (const int width : {1, 2, 3, 20}) {
    Curve rows = logged([](double time) { return time < 70.001 ? std::min(2 * time, 80.0) : 0; }, {0.05, 0.01});
    for (int i = 0; i < width; ++i) rows[30'000 + i][1] += 2;
    const Curve thinned = thin(rows, {}, true).rows;
    SCOPED_TRACE(testing::PrintToString(thinned));
    EXPECT_LE(thinned.size(), 10U);
    for (const int i : {29'999, 30'000, 29'999 + width, 30'000 + width, 35'000, 35'001})
      EXPECT_NEAR(value_at(thinned, rows[i][0]), rows[i][1], 0.2) << i;
  }
}

TEST(Thinning, FollowsASmoothCurveWithNoFalseJump) {
  const double amplitude = 50, frequency = 2 * M_PI / 50;
  const Curve rows = logged([&](double time) { return amplitude * std::sin(frequency * time); }, {});
  const auto [thinned, distance, tolerance] = thin(rows, {}, true);
  EXPECT_LT(thinned.size(), 150U);
  EXPECT_LT(distance, 1e-3 * amplitude);
  EXPECT_NEAR(farthest(thinned, rows), distance, 1e-12);
  for (std::size_t i = 1; i < thinned.size(); ++i) {
    const double slope = (thinned[i][1] - thinned[i - 1][1]) / (thinned[i][0] - thinned[i - 1][0]);
    const double middle = (thinned[i][0] + thinned[i - 1][0]) / 2;
    EXPECT_NEAR(slope, amplitude * frequency * std::cos(frequency * middle), 0.02 * amplitude * frequency) << middle;
  }
}

TEST(Thinning, TakesNeitherACoarseSineNorAStaircaseForNoise) {
  for (const Signal& signal : {Signal([](double time) { return 50 * std::sin(2 * M_PI * time); }),
                               Signal([](double time) { return 2 * std::floor(time / 2); })}) {
    EXPECT_LT(thin(logged(signal, {}, 2000), {}, true).distance, 0.1);
  }
}

TEST(Thinning, StaysWithinTwiceAGivenToleranceOfAnyRows) {
  std::mt19937 random(3);
  std::cauchy_distribution<double> wild;
  for (const double tolerance : {1e-3, 0.5, 5.0, 50.0}) {
    Curve rows{{0, 0}};
    while (rows.size() < 2000)
      rows.push_back({rows.back()[0] + 1e-3 + std::abs(wild(random)), rows.back()[1] + wild(random)});
    const Curve thinned = thin(rows, tolerance, false).rows;
    EXPECT_LE(std::max(farthest(thinned, rows), farthest(rows, thinned)), 2.001 * tolerance);
    for (std::size_t i = 1; i < thinned.size(); ++i) ASSERT_GT(thinned[i][0], thinned[i - 1][0]);
  }
}

std::string as_csv(const Curve& rows) {
  std::ostringstream csv;
  csv.precision(17);
  for (const auto& [time, value] : rows) csv << time << ',' << value << '\n';
  return csv.str();
}

TEST_F(DeckTest, ThinsBothLogsSaysSoAndRepeatsThem) {
  Curve rows = logged(along(charge()), {0.01, 0.001}, 5000);
  rows[0][1] = 0.003;
  write("current.csv", as_csv(rows));
  write("field.csv", as_csv(logged([](double) { return 15; }, {1e-3}, 5000)));
  const Deck deck = read({"source={current: current.csv, background_field: field.csv}"});
  EXPECT_EQ(deck.source.current.size(), 6U);
  EXPECT_EQ(deck.source.background_field.size(), 2U);
  EXPECT_NEAR(deck.source.background_field[0][1], 15, 1e-4);
  ASSERT_EQ(deck.warnings.size(), 2U);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "source.current: its 5001 rows were thinned to 6", deck.warnings[0]);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "set source.background_tolerance to 0", deck.warnings[1]);
  yaml = deck.resolved_yaml;
  EXPECT_EQ(read().resolved_yaml, deck.resolved_yaml);
}

TEST_F(DeckTest, ALogThatStaysLongIsNotThinnedAgain) {
  write("log.csv", as_csv(logged([](double time) { return 50 * std::sin(3 * time); }, {}, 10'000)));
  const Deck deck = read({"source.current=log.csv"});
  EXPECT_GT(deck.source.current.size(), max_exact_rows);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "ripple", deck.warnings.back());
  yaml = deck.resolved_yaml;
  EXPECT_EQ(read().source.current, deck.source.current);
}

TEST_F(DeckTest, ANoisyLogOfAnyLengthIsThinnedUnlessTheToleranceIsZero) {
  for (const int size : {51, 101, 301, 1000, 1001}) {
    for (const Meter& meter : {Meter{0.05}, Meter{0.05, 0.1}, Meter{0.3, 0.01, 0.2}}) {
      Curve rows = logged(along(charge()), meter, size - 1);
      rows[0] = {0, 0};
      write("log.csv", as_csv(rows));
      const Deck deck = read({"source.current=log.csv"});
      SCOPED_TRACE(testing::PrintToString(deck.source.current));
      EXPECT_LE(deck.source.current.size(), 8U) << size;
      const double lateness = meter.jitter * 100 / (size - 1), steepest = 6.5;  // [s], [A/s]
      EXPECT_LT(farthest(deck.source.current, charge()), 4 * meter.noise + steepest * lateness) << size;
      EXPECT_EQ(read({"source={current: log.csv, current_tolerance: 0}"}).source.current, rows);
    }
  }
}

TEST_F(DeckTest, AMetersRoundingIsNoise) {
  for (const double digit : {0.01, 0.1, 0.5}) {
    write("log.csv", as_csv(logged(along(charge()), {0, digit}, 990)));
    const Curve rows = read({"source.current=log.csv"}).source.current;
    EXPECT_EQ(rows.size(), charge().size()) << digit;
    EXPECT_LT(farthest(rows, charge()), digit);
  }
}

TEST(Thinning, FindsASlightCornerUnderHeavyNoise) {
  const Curve ramp{{0, 0}, {7, 0}, {64, 60}, {86, 60}, {100, 30}};
  for (const int size : {600, 1500, 3000, 10'000})
    EXPECT_LT(farthest(thin(logged(along(ramp), {0.6}, size), {}, true).rows, ramp), 0.6) << size;
}

TEST_F(DeckTest, NoiseInAFewOfTheRowsIsThinnedToo) {
  Curve rows = logged(along(charge()), {}, 600);
  const Curve noisy = logged(along(charge()), {0.1}, 600);
  std::copy(noisy.begin() + 100, noisy.begin() + 200, rows.begin() + 100);
  write("log.csv", as_csv(rows));
  EXPECT_EQ(read({"source.current=log.csv"}).source.current.size(), charge().size());
}

TEST_F(DeckTest, ADesignedWaveformStaysExact) {
  const Signal designs[] = {[](double t) { return 50 * std::sin(t / 10); },
                            [](double t) { return 50 * std::sin(t * 0.83); },
                            [](double t) { return std::floor(t / 2); },
                            [](double t) { return t == 0 ? 0 : 100 + std::fmod(t, 2); },
                            [](double t) { return t == 0 ? 0 : 100 + std::sin(t * 0.83); },
                            [](double t) { return t == 0 ? 0 : 80 + 4 * std::cos(M_PI * t) * std::exp(-t / 30); },
                            [](double t) { return t + (std::fmod(t, 10) == 5 ? 1 : 0); }};
  for (const Signal& design : designs) {
    const Curve rows = logged(design, {}, 100);
    write("plan.csv", as_csv(rows));
    EXPECT_EQ(read({"source.current=plan.csv"}).source.current, rows) << &design - designs;
  }
}

TEST_F(DeckTest, ALogThatHasGrownIsASequelAndKeepsItsPast) {
  const Curve rows = logged(along(charge()), {0.05}, 3000);
  for (const std::ptrdiff_t size : {700, 1200, 2000}) {
    for (const char* tolerance : {"source.current_tolerance=null", "source.current_tolerance=0"}) {
      Curve start(rows.begin(), rows.begin() + size);
      write("log.csv", as_csv(start));
      const Deck first = read({"source.current=log.csv", tolerance});
      const Past past{first.resolved_yaml, start.back()[0] - 0.5};
      write("log.csv", as_csv(rows));
      Deck grown = read({"source.current=log.csv"});
      ASSERT_NO_THROW(check_resumable(grown, past)) << size;
      adopt_past_waveforms(grown, past);
      for (const auto& [time, value] : rows) {
        if (time <= past.time) {
          ASSERT_NEAR(value_at(grown.source.current, time), value_at(first.source.current, time), 1e-10);
        } else {
          ASSERT_NEAR(value_at(grown.source.current, time), value_at(charge(), time), 0.2);
        }
      }
      EXPECT_THROW(check_resumable(read({"source.current={file: log.csv, scale: 1.03}"}), past), InputError);
    }
  }
}

TEST_F(DeckTest, ALogMustStillStartWithNoCurrent) {
  write("log.csv", as_csv(logged([](double time) { return 5 + time; }, {0.01}, 2000)));
  expect_one_error("starts with no current", {"source.current=log.csv"});
}

TEST_F(DeckTest, WarnsOfALogInClockTime) {
  const Deck deck = read({"source.current=[[1.7e9, 0], [1700000100, 85]]"});
  ASSERT_EQ(deck.warnings.size(), 1U);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "before the first row", deck.warnings[0]);
}

}  // namespace
}  // namespace volute::deck
