#include <string>

#include <gtest/gtest.h>

#include "io/input_error.hpp"
#include "io/text/decode.hpp"
#include "io/text/table.hpp"

namespace volute::text {
namespace {

using namespace std::string_literals;

Table parse(const std::string& bytes) {
  return parse_table(decode(bytes, "ramp.csv").text, "ramp.csv", {{{{"time", "t"}, "s"}, {{"current", "i"}, "A"}}});
}

std::string error_of(const std::string& bytes) {
  try {
    parse(bytes);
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
      {"TIME_MS,I\n0,0\n", "found \"MS\""},
      {"TIME (S),CURRENT (MA)\n0,0\n", "capitals may hide mA"},
      {"0\t0\n1,500\t85\n", "ramp.csv:2: the ',' in \"1,500\" may be a decimal mark or a thousands separator"},
      {"0;0\n1.500;85,5\n", "one decimal mark"},
  };
  for (const auto& [csv, message] : cases) EXPECT_PRED_FORMAT2(testing::IsSubstring, message, error_of(csv));
}

TEST(Table, RefusesWhatIsBeyondALimit) {
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "limit", error_of(std::string(max_table_rows + 1, '\n')));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "limit", error_of(std::string(max_record_bytes + 1, 'x')));
}

}  // namespace
}  // namespace volute::text
