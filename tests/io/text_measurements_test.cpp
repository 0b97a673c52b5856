#include <cmath>
#include <string>

#include <gtest/gtest.h>

#include "io/files/errors.hpp"
#include "io/text/measurements.hpp"

namespace volute::text {
namespace {

MeasuredTable parse(const std::string& csv) { return parse_measurements(csv, "ic.csv", 4e-3); }

std::string error_of(const std::string& csv) {
  try {
    parse(csv);
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

void expect_rows(const std::string& csv, double n) {
  SCOPED_TRACE(csv);
  ASSERT_EQ(error_of(csv), "no error");
  const std::vector<Measurement> expected{{20, 1.5, 0, 2.5e5, n}, {40, 3, M_PI / 2, 1.25e5, n}}, rows = parse(csv).rows;
  ASSERT_EQ(rows.size(), expected.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t c = 0; c < rows[i].size(); ++c) EXPECT_NEAR(rows[i][c], expected[i][c], 1e-13 * expected[i][c]);
  }
}

constexpr const char* workbook =
    "Temperature (K),Field (T),Angle (°),Ic/w (A/cm),Ic (A),n,V0 (µV),V1 (µV/A),Hall field (T),Hall angle (°)";

TEST(Measurements, ReadsThePublishedLayouts) {
  expect_rows(
      "source_row,nominal_temperature_k,nominal_field_t,nominal_angle_deg,temperature_k,applied_field_t,"
      "angle_from_normal_deg,ic_a_per_m,bridge_ic_a,n_value\n"
      "7,20.0,1.5,0.0,20.1,1.49,-0.8,250000.0,250.0,25\n8,40.0,3.0,90.0,39.9,3.01,88.1,125000.0,125.0,25\n",
      25);
  expect_rows(std::string(workbook) + "\n20,1.5,0,2500,250,25,--,--,1.4,-1\n40,3,90,1250,125,25,0.1,0.2,--,--\n", 25);
  expect_rows(
      "Temperature (K),Applied field (T),Applied field angle (°),Critical current per cm width (A/cm)\n"
      "20,1.5,0,2500\n40,3,90,1250\n",
      0);
}

TEST(Measurements, ASetValueCountsFirstUnlessItIsMissing) {
  expect_rows(std::string(workbook) +
                  ",Set temperature (K),Set field (T),Set angle (°)\n"
                  "20.2,1.49,-1,2500,250,--,0,0,1.4,-1,20,1.5,0\n40,3,90,1250,125,--,0,0,2.9,88,--,--,--\n",
              0);
}

TEST(Measurements, ReadsTheSameRowsHoweverSaved) {
  for (const char* csv : {
           "Tape 7\n\nT (K);B (mT);θ (deg);Ic (A)\n20;1500;0;1000\n;;;\n# warm\n40;3000,0;90;500\n",
           "Ic\tAngle\tField\tTemp\nkA/m\tdeg\tT\tK\n250\t0\t1,5\t20\n125\t90\t3\t40\n",
           "T B theta Ic n\n20 1.5 0 1000 --\n40 3 90 500 --\n",
           "\"T_K\",\"B_T\",\"ANGLE_DEG\",\"IC_A_PER_CM\"\n\"20\",\"1.5\",\"0\",\"2.5E3\"\n40,3,90,1250\n",
           "TEMPERATURE (K),FIELD (T),ANGLE (DEG),IC/W (A/CM),IC (A)\n20,1.5,0,2500,7\n40,3,90,1250,7\n",
           "T,B,angle,Ic MA/m\n20,1.5,0,0.25\n40,3,90,0.125\n",
           "t_k,b_mt,angle_rad,ic_ka_per_m\n20,1500,0,250\n40,3000,1.5707963267948966,125\n",
           "T/mK,B/kG,angle,Ic kA/m\n20000,15,0,250\n40000,30,90,125\n",
           "Temperature °C,Field G,Angle °,Ic/mA\n-253.15,15000,0,1e6\n-233.15,30000,90,5e5\n",
       }) {
    expect_rows(csv, 0);
  }
}

TEST(Measurements, TakesFromATitleWhatHasNoColumn) {
  for (const char* csv :
       {"2G tape at 4.2 K, Tc = 92 K\nB,angle,Ic\n1.5,0,1000\n", "# T=4,2K\nB;angle;Ic\nT;deg;kA\n1,5;0;1\n",
        "Temperature,4.2,K\nRun 3, B = 1500 mT\nangle,Ic\n0,1000\n", "Field at 0°\nT,B,Ic\n4.2,1.5,1000\n"}) {
    ASSERT_EQ(error_of(csv), "no error") << csv;
    EXPECT_EQ(parse(csv).rows, (std::vector<Measurement>{{4.2, 1.5, 0, 2.5e5, 0}})) << csv;
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "the title's", parse(csv).warnings.at(0));
  }
}

TEST(Measurements, ListsTheRowsThatItLeavesOut) {
  const MeasuredTable table = parse("T,B,angle,Ic,n\n20,1,0,--,--\n20,2,0,90,\n20,,0,80,20\n");
  EXPECT_EQ(table.rows.size(), 1U);
  EXPECT_EQ(table.gaps, (std::vector<int>{2, 4}));
}

TEST(Measurements, NamesTheLineAndCauseOfAFault) {
  const std::pair<const char*, const char*> cases[] = {
      {"20,1,0,90\n", "ic.csv:1: found no header"},
      {"T,B,Ic\n20,1,90\n", "ic.csv:1: the header has no column of angle"},
      {"Tc = 92 K\nB,angle,Ic\n1,0,90\n", "temperature: 65 K"},
      {"At 20 K and 30 K\nB,angle,Ic\n1,0,90\n", "no column of temperature"},
      {"T,B,angle,Ic,Ic again\n20,1,0,90,91\n", R"("Ic" and "Ic again" are both)"},
      {"T,B (A),angle,Ic\n20,1,0,90\n", "ic.csv:1: found \"A\" in the heading"},
      {"T,B,angle,Ic/w\n20,1,0,90\n", "\"Ic/w\" has no unit"},
      {"T,B,angle,Ic\n20,1,0,NaN\n", "ic.csv:2: found \"NaN\" for the critical current"},
      {"T,B,angle,Ic\n20,1,0,-90\n", "ic.csv:2: found a negative"},
      {"T,B,angle,Ic\n20,1,0,1e308\n", "at most 1e8 A/m"},
      {"T,B,angle,Ic\n20,1500,0,90\n", "found 1500 T"},
      {"T,B,angle,Ic\n-196,1,0,90\n", "found -196 K"},
      {"T,B,angle (rad),Ic\n20,1,90,90\n", "at most a turn"},
      {"T,B,angle,Ic,n\n20,1,0,90,-3\n", "found n = -3"},
      {"T,B,angle,Ic\n20,1,0,--\n", "no row has all"},
      {"T,B,angle,Ic\n20,1,5,0,90\n", "found 5 cells"},
  };
  for (const auto& [csv, message] : cases) EXPECT_PRED_FORMAT2(testing::IsSubstring, message, error_of(csv));
}

}  // namespace
}  // namespace volute::text
