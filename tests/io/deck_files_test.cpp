#include <cmath>

#include "tests/io/deck_fixture.hpp"

namespace volute::deck {
namespace {

TEST_F(DeckTest, AMapPicksAndScalesAColumn) {
  write("log.csv", "n,Clock,Shunt (mV),Hall (V),Set (kA),raw\n1,0,2,0,0,0\n2,1500,852,8.5,-0.085,8.5\n");
  for (const char* keys : {"column: Shunt, scale: 100 A/V, offset: -0.2 A", "column: 3, scale: 0.1 A/mV, offset: -2 mV",
                           "column: shunt (mv), scale: 5 A / 50 mV, offset: -0.2", "column: Hall, scale: 10",
                           "column: Set, scale: -1", "column: raw, scale: 0.01 kA", "column: raw, scale: 10 A per V"}) {
    const Overrides setting{std::string("source.current={file: log.csv, time: clock, time_unit: ms, ") + keys + "}"};
    ASSERT_EQ(errors(setting), std::vector<std::string>()) << keys;
    const Curve rows = read(setting).source.current;
    EXPECT_EQ(rows, (Curve{{0, 0}, {1.5, 85}})) << keys;
  }
  write("scope.csv", "Source,CH1\nSecond,Volt\n0,0\n1,4\n");
  edit("[[0, 0], [2 min, 85]]", "{file: scope.csv, scale: 1 A/V}");
  yaml = read({"source.current.scale=20 A/V"}).resolved_yaml;
  std::filesystem::remove(folder / "scope.csv");
  EXPECT_EQ(read().source.current, (Curve{{0, 0}, {1, 80}}));
}

TEST_F(DeckTest, EachFaultOfAFilesMapIsOneError) {
  write("log.csv", "t,Shunt (mV),Hall (V)\n0,0,0\n1,1,1\n");
  const std::pair<const char*, const char*> cases[] = {
      {"", R"(the headings are 1 "t", 2 "Shunt)"},
      {"colum: 2", "Did you mean \"column\""},
      {"column: Volts", "not the heading of exactly one column"},
      {"column: 7", "there is no column 7"},
      {"time: 2, column: 2", "the same column"},
      {"column: [2]", "a single value"},
      {"column: 2, scale: 100", "holds volts"},
      {"column: 2, scale: 100 T/V", "for the scale"},
      {"column: 2, scale: 0", "for the scale"},
      {"column: 2, scale: 1 A/V, offset: 1 K", "for the offset"},
      {"column: 2, scale: 1 A/V, time_unit: mm", "for time_unit"},
      {"column: 2, scale: 1 A/V, time_zero: soon", "for time_zero"},
      {"decimal: dot", "point or comma"},
      {"sheet: 1", "not a workbook"},
  };
  for (const auto& [keys, message] : cases)
    expect_one_error(message, {std::string("source.current={file: log.csv, ") + keys + "}"});
  expect_one_error("source.current.file: is missing", {"source.current={column: 2}"});
}

TEST_F(DeckTest, AMapServesForMeasurementsAndMeshesToo) {
  write("ic.csv", "B,angle,Ic,Ic again\n1,0,9,1000\n");
  write("mesh.e", "");
  const Deck deck =
      read({"tape.superconductor={law: table, table: [{file: ic.csv, column: Ic again, temperature: 20 K}, "
            "{file: ic.csv, column: 3, scale: 10 A/cm, temperature: 65}]}",
            "mesh.file={file: mesh.e}"});
  EXPECT_EQ(deck.tape.superconductor.table,
            (std::vector<std::array<double, 5>>{{20, 1, 0, 2.5e5, 0}, {65, 1, 0, 9e3, 0}}));
  EXPECT_EQ(deck.mesh.file, folder / "mesh.e");
}

TEST_F(DeckTest, PutsALogOnTheRunsClock) {
  const std::pair<const char*, Curve> cases[] = {
      {"-2,0\n-1,0\n1,0\n2,50\n", {{0, 0}, {1, 0}, {2, 50}}},
      {"-2,0\n-1,0\n0,25\n1,50\n", {{0, 0}, {1, 0}, {2, 25}, {3, 50}}},
      {"0,-0.02\n1,-0.02\n2,50\n", {{0, 0}, {1, 0}, {2, 50}}},
      {"14:00:20,50\n14:00:10,30\n14:00:00,0\n", {{0, 0}, {10, 30}, {20, 50}}},
      {"0,0\n0,0\n10,50\n20,50\n20,0\n40,0\n", {{0, 0}, {10, 50}, {20, 50}, {20.01, 0}, {40, 0}}},
  };
  for (const auto& [csv, rows] : cases) {
    write("log.csv", csv);
    ASSERT_EQ(errors({"source.current=log.csv"}), std::vector<std::string>()) << csv;
    EXPECT_EQ(read({"source.current=log.csv"}).source.current, rows) << csv;
  }
}

TEST_F(DeckTest, SpreadsReadingsOverTheStampThatTheyShare) {
  std::string csv;
  for (int i = 0; i < 80; ++i) csv += std::to_string(i / 4) + "," + std::to_string(i) + "\n";
  write("log.csv", csv);
  const Curve rows = read({"source.current=log.csv"}).source.current;
  ASSERT_EQ(rows.size(), 80U);
  for (const auto& [time, amperes] : rows) EXPECT_EQ(amperes, 4 * time);
}

TEST_F(DeckTest, TwoStampedLogsShareAClock) {
  const Overrides both{"source={current: current.csv, background_field: field.csv}"};
  write("current.csv", "14:03:17,0\n14:04:17,60\n");
  for (const char* field : {"2025-03-04 14:03:07,0\n2025-03-04 14:03:27,1\n", "1741096987000,0\n1741097007000,1\n"}) {
    write("field.csv", field);
    EXPECT_EQ(read(both).source.current, (Curve{{0, 0}, {10, 0}, {70, 60}}));
    EXPECT_EQ(read(both).source.background_field, (Curve{{0, 0}, {20, 1}}));
    const Deck later = read({both[0], "source.current={file: current.csv, time_zero: '14:03:17'}"});
    EXPECT_EQ(later.source.current, (Curve{{0, 0}, {60, 60}}));
    EXPECT_EQ(later.source.background_field, (Curve{{0, 0.5}, {10, 1}}));
  }
  write("field.csv", "13:03:17,0\n13:04:17,1\n");
  expect_one_error("do not overlap", both);
  const Deck apart =
      read({"source={current: {file: current.csv, time_zero: first}, "
            "background_field: {file: field.csv, time_zero: first}}"});
  EXPECT_EQ(apart.source.background_field, (Curve{{0, 0}, {60, 1}}));
}

TEST_F(DeckTest, ALogThatTheRunWouldNeverReachNeedsItsZero) {
  write("field.csv", "50587,0\n50607,1\n");
  expect_one_error("time_zero: first", {"source.background_field=field.csv"});
  EXPECT_EQ(read({"source.background_field={file: field.csv, time_zero: first}"}).source.background_field,
            (Curve{{0, 0}, {20, 1}}));
  write("field.csv", "45720.5,0\n45720.501,1\n");
  expect_one_error("day for a spreadsheet's dates", {"source.background_field=field.csv"});
  EXPECT_EQ(read({"source.background_field={file: field.csv, time_unit: day}"}).source.background_field,
            (Curve{{0, 0}, {86.4, 1}}));
}

TEST_F(DeckTest, AReelFarLongerThanItsTapeNeedsAUnit) {
  const std::string key = "magnet.along_tape.0.critical_current=";
  const std::string rows = "14000,230\n7000,90\n0,220\n";
  write("reel.csv", "Position,Ic\n" + rows);
  expect_one_error("time_unit: mm", {key + "reel.csv"});
  EXPECT_EQ(read({key + "{file: reel.csv, time_unit: mm}"}).magnet.along_tape[0].critical_current,
            (Curve{{0, 220}, {7, 90}, {14, 230}}));
  write("reel.csv", "Position (m),Ic\n" + rows);
  EXPECT_TRUE(read({key + "reel.csv"}).warnings.empty());
  write("reel.csv", "0,220\n100,90\n200,230\n");
  EXPECT_TRUE(read({key + "reel.csv"}).warnings.empty());
}

TEST_F(DeckTest, ReadsEveryEscapeOfAString) {
  EXPECT_EQ(read({R"(title="12\_T f\xFCr à\N€\_")"}).title, "12\u00a0T f\u00fcr \u00e0\u0085\u20ac\u00a0");
  EXPECT_EQ(read({R"(tape.width="4000\_\xB5m")"}).tape.width, 4e-3);
}

}  // namespace
}  // namespace volute::deck
