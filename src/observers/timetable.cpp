#include "src/observers/timetable.hpp"

#include <fmt/format.h>

namespace volute {

Timetable::Timetable(const deck::Deck& deck) {
  const auto place = [](const auto& stretch) {
    return fmt::format("pancake {}, turns {:g} to {:g}", stretch.pancake, stretch.from, stretch.to);
  };
  for (const deck::Heater& heater : deck.heaters) {
    if (deck.physics == deck::Physics::magnetic) break;
    planned_.push_back(
        {heater.start, "heater_on", fmt::format("a heater of {:g} W came on in {}", heater.power, place(heater))});
    if (heater.end) planned_.push_back({*heater.end, "heater_off", "the heater went off in " + place(heater)});
  }
  for (const deck::Defect& defect : deck.magnet.defects) {
    if (defect.start > 0) planned_.push_back({defect.start, "defect_started", "a defect appeared in " + place(defect)});
  }
}

// Each is told after the step that starts at it, so that a run that is resumed there may still change it.
void Timetable::observe(const State& before, const State& after, Record& record) {
  for (const Event& event : planned_) {
    if (after.time > before.time && same_time(event.time, before.time))
      record.summary.events.push_back({event.time, event.kind, event.description, before.current});
  }
}

}  // namespace volute
