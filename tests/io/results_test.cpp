#include <cmath>

#include <gtest/gtest.h>
#include <unistd.h>

#include "io/files/errors.hpp"
#include "io/results/folder.hpp"
#include "io/results/series.hpp"
#include "io/results/summary.hpp"
#include "tests/io/results_scratch.hpp"

namespace volute {
namespace {

namespace fs = std::filesystem;

class Results : public ScratchTest {};

const std::string header =
    "time_s,current_A,voltage_V,central_field_T,max_temperature_K,winding_loss_W,contact_loss_W,terminal_loss_W,"
    "magnetic_energy_J\n";

struct SeriesFile {
  explicit SeriesFile(const fs::path& path) : file(path, SeriesRow().cells()) {}
  void append(const SeriesRow& row) { file.append({row.cells()}); }

  CsvFile file;
};

TEST_F(Results, SeriesRowsAreInTheFileOnceAppended) {
  SeriesFile file("series.csv");
  file.append({0, 1.0 / 3, -0.0, 3, 77, 5e-30, 6, 7, 8});
  EXPECT_EQ(read_text("series.csv"), header + "0,0.3333333333,0,3,77,5e-30,6,7,8\n");
}

TEST_F(Results, SeriesKeepsTimeAndTemperatureExactly) {
  const SeriesRow row{6e4 + 1e-6 / 3, 1, 2, 3, 77 + 1e-6 / 3, 5, 6, 7, 8};
  SeriesFile("series.csv").append(row);
  const std::vector<SeriesRow> rows = read_series("series.csv");
  ASSERT_EQ(rows.size(), 1U);
  EXPECT_EQ(rows[0].time, row.time);
  EXPECT_EQ(rows[0].max_temperature, row.max_temperature);
}

TEST_F(Results, AFailedAppendLeavesWholeRows) {
  SeriesFile file("series.csv");
  expect_error<std::runtime_error>([&] { file.append({0, 1, NAN}); }, "voltage_V is nan");
  const auto fill_disk = [&] {
    const FileSizeLimit limit(header.size() + 5);
    file.append({});
  };
  expect_error<std::runtime_error>(fill_disk, "cannot write series.csv");
  EXPECT_EQ(read_text("series.csv"), header);
  expect_error<std::runtime_error>([] { SeriesFile("absent/series.csv").append({}); }, "absent/series.csv");
}

TEST_F(Results, SeriesIsReadByColumnName) {
  put("series.csv",
      "\xEF\xBB\xBFmagnetic_energy_J, probe,\"time_s\",current_A,voltage_V,central_field_T,max_temperature_K,"
      "winding_loss_W,contact_loss_W,terminal_loss_W\r\n9,text, 1,2,3,4,5,6,7,8\r\n\r\n9,0,2,");
  const std::vector<SeriesRow> rows = read_series("series.csv");
  ASSERT_EQ(rows.size(), 1U);
  SeriesFile("again.csv").append(rows[0]);
  EXPECT_EQ(read_text("again.csv"), header + "1,2,3,4,5,6,7,8,9\n");
}

TEST_F(Results, SeriesFaultsNameTheLine) {
  const auto read = [] { read_series("s.csv"); };
  expect_error<InputError>(read, "s.csv: cannot be read");
  for (const auto& [text, cause] : std::map<std::string, std::string>{
           {"", "s.csv:1: there is no column time_s"},
           {header + "0,1\n", "s.csv:2: found 2 values under 9 columns"},
           {header + "0,1 A,2,3,4,5,6,7,8\n", "s.csv:2: current_A is \"1 A\""},
           {header + "0,nan,2,3,4,5,6,7,8\n", "s.csv:2: current_A is \"nan\""},
           {header + "1,1,2,3,4,5,6,7,8\n0,1,2,3,4,5,6,7,8\n", "s.csv:3: time_s goes back"}}) {
    put("s.csv", text);
    expect_error<InputError>(read, cause);
  }
}

TEST_F(Results, RowsAreWrittenAllAtOnceUnderTheColumnsThatAFileHas) {
  const auto row = [](double time, double turn) { return CsvRow{{"time_s", time, true}, {"a,\nb", turn}}; };
  CsvFile file("turns.csv", row(0, 0));
  file.append({row(60000.000001, 1), row(60000.000001, 2)});
  EXPECT_THROW(file.append({row(7e4, 1), row(7e4, INFINITY)}), std::runtime_error);
  CsvRow wider = row(8e4, 3);
  wider.push_back({"new", 4});
  CsvFile("turns.csv", wider, Opening::append).append({wider});
  EXPECT_EQ(read_text("turns.csv"), "time_s,\"a,\\nb\"\n60000.000001,1\n60000.000001,2\n80000,3\n");
}

TEST_F(Results, SummaryReadsBackAsWritten) {
  Summary summary;
  summary.title = "147 µm \"tape\"";
  summary.status = "stopped";
  summary.effective_turns = {10};
  summary.linear_iterations = 5'000'000'000;
  summary.peak_memory = 1.5;
  summary.contact_energy = 1.0 / 3;
  summary.corners = {1, 2};
  summary.crossings = {{100, 2.5, 80}};
  summary.warnings = {"one"};
  summary.timers = {{"solve", 0.25}};
  write_summary("a.json", summary);
  const std::string text = read_text("a.json");
  for (const char* part : {"\"format_version\": 1,", "\"peak_memory_MB\": 1.5,", "\"temperature_K\": 100.0,",
                           "\"effective_turns\": [", "\"linear_iterations\": 5000000000,", "\"solve\": 0.25"})
    EXPECT_PRED_FORMAT2(testing::IsSubstring, part, text);

  const Summary back = read_summary("a.json");
  EXPECT_EQ(back.title, summary.title);
  EXPECT_EQ(back.contact_energy, summary.contact_energy);
  write_summary("b.json", back);
  EXPECT_EQ(read_text("b.json"), text);
}

TEST_F(Results, SummaryOfAFailedRunIsStillJson) {
  Summary summary;
  summary.status = "failed";
  summary.reason = "bad \xFF byte";
  summary.max_temperature = NAN;
  summary.corners = {1, INFINITY};
  summary.timers = {{"solve", NAN}};
  write_summary("summary.json", summary);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "\"max_temperature_K\": null", read_text("summary.json"));
  const Summary back = read_summary("summary.json");
  EXPECT_EQ(back.reason, "bad \xEF\xBF\xBD byte");
  EXPECT_EQ(back.max_temperature, 0);
  EXPECT_EQ(back.corners, std::vector<double>{1});
}

TEST_F(Results, SummaryFaultsNameTheKey) {
  for (const auto& [text, cause] : std::map<std::string, std::string>{
           {"{\"status\": ", "s.json: is not JSON"},
           {"[1]", "it has no status"},
           {R"({"status": "failed", "steps": 1e308})", "s.json: steps: found 1e+308"},
           {R"({"status": "failed", "effective_turns": [1e10]})", "expected a count"},
           {R"({"status": "failed", "by_rank": [{"cells": -1e10}]})", "expected a count"},
           {std::string(500'000, '[') + std::string(500'000, ']'), "nesting is beyond"},
           {R"({"status": "failed", "wall_s": "long"})", "s.json: wall_s: "},
           {R"({"status": "failed", "format_version": 2})", "format_version is 2"}}) {
    put("s.json", text);
    expect_error<InputError>([] { read_summary("s.json"); }, cause);
  }
}

TEST_F(Results, TextIsReplacedWholeOrNotAtAll) {
  write_text("note", "old");
  const auto fill_disk = [] {
    const FileSizeLimit limit(4);
    write_text("note", "far too long");
  };
  expect_error<std::runtime_error>(fill_disk, "cannot write note");
  EXPECT_EQ(read_text("note"), "old");
  EXPECT_EQ(file_count(), 1);

  fs::create_symlink("note", "link");
  write_text("link", "new");
  EXPECT_EQ(read_text("note"), "new");
  expect_error<std::runtime_error>([] { write_text(".", ""); }, "not a regular file");
}

TEST_F(Results, DefaultFolderIsNumberedWhenTaken) {
  EXPECT_EQ(choose_result_folder("decks/coil.yaml", {}, false), "results/coil");
  EXPECT_EQ(file_count(), 0);
  prepare_result_folder("results/coil");
  prepare_result_folder("results/coil_2");
  EXPECT_EQ(choose_result_folder("decks/coil.yaml", {}, true), "results/coil_3");
}

TEST_F(Results, AnEarlierRunNeedsForceAndOtherFilesStay) {
  prepare_result_folder("out");
  put("out/notes.txt", "mine");
  EXPECT_EQ(choose_result_folder("coil.yaml", "out", false), "out");
  put("out/series.csv", header);
  put("out/report.html", "old");
  expect_error<InputError>([] { choose_result_folder("coil.yaml", "out", false); }, "--force");
  EXPECT_EQ(choose_result_folder("coil.yaml", "out", true), "out");
  EXPECT_TRUE(fs::exists("out/series.csv"));

  prepare_result_folder("out");
  EXPECT_FALSE(fs::exists("out/series.csv"));
  EXPECT_FALSE(fs::exists("out/report.html"));
  EXPECT_EQ(read_text("out/notes.txt"), "mine");
}

TEST_F(Results, AFileIsNoFolder) {
  put("results", "");
  expect_error<InputError>([] { choose_result_folder("coil.yaml", {}, false); }, "results is not a folder");
  expect_error<InputError>([] { choose_result_folder("coil.yaml", "results", true); }, "results is not a folder");
  expect_error<InputError>([] { choose_result_folder("coil.yaml", "results/a/b/", true); }, "results is not a folder");
  expect_error<InputError>([] { choose_result_folder("coil.yaml", "", true); }, "empty");
  expect_error<InputError>([] { prepare_result_folder("results/a"); }, "cannot hold the results");
}

TEST_F(Results, AReadOnlyFolderIsRefused) {
  if (geteuid() == 0) GTEST_SKIP() << "root can write to any folder";
  fs::create_directory("locked");
  fs::permissions("locked", fs::perms::owner_read | fs::perms::owner_exec);
  expect_error<InputError>([] { choose_result_folder("coil.yaml", "locked/out", true); }, "locked cannot be written");
}

}  // namespace
}  // namespace volute
