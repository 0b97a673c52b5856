#include "src/simulation/run.hpp"

#include <fmt/format.h>

#include "src/commands/signals.hpp"
#include "src/model/sources.hpp"
#include "src/process/memory_pages.hpp"
#include "src/process/timers.hpp"
#include "src/simulation/stored_state.hpp"

namespace volute {
namespace {

std::vector<double> watched_temperatures(const deck::Deck& deck) {
  std::vector<double> watched = deck.output.crossings;
  if (deck.time.stop_at_temperature) watched.push_back(*deck.time.stop_at_temperature);
  return watched;
}

Schedule schedule_of(const deck::Deck& deck) {
  Schedule schedule{current_of(deck.source),
                    background_of(deck.source),
                    deck.time.end,
                    deck.time.tolerance,
                    deck.time.max_step.value_or(deck.time.end),
                    deck.output.times};
  // A step of a whole period would see no change.
  if (const auto& sine = deck.source.alternating)
    schedule.max_step = std::min(schedule.max_step, 1 / (16 * sine->frequency));
  for (const deck::Defect& defect : deck.magnet.defects) {
    if (defect.start > 0) schedule.defect_starts.push_back(defect.start);
    schedule.switches.push_back(defect.start + defect.duration);
  }
  if (deck.physics != deck::Physics::magnetic) {
    for (const Heater& heater : heaters_of(deck))
      schedule.switches.insert(schedule.switches.end(), {heater.start, heater.end});
    schedule.heat_driven = !deck.heaters.empty() || deck.cooling.cryocooler;
  }
  for (const double temperature : watched_temperatures(deck))
    schedule.watched_rises.push_back(temperature - deck.cooling.temperature);
  schedule.least_rise = 1e-5 * deck.cooling.temperature;
  return schedule;
}

StepSolver::Currents currents_of(const deck::Deck& deck) {
  if (deck.physics == deck::Physics::thermal) return StepSolver::Currents::none;
  bool insulated = std::any_of(deck.pancakes.begin(), deck.pancakes.end(),
                               [](const deck::Pancake& p) { return !p.contact.conducting; });
  for (const auto& [name, side] : deck.mesh.side_sets)
    insulated = insulated || (side.kind == deck::SideKind::contact && !side.contact.conducting);
  return insulated ? StepSolver::Currents::pinned : StepSolver::Currents::free;
}

void note_extremes(const State& state, double initial_temperature, Summary& summary) {
  for (std::size_t p = 0; p < state.readings.pancakes.size(); ++p) {
    const WindingReading& pancake = state.readings.pancakes[p];
    const auto raise = [&](Extreme& extreme, double value, double turn) {
      if (std::isfinite(value) && (extreme.pancake == 0 || value > extreme.value))
        extreme = {value, state.time, static_cast<int>(p) + 1, turn};
    };
    raise(summary.hot_spot, initial_temperature + pancake.rise.value, pancake.rise.turn);
    raise(summary.peak_hoop_stress, pancake.hoop_stress.value, pancake.hoop_stress.turn);
    raise(summary.peak_turn_stress, pancake.turn_stress.value, pancake.turn_stress.turn);
    raise(summary.peak_force, norm(pancake.force), 0);
    if (Extreme& least = summary.least_margin; pancake.margin.value < (least.pancake == 0 ? HUGE_VAL : least.value))
      least = {pancake.margin.value, state.time, static_cast<int>(p) + 1, pancake.margin.turn};
  }
  if (const double field = screening_field(state.readings); std::abs(field) > std::abs(summary.screening_field))
    summary.screening_field = field;
}

void add_corner(std::vector<double>& corners, double time) {
  if (!is_among(corners, time)) corners.insert(std::upper_bound(corners.begin(), corners.end(), time), time);
}

}  // namespace

Simulation::Simulation(const deck::Deck& deck, const MagnetLaws& laws, Systems& systems, Recorder& recorder,
                       Summary& summary, Checkpoint* resumed)
    : deck_(deck),
      systems_(systems),
      recorder_(recorder),
      summary_(summary),
      circuit_(deck),
      quench_(summary.events),
      tables_(deck, laws),
      materials_(deck),
      timetable_(deck),
      watchers_(deck.physics == deck::Physics::coupled
                    ? std::vector<Watcher*>{&timetable_, &tables_, &materials_, &quench_, &circuit_}
                    : std::vector<Watcher*>{&timetable_, &tables_, &materials_, &circuit_}),
      solver_(systems.magnetic, systems.thermal.get(), deck.time.tolerance, currents_of(deck)),
      stepper_(
          solver_, circuit_, schedule_of(deck),
          {[this](double stretch_end, double time) { prepare(stretch_end, time); },
           [this](State& state, const MagneticStep& step) { state.readings = systems_.instruments.read(state, &step); },
           watchers_},
          first_states(resumed)),
      ledger_(summary, watched_temperatures(deck)),
      holds_last_solution_(resumed == nullptr) {
  const double now = stepper_.state().time;
  std::vector<double>& corners = summary.corners;
  corners.erase(std::upper_bound(corners.begin(), corners.end(), now), corners.end());
  for (const double corner : stepper_.corners()) {
    if (corner > now)
      corners.push_back(corner);
    else if (same_time(corner, now))
      add_corner(corners, corner);
  }
  summary.warnings.insert(summary.warnings.end(), tables_.warnings.begin(), tables_.warnings.end());
  if (resumed == nullptr) {
    ledger_.start(recorder.record(systems.magnetic, stepper_.state()));
    watch(stepper_.state());
    return;
  }
  Archive archive(resumed->arrays, true);
  keep(archive);
  if (summary.hot_spot.pancake > 0 && summary.least_margin.pancake == 0) {
    summary.warnings.push_back(
        fmt::format("least_margin and peak_turn_stress count from t = {:.6g} s: the checkpoint has neither", now));
  }
  if (deck.physics == deck::Physics::coupled) quench_.accept(stepper_.state(), summary.events);  // As it judges now
  if (circuit_.catch_up(stepper_.state(), summary.events)) {
    stepper_.restart();
    add_corner(corners, now);
  }
}

History Simulation::first_states(Checkpoint* resumed) {
  History history = resumed != nullptr ? load_history(*resumed, systems_, solver_)
                                       : History{solver_.initial_state(background_of(deck_.source)(0))};
  history.front().readings = systems_.instruments.read(history.front(), nullptr);
  return history;
}

void Simulation::prepare(double stretch_end, double time) {
  const double between = (stepper_.state().time + stretch_end) / 2;
  const std::vector<Defect>& defects = systems_.defects;
  const bool fading = std::any_of(defects.begin(), defects.end(),
                                  [&](const Defect& d) { return d.start < between && between < d.start + d.duration; });
  const bool new_stretch = stretch_end != prepared_until_;
  prepared_until_ = stretch_end;
  if (!defects.empty() && (fading || new_stretch)) systems_.magnetic.conductors.start_defects(defects, between, time);
  if (new_stretch && systems_.thermal && !deck_.heaters.empty())
    heater_power_ = systems_.heaters.turn_on(between, systems_.thermal->heat.heating);
}

void Simulation::keep(Archive& archive) {
  for (Watcher* watcher : watchers_) watcher->keep(archive);
  stepper_.keep(archive);
  ledger_.keep(archive);
  recorder_.keep(archive);
}

Checkpoint Simulation::checkpoint() {
  const Phase phase("checkpoints");
  Checkpoint result;
  Archive archive(result.arrays, false);
  keep(archive);
  store_history(stepper_.history(), systems_, result);
  return result;
}

void Simulation::watch(const State& state) {
  note_extremes(state, deck_.cooling.temperature, summary_);
  for (Watcher* watcher : watchers_) {
    if (!watcher->accept(state, summary_.events)) continue;
    stepper_.restart();
    add_corner(summary_.corners, state.time);
  }
}

void Simulation::step(Progress* progress) {
  double background = stepper_.state().drive.background, moment = stepper_.state().moment;
  const Supply supply = circuit_.supply();
  const bool breaking = circuit_.stage() >= Circuit::Stage::opening;
  const std::vector<State> taken = stepper_.advance(summary_.rejected_steps);
  holds_last_solution_ = true;
  if (taken.size() == 2)
    ledger_.jump_voltage(2 * taken[0].voltage - taken[1].voltage,
                         2 * taken[0].supply_voltage - taken[1].supply_voltage);
  for (const State& next : taken) {
    const SeriesRow row = recorder_.record(systems_.magnetic, next);
    ledger_.add_background_work(next.drive.background - background, moment, next.moment);
    background = next.drive.background;
    moment = next.moment;
    ledger_.add(row, {next.supply_voltage, supply.resistance, supply.inductance, breaking, heater_power_});
    // Two steps were solved for one circuit, so that cannot switch between them.
    if (&next == &taken.back()) {
      watch(next);
    } else {
      timetable_.accept(next, summary_.events);
      note_extremes(next, deck_.cooling.temperature, summary_);
    }
    if (progress != nullptr) progress->show(row);
  }
}

void Simulation::run(const std::function<void(Checkpoint)>& save) {
  std::optional<Progress> progress;
  if (world::is_root()) progress.emplace(stepper_.state().time, deck_.time.end);
  const auto conclude = [&](const char* status, const std::string& reason) {
    summary_.status = status;
    summary_.reason = reason;
  };
  double next_checkpoint = 0;
  for (int round = 0;; ++round) {
    const State& state = stepper_.state();
    const auto snapshot = [&] {
      if (!holds_last_solution_) static_cast<void>(systems_.magnetic.settle(state.x, state.drive.current, 0));
      recorder_.snapshot(systems_.magnetic, systems_.instruments, state);
    };
    const double hottest = deck_.cooling.temperature + state.peak_rise;
    const bool too_hot = hottest >= deck_.time.stop_at_temperature.value_or(HUGE_VAL);
    const bool off_the_tables = hottest > SolidTable::max_temperature;
    const Request request =
        take_request(world::is_root() && wall_time() >= next_checkpoint ? Request::checkpoint : Request::none);
    const bool cut_short = too_hot || off_the_tables || request == Request::stop;
    if (is_among(deck_.output.times, state.time) || stepper_.finished()) snapshot();
    if (deck_.output.checkpoints && (request != Request::none || cut_short || stepper_.finished())) {
      save(checkpoint());
      next_checkpoint = wall_time() + deck_.output.checkpoint_every;
    }
    if (cut_short) snapshot();  // After the checkpoint, since a run that goes on from there has no such output time
    if (too_hot)
      return conclude("stopped",
                      fmt::format("the temperature reached {:g} K", deck_.time.stop_at_temperature.value_or(0)));
    if (off_the_tables) {
      throw RunFailure(
          fmt::format("the temperature passed {:g} K, where the material laws end. Set time.stop_at_temperature to "
                      "stop before that",
                      SolidTable::max_temperature));
    }
    if (stepper_.finished()) return conclude("finished", "it reached time.end");
    if (request == Request::stop) throw RunFailure("it was interrupted");
    step(progress ? &*progress : nullptr);
    if (round == 0) use_huge_pages();  // The factors exist by now
  }
}

}  // namespace volute
