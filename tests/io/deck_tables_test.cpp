#include <cmath>

#include "io/deck/limits.hpp"
#include "tests/io/deck_fixture.hpp"

namespace volute::deck {
namespace {

TEST_F(DeckTest, JoinsMeasuredFilesAndRowsAndRepeatsThem) {
  write("20 K.csv", "T,B,angle,Ic (A),n\n20,1,0,1000,25\n20,2,0,--,--\n20,3,0,--,--\n");
  write("40 K.csv", "T;B;angle;Ic (A/cm)\r\n40;1,5;0;1250\r\n");
  const Deck deck = read({"tape.superconductor={law: Table, table: [20 K.csv, 40 K.csv, [77, 0 T, 0 deg, 300 A/cm]]}"});
  const std::vector<std::array<double, 5>> rows{{20, 1, 0, 2.5e5, 25}, {40, 1.5, 0, 1.25e5, 0}, {77, 0, 0, 3e4, 0}};
  EXPECT_EQ(deck.tape.superconductor.table, rows);
  ASSERT_EQ(deck.warnings.size(), 1U);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "20 K.csv:3: left out this row and 1 more", deck.warnings[0]);
  std::filesystem::remove(folder / "20 K.csv");
  yaml = deck.resolved_yaml;
  EXPECT_EQ(read().tape.superconductor.table, rows);
}

TEST_F(DeckTest, EachFaultOfAMeasuredTableIsOneError) {
  edit("critical_current: 230 A", "law: table, table: ic.csv");
  write("ic.csv", "T,B,angle,Ic\n20,1,0,1000\n");
  const std::pair<const char*, const char*> cases[] = {
      {"null", "table: is missing"},
      {"[]", "found an empty list"},
      {"absent.csv", "there is no file absent.csv"},
      {"[20, 1, 0, 9e4]", "in a list of rows"},
      {"[[20, 1, 0]]", "a row [temperature, field"},
      {"[[20, 1, 90, 9e4]]", "such as 90 degrees"},
      {"[[20, 1, 0, 90 A]]", "a unit of another kind"},
      {"[[20, 1, 0, 0]]", "no critical current above 0"},
      {"[[91, 1, 0, 9e4]]", "more than the table's 91 K"},
  };
  for (const auto& [table, message] : cases)
    expect_one_error(message, {std::string("tape.superconductor.table=") + table});
  expect_one_error("tape.width", {"tape.width=-4 mm"});
  expect_one_error("only for use with law: table", {"tape.superconductor={critical_current: 1, table: ic.csv}"});
  write("bad.csv", "T,B,angle,Ic\n20,1,0,-1\n");
  EXPECT_EQ(errors({"tape.superconductor.table=[bad.csv, ic.csv, absent.csv]"}).size(), 2U);
}

TEST_F(DeckTest, RefusesTooManyMeasurementsInOneFileOrInAll) {
  edit("critical_current: 230 A", "law: table, table: ic.csv");
  write("ic.csv", std::string(max_measurements + 1, '\r'));
  expect_one_error("more than the limit of 200000 lines");
  std::string csv = "T,B,angle (rad),Ic\n";
  for (std::size_t i = 0; i <= max_measurements / 2; ++i) csv += "9,1,0,9\n";
  write("ic.csv", csv);
  expect_one_error("more than the limit of 200000 measurements", {"tape.superconductor.table=[ic.csv, ic.csv]"});
}

TEST_F(DeckTest, ReadsEachTableOfTwoColumnsByItsOwnHeadings) {
  struct Case {
    Overrides overrides;
    const Curve& (*curve)(const Deck&);
    Curve rows;
    std::vector<const char*> files;
  };
  const Case cases[] = {
      {{"magnet.along_tape.0.critical_current=table.csv"},
       [](const Deck& deck) -> const Curve& { return deck.magnet.along_tape[0].critical_current; },
       {{0, 230}, {20, 180.5}},
       {"0,230\n20,180.5\n", "Reel 7\nPosition (cm);Ic (A);n\n0;230;30\n2000;180,5;28\n",
        "Ic_kA\tlength_mm\n0.23\t0\n0.1805\t20000\n"}},
      {{"magnet.along_tape.0.contact_resistance=table.csv"},
       [](const Deck& deck) -> const Curve& { return deck.magnet.along_tape[0].contact_resistance; },
       {{0, 7e-9}, {20, 1e-9}},
       {"x (m),Rc (µΩ·cm²)\n0,70\n20,10\n", "position_m,rc_uOhm_cm2\n0,70\n20,10\n", "Rc / μΩ cm2;x\n70;0\n10;20\n",
        "turn,x,Contact resistance\n0,0,7E-9\n50,20,1E-9\n"}},
      {{"cooling.faces=cryocooler", "cooling.cryocooler.load_map=table.csv"},
       [](const Deck& deck) -> const Curve& { return deck.cooling.cryocooler->load_map; },  // NOLINT(*-optional-access)
       {{3, 0}, {4.2, 1.5}},
       {"Load (mW),Temperature (K)\n0,3\n1500,4.2\n", "Capacity;Temp;Run\n0;3;1\n1,5;4,2;1\n"}},
      {{"magnet.contact.temperature_factor=table.csv"},
       [](const Deck& deck) -> const Curve& { return deck.magnet.contact.temperature_factor; },
       {{4, 0.5}, {77, 1}},
       {"T (K),Factor (-)\n4,0.5\n77,1\n", "Rc (%),T\n50,4\n100,77\n", "T,ratio\nmK,-\n4000,0.5\n77000,1\n",
        "sample,factor,T\n1,0.5,4\n1,1,77\n"}},
  };
  const std::string original = yaml;
  for (const auto& [overrides, curve, rows, files] : cases) {
    for (const char* csv : files) {
      yaml = original;
      write("table.csv", csv);
      ASSERT_EQ(errors(overrides), std::vector<std::string>()) << csv;
      yaml = read(overrides).resolved_yaml;
      EXPECT_EQ(curve(read()), rows) << csv;
    }
  }
}

TEST_F(DeckTest, EachFaultOfAProfileIsOneError) {
  const std::pair<const char*, const char*> cases[] = {
      {"x,Ic\n0,230\n5,-1\n", "ic.csv:3: found -1"},
      {"x,Ic\n0,230\n5,230\n4,230\n", "ic.csv:4: found 4 m after 5 m"},
      {"x,Ic\n0,NaN\n5,230\n", "ic.csv:2: found \"NaN\""},
      {"x (m),Ic (A/cm)\n0,230\n", "a current per width"},
      {"x_m,Ic_A_per_cm\n0,230\n", "a current per width"},
  };
  for (const auto& [csv, message] : cases) {
    write("ic.csv", csv);
    expect_one_error(message, {"magnet.along_tape.0.critical_current=ic.csv"});
  }
  expect_one_error("varies nothing", {"magnet.along_tape.0.start=1"});
  expect_one_error("1 again", {"magnet.along_tape=[&a {critical_current: [[0, 1]]}, *a]"});
  expect_one_error("is insulated",
                   {"magnet.contact.resistance=insulated", "magnet.along_tape.0.contact_resistance=[[0, 1e-9]]"});
  expect_one_error("above 0", {"magnet.contact.temperature_factor=[[4, 0]]"});
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "the rows span 0 to 5 m",
                      read({"magnet.along_tape.0.critical_current=[[0, 230], [5, 200]]"}).warnings.at(0));
}

}  // namespace
}  // namespace volute::deck
