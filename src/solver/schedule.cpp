#include "src/solver/schedule.hpp"

#include <algorithm>
#include <set>

#include "src/model/laws.hpp"
#include "src/model/sources.hpp"
#include "src/solver/state.hpp"

namespace volute {
namespace {

/// Adds those of `more` that lie between 0 and the end, and are not there already.
std::vector<double> merged(const std::vector<double>& times, const std::vector<double>& more, double end) {
  std::set<double> all(times.begin(), times.end());
  for (const double time : more) {
    const auto next = all.lower_bound(time * (1 - time_resolution));
    if (time > 0 && time < end && !same_time(time, end) && (next == all.end() || !same_time(*next, time)))
      all.insert(time);
  }
  return {all.begin(), all.end()};
}

}  // namespace

Schedule::Schedule(const deck::Deck& deck, const Netlist& netlist)
    : background(background_of(deck.source)),
      background_swing(background.swing(deck.time.end)),
      end(deck.time.end),
      tolerance(deck.time.tolerance),
      max_step(deck.time.max_step.value_or(end)),
      least_rise(1e-5 * deck.cooling.temperature),
      heat_driven(deck.physics != deck::Physics::magnetic && (!deck.heaters.empty() || deck.cooling.cryocooler)) {
  // A step of a whole period would see no change.
  if (const auto& sine = deck.source.alternating) max_step = std::min(max_step, 1 / (16 * sine->frequency));
  std::vector<double> switches;
  for (const deck::Defect& defect : deck.magnet.defects) {
    if (defect.start > 0) defect_starts.push_back(defect.start);
    switches.push_back(defect.start + defect.duration);
  }
  for (const Heater& heater : heaters_of(deck)) {
    if (deck.physics != deck::Physics::magnetic) switches.insert(switches.end(), {heater.start, heater.end});
  }
  std::vector<const Waveform*> waveforms;
  for (const Branch& branch : netlist.branches) {
    swings.push_back(branch.source.swing(end));
    waveforms.insert(waveforms.end(), {&branch.source, &branch.ohms});
  }
  waveforms.push_back(&background);
  for (const Waveform* each : waveforms) corners = merged(corners, each->corners(), end);
  landings = corners = merged(merged(corners, defect_starts, end), switches, end);
  for (const Waveform* each : waveforms) landings = merged(landings, each->bends(), end);
  landings = merged(landings, deck.output.times, end);
  for (const double temperature : watched_temperatures(deck))
    watched_rises.push_back(temperature - deck.cooling.temperature);
}

std::vector<double> watched_temperatures(const deck::Deck& deck) {
  std::set<double> watched(deck.output.crossings.begin(), deck.output.crossings.end());
  if (deck.time.stop_at_temperature) watched.insert(*deck.time.stop_at_temperature);
  return {watched.begin(), watched.end()};
}

bool is_among(const std::vector<double>& times, double time) {
  return std::any_of(times.begin(), times.end(), [&](double other) { return same_time(time, other); });
}

}  // namespace volute
