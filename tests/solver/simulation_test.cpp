#include <clocale>
#include <cmath>
#include <filesystem>
#include <vector>

#include <gtest/gtest.h>
#include <volute/volute.hpp>

#include "features.hpp"
#include "io/results/series.hpp"
#include "io/results/summary.hpp"
#include "tests/io/results_scratch.hpp"

namespace volute::test {
namespace {

/// Ten turns, whose L/Rc is 0.2 s.
Deck coil(const std::vector<std::string>& settings = {}) {
  return Deck::parse(R"(
tape:
  width: 4 mm
  layers: [{material: rebco, thickness: 2 um}, {material: copper, thickness: 148 um}]
  superconductor: {critical_current: 200 A}
magnet:
  turns: 10
  inner_radius: 40 mm
  contact: {resistance: 1e-8, conductance: 2e3}
  terminals: {thickness: 3 mm, material: stainless_steel, contact: {resistance: 1e-6, conductance: 2e3}}
mesh: {azimuthal: 8, axial: 1, air: {growth: 2}}
source: {current: [[0, 0], [1, 50]]}
probes: [{name: taps, quantity: voltage, pancake: 1}]
cooling: {temperature: 77}
time: {end: 2}
output: {times: [0.5, 1.5]}
)",
                     settings);
}

std::vector<double> row_of(const Simulation& run) {
  std::vector<double> row;
  for (const std::string& column : run.columns()) row.push_back(run.reading(column));
  return row;
}

void expect_rows_near(const Simulation& found, const Simulation& expected, double tolerance) {
  for (const std::string& column : expected.columns())
    EXPECT_NEAR(found.reading(column), expected.reading(column), tolerance * std::abs(expected.reading(column)))
        << column;
}

class Simulations : public ScratchTest {
  void SetUp() override {
    ScratchTest::SetUp();
    if (!features::gmsh) GTEST_SKIP() << "needs Gmsh";
  }
};

TEST_F(Simulations, TakeTheSameStepsWithAndWithoutAFolderAndPrintNothing) {
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  Simulation bare(coil(), MPI_COMM_WORLD);
  bare.step();
  EXPECT_TRUE(std::filesystem::is_empty("."));
  Simulation writing(coil(), MPI_COMM_WORLD, "out");
  writing.step();
  std::vector<double> times{0, bare.time()};
  while (!bare.finished()) {
    bare.step();
    writing.step();
    times.push_back(bare.time());
    EXPECT_EQ(row_of(bare), row_of(writing));
  }
  EXPECT_EQ(testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr(), "");
  std::vector<double> written;
  for (const SeriesRow& row : read_series("out/series.csv")) written.push_back(row.time);
  EXPECT_EQ(written, times);
  EXPECT_EQ(read_summary("out/summary.json").status, "finished");
  EXPECT_THROW(bare.step(), std::logic_error);
}

TEST_F(Simulations, ARampOnTheWayGivesWhatTheDeckWould) {
  Simulation steered(coil(), MPI_COMM_WORLD, "out");
  steered.run_until(0.8);
  EXPECT_EQ(steered.time(), 0.8);
  steered.ramp_current(-20, 0.6);
  steered.run_until(2);
  Simulation planned(coil({"source.current=[[0, 0], [0.8, 40], [1.4, -20]]"}), MPI_COMM_WORLD);
  planned.run_until(2);
  EXPECT_EQ(steered.reading("current_A"), -20);
  EXPECT_NEAR(steered.reading("central_field_T") / planned.reading("central_field_T"), 1, 1e-3);
  Simulation again(Deck::read("out/deck.yaml"), MPI_COMM_WORLD);
  again.run_until(2);
  expect_rows_near(again, planned, 1e-6);
}

TEST_F(Simulations, AStoredStateBringsItsRampsAlong) {
  Simulation steered(coil(), MPI_COMM_WORLD);
  steered.run_until(0.8);
  steered.ramp_current(-20, 0.6);
  steered.run_until(1);
  steered.state().write("state.nc");
  const SavedState state = SavedState::read("state.nc");
  Simulation copy(state.deck({"time.end=3"}), MPI_COMM_WORLD, state);
  steered.run_until(1.5);
  copy.run_until(1.5);
  EXPECT_EQ(copy.reading("current_A"), -20);
  expect_rows_near(copy, steered, 1e-3);
  EXPECT_THROW(SavedState::read("absent.nc"), InputError);
  state.write("state.nc");
  EXPECT_EQ(SavedState::read("state.nc").time(), 1);
}

TEST_F(Simulations, LeaveTheProgramItsLocaleAndItsWorkingFolder) {
  ASSERT_NE(std::setlocale(LC_NUMERIC, "C.UTF-8"), nullptr);
  Simulation run(coil(), MPI_COMM_WORLD, "out");
  EXPECT_STREQ(std::setlocale(LC_NUMERIC, nullptr), "C.UTF-8");
  std::setlocale(LC_NUMERIC, "C");
  std::filesystem::create_directory("elsewhere");
  std::filesystem::current_path("elsewhere");
  run.step();
  run.stop();
  EXPECT_TRUE(std::filesystem::is_empty("."));
  EXPECT_EQ(read_summary("../out/summary.json").status, "stopped");
}

TEST_F(Simulations, CanBeSteeredAfterEveryStep) {
  Simulation run(coil({"time={end: 0.3, tolerance: 1e-2}", "output.times=[0.1]"}), MPI_COMM_WORLD);
  for (int steps = 0; !run.finished(); ++steps) {
    ASSERT_LT(steps, 200);
    const double before = run.reading("current_A"), start = run.time(), goal = 30 + 5 * (steps % 2);
    run.ramp_current(goal, 0.2);
    run.step();
    EXPECT_NEAR(run.reading("current_A"), before + (goal - before) * (run.time() - start) / 0.2, 1e-9);
  }
  EXPECT_LT(parse_summary(run.summary(), "summary").energy_balance_error, 0.02);
}

TEST_F(Simulations, AStateGoesOnInANewModel) {
  Simulation first(coil({"circuit={open_at: 1.2, dump_resistance: 1e-4}"}), MPI_COMM_WORLD);
  first.run_until(1.3);
  const SavedState state = first.state();
  Simulation second(coil({"circuit={open_at: 1.2, dump_resistance: 1e-4}", "solver.linear=klu2"}), MPI_COMM_WORLD,
                    state);
  EXPECT_EQ(state.time(), 1.3);
  EXPECT_THROW(second.ramp_current(10, 1), InputError);
  expect_rows_near(second, first, 1e-4);  // The margin is of the material before a step's last iteration
  first.run_until(1.5);
  second.run_until(1.5);
  expect_rows_near(second, first, 1e-3);
  EXPECT_THROW(Simulation(coil({"magnet.turns=11"}), MPI_COMM_WORLD, state), InputError);
}

TEST_F(Simulations, OneThatIsStoppedCanBeResumed) {
  Simulation run(coil(), MPI_COMM_WORLD, "out");
  run.step();  // The second step from t = 0 is solved by now, and not yet taken
  EXPECT_NE(run.summary().find(R"("status": "running")"), std::string::npos);
  run.stop();
  EXPECT_TRUE(run.finished());
  EXPECT_EQ(read_summary("out/summary.json").status, "stopped");
  EXPECT_THROW(Simulation(coil(), MPI_COMM_WORLD, "out"), InputError);
  ResultFolder folder("out");
  folder.resume = true;
  Simulation resumed(coil(), MPI_COMM_WORLD, folder), unbroken(coil(), MPI_COMM_WORLD);
  EXPECT_GT(resumed.time(), 0);
  resumed.run_until(1);
  unbroken.run_until(1);
  EXPECT_NEAR(resumed.reading("central_field_T") / unbroken.reading("central_field_T"), 1, 1e-3);
}

TEST_F(Simulations, ReportFaultsByExceptions) {
  EXPECT_THROW(coil({"magnet.turns=-1"}), InputError);
  Simulation run(coil({"heaters=[{from: 4, to: 5, power: 1e5, start: 0}]", "time.tolerance=0.03"}), MPI_COMM_WORLD);
  EXPECT_THROW(static_cast<void>(run.reading("field")), InputError);
  EXPECT_THROW(run.ramp_current(10, 0), InputError);
  EXPECT_THROW(run.ramp_current(NAN, 1), InputError);
  EXPECT_THROW(run.run_until(2), RunFailure);
  EXPECT_TRUE(run.finished());
  EXPECT_GT(run.reading("max_temperature_K"), 1000);
}

}  // namespace
}  // namespace volute::test
