// A run's way through time: take a step, show it to the observers and the circuit, and decide what follows.
#include "src/simulation/run.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "io/deck/stages.hpp"
#include "io/report/report.hpp"
#include "io/results/states.hpp"
#include "src/observers/frames.hpp"
#include "src/observers/story.hpp"
#include "src/process/collective_failure.hpp"
#include "src/process/memory_pages.hpp"
#include "src/simulation/stored_mesh.hpp"
#include "src/simulation/stored_state.hpp"

namespace volute {

void Run::step(double until) {
  if (finished_) throw std::logic_error("the simulation has finished");
  record_failure_of([&] {
    const State before = now();
    const Traffic earlier = mpi_traffic();
    stepper_->advance(until, record_.summary.rejected_steps);
    if (!std::exchange(has_stepped_, true)) use_huge_pages();  // The factors exist by now
    const std::size_t events = record_.summary.events.size();
    observe(before);
    judge_mesh();
    costs_.add_step(earlier);
    if (deck_.output.quench_frames && shows_quench(before, now(), record_, events)) write_output(false);
    finish_or_checkpoint();
    adapt_mesh();
  });
  // Another ramp would drop the pending step, and with one after every step no landing would ever be reached.
  if (std::exchange(just_steered_, false) && !finished_ && stepper_->has_pending_step()) step(until);
}

void Run::observe(const State& before) {
  if (writer_) writer_->observe(before, now(), record_);  // First, so that the summary counts only rows that are there
  for (const auto& observer : observers_) observer->observe(before, now(), record_);
  record_.summary.end_time = now().time;
  if (now().time > before.time) ++record_.summary.steps;
  if (circuit_->react(record_.summary.events)) add_corner();
}

void Run::write_output(bool with_profiles) {
  if (!writer_ || (!with_profiles && !deck_.output.fields)) return;
  solver_->revisit(now());
  if (with_profiles) writer_->write_profiles(now(), *systems_, record_);
  writer_->write_frame(now(), *systems_, *model_, record_);
}

void Run::finish_or_checkpoint() {
  const bool at_end = is_due(deck_.time.end, now().time);
  if (at_end || is_among(deck_.output.times, now().time)) write_output(true);
  if (!at_end && is_among(deck_.output.times, now().time)) keep_state();
  const double hottest = deck_.cooling.temperature + now().peak_rise;
  if (const auto& limit = deck_.time.stop_at_temperature; limit && hottest >= *limit) {
    finish("stopped", fmt::format("the temperature reached {:g} K", *limit));
  } else if (hottest > SolidTable::max_temperature) {
    finish("failed",
           fmt::format("the temperature passed {:g} K, where the material laws end. Set time.stop_at_temperature to "
                       "stop before that",
                       SolidTable::max_temperature));
    throw RunFailure(record_.summary.reason);
  } else if (at_end) {
    finish("finished", "it reached time.end");
  } else if (writer_ && !stepper_->has_pending_step() && ranks_.of_root(timers_.elapsed() >= next_checkpoint_)) {
    save_checkpoint();
  }
}

// The last output comes after the checkpoint, since a run that goes on from there has no such output time.
void Run::finish(const char* status, const std::string& reason) {
  if (finished_) return;
  record_failure_of([&] {
    save_checkpoint();
    write_output(true);
    conclude(status, reason);
  });
}

void Run::conclude(const char* status, const std::string& reason) {
  finished_ = true;
  Summary& summary = record_.summary;
  summary.status = status;
  summary.reason = reason;
  summary.by_rank = costs_.by_rank(ranks_, timers_);
  summary.peak_memory = 0;
  for (const RankShare& share : summary.by_rank) summary.peak_memory += share.peak_memory;
  writer_.reset();
  on_root(ranks_, [&] { write_conclusion(); });
}

// Results outweigh their report, so its failure is only a warning.
void Run::write_conclusion() {
  if (!folder_) return;
  try {
    write_steered_deck();
    write_summary(path_ / "summary.json", summary());
  } catch (const std::runtime_error& error) {
    if (record_.summary.status != "failed" || record_.summary.reason == error.what()) throw;
    throw std::runtime_error(fmt::format("{}; and {}", record_.summary.reason, error.what()));
  }
  try {
    write_report(path_);
  } catch (const std::exception& error) {
    report_fault_ = error.what();
  }
  folder_.reset();
}

void Run::write_steered_deck() {
  if (deck_is_steered_) write_text(path_ / "deck.yaml", deck::resolved_yaml(deck_));
}

void Run::ask_for_checkpoint() {
  next_checkpoint_ = 0;
  if (!finished_ && !stepper_->has_pending_step()) record_failure_of([&] { save_checkpoint(); });
}

void Run::save_checkpoint() {
  if (!writer_) return;
  const Phase phase(timers_, "checkpoints");
  Checkpoint saved = deck_.output.checkpoints ? checkpoint(false) : Checkpoint{};
  on_root(ranks_, [&] {
    write_steered_deck();
    if (!deck_.output.checkpoints) return;
    const std::string summary = saved.get<std::string>("summary");
    volute::save_checkpoint(path_, std::move(saved));
    write_text(path_ / "summary.json", summary);
  });
  next_checkpoint_ = deck_.output.checkpoints ? timers_.elapsed() + deck_.output.checkpoint_every : HUGE_VAL;
}

void Run::keep_state() {
  if (!writer_ || !deck_.output.fields || !deck_.output.checkpoints) return;
  const Phase phase(timers_, "checkpoints");
  const Checkpoint state = checkpoint(false);
  on_root(ranks_, [&] { save_state(path_, state); });
}

PointSamples Run::samples() const {
  if (!stepper_) throw std::logic_error("the simulation failed while it changed its mesh, and has no state");
  return {systems_->magnetic.conductors, laws_, now(), ranks_};
}

Checkpoint Run::checkpoint(bool fields_everywhere) {
  if (!stepper_) throw std::logic_error("the simulation failed while it changed its mesh, and has no state");
  Checkpoint result = store(state_, record_, *systems_);
  result.put_text("deck", deck_is_steered_ ? deck::resolved_yaml(deck_) : deck_.resolved_yaml);
  result.put_text("summary", summary_text(summary()));
  result.put("mesh_signature", model_->signature, "", {{"signature", model_->signature.size()}});
  if (ranks_.is_root() && (!deck_.mesh.file || can_change_mesh_)) {
    store_mesh(*model_->whole_mesh(), result);
    if (model_->plan) store_plan("plan", *model_->plan, result);
    if (const MagnetPlan* shown = writer_ ? writer_->shown() : nullptr) store_plan("shown", *shown, result);
  }
  if (fields_everywhere) share(ranks_, result, true);
  return result;
}

void Run::ramp_current(double amperes, double duration) {
  if (finished_) throw std::logic_error("the simulation has finished");
  const double time = now().time, end = time + duration;
  if (!std::isfinite(amperes) || !std::isfinite(end) || is_due(end, time))
    throw InputError(
        fmt::format("a ramp to {} A in {} s needs a finite current, and a duration above 0.", amperes, duration));
  const int model_ports = systems_->magnetic.conductors.coils.first_port;
  if (model_ports == 0 || deck_.physics == deck::Physics::thermal)
    throw InputError("this magnet has no source: it needs an inlet, and other physics than thermal.");
  if (netlist_.is_loop && circuit_->has_opened())
    throw InputError("the supply has opened, so no ramp can reach the magnet.");
  const auto is_supply = [](const Branch& each) { return each.kind == ElementKind::supply; };
  const auto supply = std::find_if(netlist_.branches.begin(), netlist_.branches.end(), is_supply);
  if (supply == netlist_.branches.end()) throw InputError("circuit.elements has no supply to ramp.");
  deck::Curve& rows = netlist_.is_loop || !deck_.circuit
                          ? deck_.source.current
                          : deck_.circuit->elements[supply - netlist_.branches.begin()].current;
  const double present = Waveform(rows)(time);
  while (!rows.empty() && is_due(time, rows.back()[0])) rows.pop_back();
  rows.insert(rows.end(), {{time, present}, {end, amperes}});
  deck_is_steered_ = just_steered_ = true;
  netlist_ = Netlist(deck_, model_ports);
  stepper_->reschedule(Schedule(deck_, netlist_), duration);
  list_corners();
}

void Run::add_corner() {
  state_.control.at_corner = true;
  std::vector<double>& corners = record_.summary.corners;
  if (!is_among(corners, now().time))
    corners.insert(std::upper_bound(corners.begin(), corners.end(), now().time), now().time);
}

/// The summary keeps the corners that have passed, and takes the rest from the schedule.
void Run::list_corners() {
  std::vector<double>& corners = record_.summary.corners;
  corners.erase(std::upper_bound(corners.begin(), corners.end(), now().time), corners.end());
  for (const double corner : stepper_->schedule().corners) {
    if (is_due(now().time, corner) && (corners.empty() || !same_time(corners.back(), corner)))
      corners.push_back(corner);
  }
}

void Run::add_linear_counts(Summary& summary) const {
  const auto add = [&](const LinearCounts& counts) {
    summary.linear_solves += counts.solves;
    summary.linear_iterations += counts.iterations;
    summary.factorisations += counts.factorisations;
  };
  if (systems_) add(systems_->magnetic.counts());
  if (systems_ && systems_->thermal) add(systems_->thermal->counts());
}

Summary Run::summary() const {
  Summary summary = record_.summary;
  for (const std::string& warning : warnings_of(summary)) summary.warnings.push_back(warning);
  report_mesh_error(record_.errors, deck_, flat_sectors_, can_change_mesh_ ? freedom_of(deck_) : Freedom{}, summary);
  if (!report_fault_.empty()) summary.warnings.push_back("no report was written: " + report_fault_);
  summary.story = story_of(summary);
  add_linear_counts(summary);
  for (const auto& [name, spent] : timers_.totals()) summary.timers[name] += spent.wall;
  summary.wall += timers_.elapsed();
  return summary;
}

}  // namespace volute
