#include "src/observers/data_ranges.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "src/model/material_ranges.hpp"

namespace volute {
namespace {

/// The pancakes, from 0, of each tape.
std::map<std::string, std::vector<int>> pancakes_by_tape(const deck::Deck& deck) {
  std::map<std::string, std::vector<int>> pancakes;
  for (std::size_t p = 0; p < deck.pancakes.size(); ++p) pancakes[deck.pancakes[p].tape].push_back(static_cast<int>(p));
  for (const auto& [name, block] : deck.mesh.blocks) {
    if (block.kind == deck::BlockKind::winding) pancakes[block.tape].push_back(block.pancake - 1);
  }
  return pancakes;
}

/// The coldest and the warmest that a material is now, or was at the start.
RiseRange rises_of(const MaterialUse& material, const Readings& readings, double start) {
  RiseRange range;
  const auto include = [&](double rise) { range = {std::min(range.least, rise), std::max(range.most, rise)}; };
  for (const int part : material.parts) {
    include(readings.parts[part].least);
    include(readings.parts[part].most);
  }
  for (const int pancake : material.pancakes) include(std::max(0.0, readings.pancakes[pancake].rise.value));
  if (material.in_cold_mass) include(readings.cold_mass - start);
  return range;
}

}  // namespace

DataRanges::DataRanges(const deck::Deck& deck, const MagnetLaws& laws, std::vector<std::string>& warnings) {
  add_tables(deck, laws, warnings);
  add_materials(deck);
}

void DataRanges::add_tables(const deck::Deck& deck, const MagnetLaws& laws, std::vector<std::string>& warnings) {
  for (const auto& [name, pancakes] : pancakes_by_tape(deck)) {
    const std::string key = deck::tape_key(name) + ".superconductor.table";
    const auto shape = laws.shape_of_tape.find(name);
    if (shape == laws.shape_of_tape.end() || laws.shapes[shape->second].law != CriticalCurrent::Law::table) continue;
    const MeasuredTape::Extent extent = laws.shapes[shape->second].table.extent;
    const double start = deck.cooling.temperature;
    const auto add = [&, &on = pancakes](const char* passed, double bound, const char* unit, const char* instead,
                                         auto is_passed) {
      const auto anywhere = [=, own = on](const Readings& readings) {
        return std::any_of(own.begin(), own.end(), [&](int p) { return is_passed(readings.pancakes[p]); });
      };
      of_tables_.push_back(
          {anywhere, fmt::format("the tape {} {:.4g} {}, where {} ends; {}", passed, bound, unit, key, instead)});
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
}

// A run that stops at a bound goes just past it, and the built-in laws go on smoothly as powers of T below theirs.
void DataRanges::add_materials(const deck::Deck& deck) {
  const double start = deck.cooling.temperature;
  for (const MaterialUse& material : materials_in(deck)) {
    const auto words = [&](const char* passed, double bound) {
      return fmt::format("{} was {} than {:g} K, where its data end; {}", material.name, passed, bound,
                         material.is_own ? "its values are held" : "its properties are extrapolated");
    };
    const double warmest = 1.01 * material.warmest, coldest = (material.is_own ? 0.99 : 0.8) * material.coldest;
    of_materials_.push_back({[=](const Readings& now) { return start + rises_of(material, now, start).most > warmest; },
                             words("warmer", material.warmest)});
    of_materials_.push_back(
        {[=](const Readings& now) { return start + rises_of(material, now, start).least < coldest; },
         words("colder", material.coldest)});
  }
}

bool DataRanges::Bound::is_newly_passed(const State& state, const Record& record) const {
  const std::vector<Event>& events = record.summary.events;
  return is_passed(state.readings) &&
         std::none_of(events.begin(), events.end(), [&](const Event& told) { return told.description == words; });
}

bool DataRanges::sees_event(const State& trial, const Record& record) const {
  return std::any_of(of_tables_.begin(), of_tables_.end(),
                     [&](const Bound& bound) { return bound.is_newly_passed(trial, record); });
}

void DataRanges::observe(const State& /*before*/, const State& after, Record& record) {
  for (const auto& [kind, bounds] :
       {std::pair("table_left", &of_tables_), std::pair{"material_left", &of_materials_}}) {
    for (const Bound& bound : *bounds) {
      if (bound.is_newly_passed(after, record)) record.add_event(after, kind, bound.words);
    }
  }
}

}  // namespace volute
