#include "src/observers/events.hpp"

#include <fmt/format.h>

namespace volute {
namespace {

constexpr double quenched_below = 0.5, recovered_from = 0.75;  // Ic over the largest current so far

auto weakest_of(const Readings& readings) {
  return std::min_element(readings.pancakes.begin(), readings.pancakes.end(),
                          [](const WindingReading& a, const WindingReading& b) {
                            return a.critical_current.value < b.critical_current.value;
                          });
}

/// The pancakes, from 0, of each tape.
std::map<std::string, std::vector<int>> pancakes_by_tape(const deck::Deck& deck) {
  std::map<std::string, std::vector<int>> pancakes;
  for (std::size_t p = 0; p < deck.pancakes.size(); ++p) pancakes[deck.pancakes[p].tape].push_back(static_cast<int>(p));
  for (const auto& [name, block] : deck.mesh.blocks) {
    if (block.kind == deck::BlockKind::winding) pancakes[block.tape].push_back(block.pancake - 1);
  }
  return pancakes;
}

}  // namespace

QuenchWatcher::QuenchWatcher(const std::vector<Event>& events) {
  for (const Event& event : events) {
    if (event.kind == "pancake_quenched") quenched_pancakes_.insert(event.pancake);
  }
}

bool QuenchWatcher::begins_or_ends(const State& state) const {
  if (state.readings.pancakes.empty()) return false;
  const double least = weakest_of(state.readings)->critical_current.value,
               current = std::max(peak_current_, std::abs(state.drive.current));
  return quenched_ ? least >= recovered_from * current : least < quenched_below * current;
}

std::vector<int> QuenchWatcher::newly_quenched(const State& state) const {
  const double current = std::max(peak_current_, std::abs(state.drive.current));
  std::vector<int> pancakes;
  for (int p = 1; p <= static_cast<int>(state.readings.pancakes.size()); ++p) {
    if (state.readings.pancakes[p - 1].critical_current.value < quenched_below * current &&
        quenched_pancakes_.count(p) == 0)
      pancakes.push_back(p);
  }
  return pancakes;
}

bool QuenchWatcher::sees_change(const State& state) const {
  return begins_or_ends(state) || !newly_quenched(state).empty();
}

bool QuenchWatcher::accept(const State& state, std::vector<Event>& events) {
  if (begins_or_ends(state)) {
    quenched_ = !quenched_;
    const auto weakest = weakest_of(state.readings);
    events.push_back({state.time, quenched_ ? "quench_began" : "quench_ended",
                      quenched_
                          ? fmt::format("a quench began in pancake {} at turn {:.1f}",
                                        weakest - state.readings.pancakes.begin() + 1, weakest->critical_current.turn)
                          : "the winding had recovered",
                      state.drive.current});
  }
  for (const int p : newly_quenched(state)) {
    quenched_pancakes_.insert(p);
    events.push_back(
        {state.time, "pancake_quenched",
         fmt::format("pancake {} quenched at turn {:.1f}", p, state.readings.pancakes[p - 1].critical_current.turn),
         state.drive.current, p});
  }
  peak_current_ = std::max(peak_current_, std::abs(state.drive.current));
  return false;
}

bool MaterialWatcher::accept(const State& state, std::vector<Event>& events) {
  const Readings& readings = state.readings;
  for (const MaterialUse& material : materials_) {
    double coldest = start_, warmest = start_;
    const auto include = [&](double temperature) {
      coldest = std::min(coldest, temperature);
      warmest = std::max(warmest, temperature);
    };
    for (const int part : material.parts) {
      include(start_ + readings.parts[part].least);
      include(start_ + readings.parts[part].most);
    }
    for (const int pancake : material.pancakes) include(start_ + std::max(0.0, readings.pancakes[pancake].rise.value));
    if (material.in_cold_mass) include(readings.cold_mass);
    const auto tell = [&](const char* passed, double bound) {
      const std::string words =
          fmt::format("{} was {} than {:g} K, where its data end; {}", material.name, passed, bound,
                      material.is_own ? "its values are held" : "its properties are extrapolated");
      if (std::none_of(events.begin(), events.end(), [&](const Event& told) { return told.description == words; }))
        events.push_back({state.time, "material_left", words, state.drive.current});
    };
    // A run that stops at a bound goes just past it, and the built-in laws go on smoothly as powers of T below theirs.
    if (warmest > 1.01 * material.warmest) tell("warmer", material.warmest);
    if (coldest < (material.is_own ? 0.99 : 0.8) * material.coldest) tell("colder", material.coldest);
  }
  return false;
}

TableWatcher::TableWatcher(const deck::Deck& deck, const MagnetLaws& laws) {
  for (const auto& [name, pancakes] : pancakes_by_tape(deck)) {
    const std::string key = deck::tape_key(name) + ".superconductor.table";
    const auto shape = laws.shape_of_tape.find(name);
    if (shape == laws.shape_of_tape.end() || laws.shapes[shape->second].law != CriticalCurrent::Law::table) continue;
    const MeasuredTape::Extent extent = laws.shapes[shape->second].table.extent;
    const double start = deck.cooling.temperature;
    const auto add = [&, &on = pancakes](const char* passed, double bound, const char* unit, const char* instead,
                                         auto is_passed) {
      bounds_.push_back(
          {on, is_passed, fmt::format("the tape {} {:.4g} {}, where {} ends; {}", passed, bound, unit, key, instead)});
    };
    // Measured values scatter about the set ones, and a sample's own field hides what is below 50 mT.
    add("was colder than", extent.coldest, "K", "its values are held",
        [=](const WindingReading& r) { return start + r.least_rise < extent.coldest - 0.2; });
    add("was warmer than", extent.warmest, "K", "Ic falls linearly to critical_temperature",
        [=](const WindingReading& r) { return start + r.rise.value > extent.warmest + 0.2; });
    add("was in less than", extent.weakest, "T", "its values are held",
        [=](const WindingReading& r) { return r.least_field < extent.weakest - 0.051; });
    add("was in more than", extent.strongest, "T", "Ic goes on as a power law",
        [=](const WindingReading& r) { return r.most_field > 1.01 * extent.strongest; });
    if (extent.widest_gap > pi / 4 + 0.02)
      warnings.push_back(fmt::format("{} has a gap of {:.0f} degrees in its angles, over which Ic is interpolated", key,
                                     extent.widest_gap * 180 / pi));
  }
  left_.resize(bounds_.size());
}

bool TableWatcher::is_newly_passed(std::size_t bound, const State& state) const {
  const std::vector<int>& pancakes = bounds_[bound].pancakes;
  return left_[bound] == 0 && std::any_of(pancakes.begin(), pancakes.end(),
                                          [&](int p) { return bounds_[bound].is_passed(state.readings.pancakes[p]); });
}

bool TableWatcher::sees_change(const State& state) const {
  for (std::size_t bound = 0; bound < bounds_.size(); ++bound) {
    if (is_newly_passed(bound, state)) return true;
  }
  return false;
}

bool TableWatcher::accept(const State& state, std::vector<Event>& events) {
  for (std::size_t bound = 0; bound < bounds_.size(); ++bound) {
    if (!is_newly_passed(bound, state)) continue;
    left_[bound] = 1;
    events.push_back({state.time, "table_left", bounds_[bound].words, state.drive.current});
  }
  return false;
}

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
bool Timetable::accept(const State& state, std::vector<Event>& events) {
  for (const Event& event : planned_) {
    if (state.time > now_ && same_time(event.time, now_))
      events.push_back({event.time, event.kind, event.description, current_});
  }
  now_ = state.time;
  current_ = state.drive.current;
  return false;
}

}  // namespace volute
