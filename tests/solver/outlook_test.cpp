#include "src/adaptation/outlook.hpp"

#include "tests/io/deck_fixture.hpp"

namespace volute {
namespace {

/// The fixture's coil carries 85 A, below its critical current, for 200 s.
class OutlookTest : public deck::DeckTest {
 protected:
  /// At t = 100 s, with a rise of 2 K that gains 100 K/s, a loss of 3 W and 40 J in the field.
  [[nodiscard]] Expected expected(const Overrides& overrides, bool has_opened = false) const {
    History history(2);
    history[0].time = 100, history[0].peak_rise = 2;
    history[1].time = 99.99, history[1].peak_rise = 1;
    history[0].losses.contact = 3, history[0].magnetic_energy = 40, history[0].has_opened = has_opened;
    const deck::Deck deck = read(overrides);
    return Outlook(deck).after(history, 1);
  }
};

TEST_F(OutlookTest, TrustsARateOnlyPartOfTheWayToTheCriticalTemperature) {
  const Expected found = expected({});
  EXPECT_DOUBLE_EQ(found.rise, (92.0 - 77) / 4);
  EXPECT_FALSE(found.is_forced);
  EXPECT_EQ(found.released + found.forced_heat, 0);
}

TEST_F(OutlookTest, FollowsAHeaterToItsEnd) {
  EXPECT_NEAR(expected({"heaters=[{from: 9, to: 10, power: 1, start: 99, end: 100.1}]"}).rise, 12, 1e-6);
  EXPECT_DOUBLE_EQ(expected({"heaters=[{from: 9, to: 10, power: 1, start: 98, end: 99}]"}).rise, (92.0 - 77) / 4);
}

TEST_F(OutlookTest, ExpectsTheFieldsEnergyBeforeADumpAndDuringIt) {
  EXPECT_DOUBLE_EQ(expected({"circuit.open_at=150"}).released, 4);
  EXPECT_DOUBLE_EQ(expected({"circuit.open_at=50"}, true).released, 4);
}

TEST_F(OutlookTest, IsForcedOnlyByAnOvercurrentThatNothingEnds) {
  const std::string over = "source.current=[[0, 0], [100, 900]]";
  const Expected found = expected({over, "time.stop_at_temperature=300"});
  EXPECT_TRUE(found.is_forced);
  EXPECT_DOUBLE_EQ(found.rise, 300 - 77);
  EXPECT_DOUBLE_EQ(found.forced_heat, 3 * 100);
  for (const char* end :
       {"circuit.open_at=150", "circuit.voltage_limit=1", "physics=magnetic", "magnet.contact.resistance=1e-6",
        "magnet.contact.resistance=insulated", "source.current=[[0, 0], [100, 900], [150, 0]]"})
    EXPECT_FALSE(expected({over, end}).is_forced) << end;
}

}  // namespace
}  // namespace volute
