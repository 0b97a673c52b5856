#include <string>

#include <gtest/gtest.h>

#include "io/text/units.hpp"

namespace volute::text {
namespace {

std::string reason(const char* text, const char* unit) {
  try {
    return "accepted as " + std::to_string(parse_quantity(text, unit));
  } catch (const BadValue& fault) {
    return fault.what();
  }
}

TEST(Units, EverySpellingGivesTheSameDouble) {
  for (const char* text : {"147 um", "147um", "147 \u00b5m", "147 \u03bcm", "0.147 mm", "147E-6", "+147\u00a0micron"}) {
    EXPECT_EQ(parse_quantity(text, "m"), 147e-6) << text;
  }
  for (const char* text :
       {"70 uOhm cm2", "70 \u00b5\u03a9·cm²", "70 \u03bc\u2126 cm^2", "70 uohm*cm**2", "7 nOhm.m2"}) {
    EXPECT_EQ(parse_quantity(text, "Ohm m2"), 7e-9) << text;
  }
  for (const char* text : {"2 kW/m2/K", "2000 W/(m2 K)", "2000 W m-2 K-1", "0.2 W cm⁻² K⁻¹"}) {
    EXPECT_EQ(parse_quantity(text, "W/m2/K"), 2000.0) << text;
  }
}

TEST(Units, ConvertsEachKind) {
  EXPECT_EQ(parse_quantity("1 uV/cm", "V/m"), 1e-4);
  EXPECT_EQ(parse_quantity("5 min", "s"), 300.0);
  EXPECT_EQ(parse_quantity("\u2212500 mT", "T"), -0.5);
  EXPECT_EQ(parse_quantity("50 %", ""), 0.5);
  EXPECT_NEAR(parse_quantity("-196.15 °C", "K"), 77.0, 1e-12);
}

TEST(Units, ReadsUnitsInWords) {
  for (const char* text : {"293.15 degrees K", "293.15 deg kelvin", "293.15 ° K", "20 degrees C", "20 Degrees Celsius",
                           "20 C", "20 ºC", "68 °F", "68 degrees Fahrenheit"}) {
    EXPECT_NEAR(parse_quantity(text, "K"), 293.15, 1e-10) << text;
  }
  for (const char* text : {"500 G", "0.5 kG", "500 gauss", "500 Oe", "50 milli tesla", "0.05 Tesla"})
    EXPECT_EQ(parse_quantity(text, "T"), 0.05) << text;
  for (const char* text : {"8 turns", "8 Turn", "8 pancakes"}) EXPECT_EQ(parse_quantity(text, ""), 8) << text;
  for (const char* text : {"50 cycles/s", "50 cycles per second", "50 cps"})
    EXPECT_EQ(parse_quantity(text, "Hz"), 50) << text;
  for (const char* text : {"120 secs", "2 mins", "120000 msec"}) EXPECT_EQ(parse_quantity(text, "s"), 120) << text;
  EXPECT_EQ(parse_quantity("70 micro-ohm cm2", "Ohm m2"), 7e-9);
  EXPECT_NEAR(parse_quantity("0.25 turns", "rad"), parse_quantity("90 deg", "rad"), 1e-14);
}

TEST(Units, AnAngleScalesNothingElse) {
  const std::pair<const char*, const char*> cases[] = {{"180 degrees", ""},  {"2 revolutions", ""},
                                                       {"200 A turns", "A"}, {"314 rad/s", "Hz"},
                                                       {"3000 rpm", "Hz"},   {"77 K degrees", "K"}};
  for (const auto& [text, unit] : cases) EXPECT_THROW(parse_quantity(text, unit), BadValue) << text;
}

TEST(Units, ANumbersOwnUnitBeatsThatOfItsColumn) {
  EXPECT_EQ(parse_quantity("250", "s", "ms"), 0.25);
  EXPECT_EQ(parse_quantity("250 s", "s", "ms"), 250.0);
}

TEST(Units, RefusesAnotherKindEvenTheReciprocal) {
  EXPECT_EQ(reason("4 K", "m"), "\"K\" is a unit of another kind");
  EXPECT_EQ(reason("5 Hz", "s"), "\"Hz\" is a unit of another kind");
  EXPECT_EQ(reason("5 S/m", "Ohm m"), "\"S/m\" is a unit of another kind");
  EXPECT_EQ(reason("30 A", ""), "\"A\" is a unit of another kind");
}

TEST(Units, RefusesWhatIsNotOneFiniteNumberInSilence) {
  testing::internal::CaptureStderr();
  for (const char* text : {"", "mm", "nan", ".nan", "inf", "-.inf", "1e999", "1e308 km", "4,5 mm", "1 000 m", "4 mm 2",
                           "4 mm @ 3", "--4", "0x10", "4 mm)", "4 blorp", "4.5.6", "4 ym4 ym4 ym4 ym4 ym4"}) {
    EXPECT_THROW(parse_quantity(text, "m"), BadValue) << text;
  }
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

}  // namespace
}  // namespace volute::text
