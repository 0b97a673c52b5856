#include <string>

#include <gtest/gtest.h>

#include "io/files/errors.hpp"
#include "io/text/decode.hpp"
#include "io/text/labview.hpp"
#include "io/text/table.hpp"

namespace volute::text {
namespace {

using namespace std::string_literals;

Table parse(const std::string& bytes, const Selection& selection = {}) {
  return parse_table(decode(bytes, "ramp.csv").text, "ramp.csv", {{{{"time", "t"}, "s"}, {{"current", "i"}, "A"}}},
                     selection);
}

std::string error_of(const std::string& bytes, const Selection& selection = {}) {
  try {
    parse(bytes, selection);
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

TEST(Decode, GivesUtf8WithPlainLineEnds) {
  for (const auto& bytes : {"a \u00b5\n"s, "\ufeffa \u00b5\r\n"s, "a \xb5\r"s, "\xff\xfe\x61\0 \0\xb5\0\n\0"s,
                            "\xfe\xff\0a\0 \0\xb5\0\n"s, "a\0 \0\xb5\0\n\0"s}) {
    EXPECT_EQ(decode(bytes, "f").text, "a \u00b5\n");
  }
  EXPECT_TRUE(decode("\xb5", "f").guessed_code_page);
  EXPECT_FALSE(decode("\u00b5", "f").guessed_code_page);
}

TEST(Decode, RefusesBinaryAndCutShortText) {
  EXPECT_THROW(decode("PK\x03\x04\0\0"s, "f"), InputError);
  EXPECT_THROW(decode("\xff\xfe\x61\0b"s, "f"), InputError);
}

TEST(Table, ReadsTheSameRowsHoweverSaved) {
  const std::vector<std::array<double, 2>> rows{{0, 0}, {1.5, 85}};
  for (const char* csv : {
           "0,0\n1.5,85",
           "time_s,current_A\r\n0,0\r\n1.5,85\r\n",
           "0;0\n1,5;85\n",
           "0,0\t0\n1,5\t85\n",
           "Run 3 of 5\n  0   0\n  1.5 85\n",
           "t (ms)  I (kA)\n0 0\n1500 0.085\n",
           "\"Time, s\",\"Current, A\"\n\"0\",\"0\"\n\"1,5\",\"85\"\n",
           "Ramp of 3 May, coil 2\n\nTime (ms),Current [kA]\n0,0\n,\n# hold\n1500,0.085 # top\n\n",
           "sep=;\nZeit/ms;Strom/kA\n0;0\n1500;0,085\n",
           "# t_ms, I_mA\n0,0\n1500,85000\n",
           "time,current\nms,kA\n0,0\n1500,0.085\n",
           "\"Time\n(ms)\",\"Current\n(A)\"\n0,0\n1500,85\n",
           "time \uff08ms\uff09,current \uff3bkA\uff3d\n0,0\n1500,0.085\n",
           "time (ms),current (kA)\nmeasured,set\n0,0\n1500,0.085\n",
           "TIME (MIN),CURRENT (KA)\n0,0\n0.025,0.085\n",
           "CURRENT_A,TIME_S\n0,0\n85,1.5\n",
           "n,t,voltage,I,note\n1,0,0.1,0\n2,1.5,0.2,85,\"top, flat\"\n",
           ",0,0,\n,1.5,85,\n",
           "0 s,0 A\n1500 ms,85 A\n",
           "Milliseconds,Kiloamps\n0,0\n1500,0.085\n",
           "ms since start,Supply current in mA\n0,0\n1500,85000\n",
           "Time (msec),Current (Amps)\n0,0\n1500,85\n",
           "TIME_MS,CURRENT_V2\n0,0\n1500,85\n",
           "2025-03-04,14:03:07,12\nt,I\n0,0\n1.5,85\n",
           "Time of day,I\n0,0\n1.5,85\n",
           "Time (ms),Voltage (V),Current (kA)\nms,V,-\n0,1,0\n1500,1,0.085\n",
           "Time (ms),Supply\nmeasured,set\n0,0\n1500,85\n",
           "| t (ms) | I |\n|---|---|\n| 0 | 0 |\n| 1500 | 85 |\n",
           "time,current\n,kA\n0,0\n1.5,0.085\n",
           "Samples,2,2\nRate,0.67,0.67\n\nt,U (V),I\n0,1,0\n1.5,1,85\n",
           "t,I\n0,0\nt,I\n1.5,85\nTotal,85\n",
           "```csv\nt,I\n0,0\n1.5,85\n```\n",
           "t,I\n0,0\n1.5,85\n3",
           "t (ms),I (mA)\n0,0.0\n\"1,500\",\"85,000\"\n",
           "t (ms);I (mA)\n0;0\n1.500;85.000,0\n",
           "t (us);I (mA)\n0;0\n1.500.000;85.000\n",
           "t (ms);I (mA)\n0;0\n1 500;85\u202f000,0\n",
           "t (ms),I (mA)\n0,0\n1'500,85'000\n",
           "t (ms)\tI\tU\n0\t0\t0.25\n1,500\t85\t0.5\n",
       }) {
    ASSERT_EQ(error_of(csv), "no error") << csv;
    EXPECT_EQ(parse(csv).rows, rows) << csv;
  }
}

TEST(Table, NamesTheLineAndCauseOfAFault) {
  const std::pair<const char*, const char*> cases[] = {
      {"", "ramp.csv: found no row of numbers"},
      {"t,I\n0,0\n\n1,NaN\n", "ramp.csv:4: found \"NaN\" for the current"},
      {"t,I\n0,oops\n1,2\n", "ramp.csv:2: found \"oops\" for the current"},
      {"t,I\n0,\n1,2\n", "ramp.csv:2: found nothing for the current"},
      {"0,0\n1,5,85\n", "ramp.csv:2: found 3 cells"},
      {"t,I\n0,0,0,0\n", "decimal commas"},
      {"0,0\n#REF!,85\n", "ramp.csv:2: found \"#REF!\" for the time"},
      {"0,0,0\n", "ramp.csv:1: found 3 columns"},
      {"t,I_set (A),I_read (A)\n0,0,0\n", "cannot tell which"},
      {"t (kg),I\n0,0\n", "ramp.csv:1: found \"kg\""},
      {"t,CH1 (V),CH2 (V)\n0,0,0\n", "volts needs a scale"},
      {"TIME (S),CURRENT (MA)\n0,0\n", "capitals may hide mA"},
      {"t,I\n0,0\n1,1\npaused\n2,2\n", "ramp.csv:4: found \"paused\" between the rows"},
      {"t,I\n0,0\n\"#N/A\",1\n2,2\n", "ramp.csv:3: found \"#N/A\""},
      {"t,I\n14:03:07,NaN\n14:03:08,1\n", "ramp.csv:2: found \"NaN\""},
      {"t,I\n14:03:07,0\n14:61:08,1\n", "ramp.csv:3: found \"14:61:08\" for the time"},
      {"t,I\n14:03,0\n14:04,1\n", "time_unit: min"},
      {"time,field\n0,0\n", "does not seem to hold the current"},
      {"0\t0\n1,500\t85\n", "ramp.csv:2: the ',' in \"1,500\" may be a decimal mark or a thousands separator"},
      {"0;0\n1.5;85,5\n", "one decimal mark"},
  };
  for (const auto& [csv, message] : cases) EXPECT_PRED_FORMAT2(testing::IsSubstring, message, error_of(csv));
}

using Rows = std::vector<std::array<double, 2>>;

TEST(Table, NeighboursOrTheDeckSettleAThousandsSeparator) {
  EXPECT_EQ(parse("980,1\n\"1,020\",2\n").rows, (Rows{{980, 1}, {1020, 2}}));
  EXPECT_EQ(parse("1.020;2\n980;1\n").rows, (Rows{{1020, 2}, {980, 1}}));
  EXPECT_EQ(parse("980\t1\n1.020\t2\n").rows, (Rows{{980, 1}, {1020, 2}}));
  EXPECT_EQ(parse("0,800\n1,1.253\n").rows, (Rows{{0, 800}, {1, 1.253}}));
  Selection selection;
  selection.decimal = "point";
  EXPECT_EQ(parse("0\t0\n1,500\t85\n", selection).rows[1][0], 1500);
  selection.decimal = "comma";
  EXPECT_EQ(parse("0\t0\n1,500\t85\n", selection).rows[1][0], 1.5);
}

TEST(Table, CountsStampsOfAnyStyleFromTheFirst) {
  for (const char* csv : {
           "Time,Current\n14:03:07,0\n14:04:37.5,85\n",
           "23:59:00,0\n0:00:30.500,85\n",
           "Zeit;Strom\n14:03:07,0;0\n14:04:37,5;85\n",
           "Current,When\n0,2025-03-04 14:03:07\n85,2025-03-04 14:04:37.5\n",
           "2025-03-30T01:59:00+01:00,0\n2025-03-30T03:00:30.5+02:00,85\n",
           "2024-12-31T23:59:00Z,0\n2025-01-01T00:00:30.5Z,85\n",
           "3/4/2025 11:59:00 PM,0\n3/5/2025 12:00:30.5 AM,85\n",
           "04/03/2025 23:59,0\n05/03/2025 00:00:30.5,85\n",
           "3/31/25 23:59:00,0\n4/1/25 00:00:30.5,85\n",
           "28.02.2025 23:59:00;0\n01.03.2025 00:00:30,5;85\n",
           "04-Mar-2025 11:59:00 am,0\n04-Mar-2025 12:00:30.5 pm,85\n",
           "\"Tue, Mar 4, 2025 14:03:07\",0\n\"Tue, Mar 4, 2025 14:04:37.5\",85\n",
           "Date,Time,U (V),I (A)\n2025/03/04,23:59:00,1,0\n2025/03/05,00:00:30.5,1,85\n",
           "time current\n2025-03-04 14:03:07 0\n2025-03-04 14:04:37.5 85\n",
           "14:03:07:000,0\n14:04:37:500,85\n",
           "Tue Mar  4 14:03:07 2025,0\nTue Mar  4 14:04:37.5 2025,85\n",
           "[2:03:07 p.m.],0\n[2:04:37.5 p.m.],85\n",
           "2025-10-26 02:59:00 CEST,0\n2025-10-26 02:00:30.5 CET,85\n",
           "20250304_140307,0\n20250304_140437.5,85\n",
           "20250304140307,0\n20250304140437.5,85\n",
           "00:00.0,0\n01:30.5,85\n",
           "time,current\n1741096987.1,0\n1741097077.6,85\n",
           "1741096987100,0\n1741097077600,85\n",
           "time_ms,I\n1741096987100,0\n1741097077600,85\n",
           "1741096987100000000,0\n1741097077600000000,85\n",
           "3823941787,0\n3823941877.5,85\n",
       }) {
    ASSERT_EQ(error_of(csv), "no error") << csv;
    EXPECT_EQ(parse(csv).rows, (Rows{{0, 0}, {90.5, 85}})) << csv;
  }
  EXPECT_EQ(parse("2025-03-04 14:03:07,0\n").origin.value_or(Origin{}).seconds, 1741096987);
}

TEST(Table, NeverTakesVoltsForAmperes) {
  for (const char* header :
       {"Source,CH1\nSecond,Volt", "Time (s),CH1 (V)", "t,Voltage", "time_s,shunt_mV", "t,U", "Time,Current\ns,V",
        "time,current_V", "# t, V", "Time,Shunt millivolts", "x-axis,1\nsecond,Volt", "Vertical Units,V\nTIME,CH1",
        "TIME,SHUNT VOLTS", "# units: s, V"}) {
    const std::string error = error_of(header + "\n0,0\n1,4\n"s);
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "holds volts", error) << header;
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "scale: 100 A/V", error) << header;
  }
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "volts", error_of("0 s,0 V\n"));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "volts", parse("TIME,CH1\n0,0\n").warnings.at(0));
}

TEST(Table, ReadsLabViewsChannelsWithOrWithoutTheirTimes) {
  const auto lvm = [](const std::string& columns, const std::string& rest) {
    return labview_as_table("LabVIEW Measurement\t\nSeparator\tTab\nDecimal_Separator\t,\nX_Columns\t" + columns +
                            "\n***End_of_Header***\t\n\t\nChannels\t2\t\nSamples\t2\t2\n" + rest);
  };
  const std::string header =
      "Y_Unit_Label\tVolts\tAmps\nX0\t0,0\t0,0\nDelta_X\t1,5\t1,5\n***End_of_Header***\n"
      "X_Value\tUntitled\tUntitled 1\tComment\n";
  const std::string in_segments = header + "0\t0,1\t0\n\nChannels\t2\nSamples\t1\t1\n" + header + "1,5\t0,2\t85\n";
  for (const std::string& text :
       {lvm("One", header + "0,0\t0,1\t0,0\tstart\n1,5\t0,2\t85,0\n"), lvm("No", header + "\t0,1\t0\n\t0,2\t85\n"),
        lvm("One", in_segments),
        lvm("Multi", "Y_Unit_Label\tVolts\t\tAmps\nX_Value\tU\tX_Value\tSupply\n0\t1\t0\t0\n1,5\t1\t1,5\t85\n")}) {
    ASSERT_EQ(error_of(text), "no error") << text;
    EXPECT_EQ(parse(text).rows, (Rows{{0, 0}, {1.5, 85}})) << text;
  }
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "ramp.csv:15:", error_of(lvm("One", header + "0\t0\t0\n1\t0\tNaN\n")));
}

TEST(Table, RefusesWhatIsBeyondALimit) {
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "limit", error_of(std::string(max_table_rows + 1, '\n')));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "limit", error_of(std::string(max_record_bytes + 1, 'x')));
}

}  // namespace
}  // namespace volute::text
