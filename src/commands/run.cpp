#include <csignal>

#include <fmt/format.h>

#include "discretization/parallel/distribute.hpp"
#include "features.hpp"
#include "io/results/folder.hpp"
#include "src/commands/commands.hpp"
#include "src/linear/library_threads.hpp"
#include "src/memory_pages.hpp"
#include "src/model/laws.hpp"
#include "src/model/solver_choice.hpp"
#include "src/model/sources.hpp"
#include "src/model/whole_model.hpp"
#include "src/output/console.hpp"
#include "src/output/ledger.hpp"
#include "src/output/recorder.hpp"
#include "src/phase.hpp"
#include "src/solver/time_stepper.hpp"
#include "src/together.hpp"

namespace volute {
namespace {

volatile std::sig_atomic_t interrupted = 0;

/// A second signal ends the program at once.
void note_signal(int number) {
  interrupted = 1;
  std::signal(number, SIG_DFL);
}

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
  for (const Defect& defect : defects_of(deck)) schedule.defect_starts.push_back(defect.start);
  for (const double temperature : watched_temperatures(deck))
    schedule.watched_rises.push_back(temperature - deck.cooling.temperature);
  schedule.least_rise = 1e-5 * deck.cooling.temperature;
  return schedule;
}

/// One simulation, from a deck that has been read to its result folder.
class Run {
 public:
  /// Finds all that can be wrong with the input, and touches no result.
  Run(const deck::Deck& deck, const DeckOptions& deck_options, const RunOptions& options) : deck_(deck) {
    const Phase phase("mesh");
    together([&] { laws_ = laws_of(deck); });
    const Resources resources = available_resources();
    on_root([&] {
      folder_ = choose_result_folder(deck_options.file, options.folder, options.force);
      const auto choose_method = [&](ProblemSize size, int sectors) {
        method_ = choose_linear_method(deck, size, sectors, resources);
        check_fit(deck, size, method_, resources);
      };
      const bool swept = deck.mesh.air.cells == deck::AirCells::swept;
      if (!deck.mesh.file) choose_method(least_size(deck), swept ? deck.mesh.azimuthal : 0);
      whole_ = std::make_unique<WholeModel>(deck);
      choose_method(whole_->size(), whole_->topology->sectors);
      summary_.effective_turns = whole_->windings.effective_turns;
      for (const std::string& note : whole_->notes) fmt::print(stderr, "note: {}\n", note);
    });
    method_ = world::gather_everywhere(std::vector{method_}).front();
    on_root([&] { prepare_result_folder(folder_); });
  }

  ExitStatus execute() {
    try {
      set_up();
      simulate();
    } catch (const RunFailure& failure) {
      conclude("failed", failure.what());
    } catch (const std::exception& error) {
      // The other ranks may be anywhere, so this one ends them all. The summary on disk already says "failed".
      conclude("failed", dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what());
      if (world::is_root()) save_summary();
      throw;
    }
    share_.memory = resident_memory();
    share_.peak_memory = peak_memory();
    summary_.by_rank = world::gather(std::vector{share_});
    summary_.peak_memory = world::sum(share_.peak_memory);
    on_root([&] {
      save_summary();
      print_summary(summary_, folder_);
    });
    return summary_.status == "failed" ? run_failed : success;
  }

 private:
  void set_up() {
    const Phase phase("set_up");
    summary_.title = deck_.title;
    summary_.version = features::version;
    summary_.execution_space = Space::name();
    summary_.linear_solver = name_of(method_);
    summary_.ranks = world::size();
    summary_.threads = thread_budget();
    summary_.warnings = deck_.warnings;
    conclude("failed", "the run has not ended, or was ended from outside");

    std::optional<Partition> partition;
    on_root([&] {
      write_text(folder_ / "deck.yaml", deck_.resolved_yaml);
      save_summary();
      partition.emplace(*whole_->topology, whole_->magnetic, whole_->thermal, world::size());
    });
    recorder_.emplace(deck_, folder_, whole_ ? &whole_->mesh : nullptr,
                      world::gather_everywhere(whole_ ? whole_->windings.turns : std::vector<int>()));
    const Subdomain subdomain = distribute(partition ? &*partition : nullptr);
    partition.reset();
    whole_.reset();

    const Cells cells(subdomain);
    magnetic_.emplace(subdomain, cells, laws_, defects_of(deck_), method_);
    if (deck_.physics == deck::Physics::coupled) thermal_.emplace(subdomain, cells, laws_, method_);
    const LocalIndices &fields = subdomain.magnetic.indices, &temperatures = subdomain.thermal.indices;
    const int owned = fields.owned + temperatures.owned;
    share_ = {cells.count, cells.conductor_count, owned, fields.size() + temperatures.size() - owned};
    summary_.magnetic_unknowns = fields.total;
    summary_.thermal_unknowns = temperatures.total;
    summary_.unknowns = summary_.magnetic_unknowns + summary_.thermal_unknowns;
    release_freed_pages();
    use_huge_pages();
  }

  void simulate() {
    const Schedule schedule = schedule_of(deck_);
    summary_.corners = schedule.corners();
    StepSolver solver(*magnetic_, thermal_ ? &*thermal_ : nullptr, deck_.time.tolerance);
    TimeStepper stepper(solver, schedule,
                        [&](double time) { magnetic_->conductors.start_defects(defects_of(deck_), time); });
    Ledger ledger(summary_, recorder_->record(*magnetic_, stepper.state()), watched_temperatures(deck_));
    std::optional<Progress> progress;
    if (world::is_root()) progress.emplace(deck_.time.end);

    for (;;) {
      const State& state = stepper.state();
      const double hottest = deck_.cooling.temperature + state.peak_rise;
      const bool too_hot = hottest >= deck_.time.stop_at_temperature.value_or(HUGE_VAL);
      const bool off_the_tables = hottest > SolidTable::max_temperature;
      const bool told_to_stop = world::max(interrupted) > 0;
      const bool wanted = is_among(deck_.output.times, state.time);
      if (wanted || stepper.finished() || too_hot || off_the_tables || told_to_stop)
        recorder_->snapshot(*magnetic_, state);
      if (too_hot)
        return conclude("stopped", fmt::format("the temperature reached {:g} K", *deck_.time.stop_at_temperature));
      if (off_the_tables) {
        throw RunFailure(
            fmt::format("the temperature passed {:g} K, where the material laws end. Set "
                        "time.stop_at_temperature to stop before that",
                        SolidTable::max_temperature));
      }
      if (stepper.finished()) return conclude("finished", "it reached time.end");
      if (told_to_stop) throw RunFailure("it was interrupted");

      const bool first_step = state.time == 0;
      double background = state.drive.background, moment = state.moment;
      const std::vector<State> taken = stepper.advance(summary_.rejected_steps);
      if (first_step) use_huge_pages();  // The factors exist by now
      if (taken.size() == 2) ledger.jump_voltage(2 * taken[0].voltage - taken[1].voltage);
      for (const State& next : taken) {
        const SeriesRow row = recorder_->record(*magnetic_, next);
        ledger.add_background_work(next.drive.background - background, moment, next.moment);
        background = next.drive.background;
        moment = next.moment;
        ledger.add(row);
        if (progress) progress->show(row);
      }
    }
  }

  void conclude(const std::string& status, const std::string& reason) {
    summary_.status = status;
    summary_.reason = reason;
  }

  void save_summary() {
    constexpr double hottest_fit = 400;
    if (summary_.max_temperature > hottest_fit)
      summary_.warnings.emplace_back("the material laws are extrapolated above 400 K");
    for (const LinearCounts& counts :
         {magnetic_ ? magnetic_->counts() : LinearCounts{}, thermal_ ? thermal_->counts() : LinearCounts{}}) {
      summary_.linear_solves += counts.solves;
      summary_.linear_iterations += counts.iterations;
      summary_.factorisations += counts.factorisations;
    }
    summary_.timers = Phase::totals();
    summary_.wall = wall_time();
    write_summary(folder_ / "summary.json", summary_);
  }

  const deck::Deck& deck_;
  MagnetLaws laws_;
  LinearMethod method_;
  std::filesystem::path folder_;       ///< On the root
  std::unique_ptr<WholeModel> whole_;  ///< On the root, until set-up ends
  Summary summary_;
  RankShare share_;
  std::optional<Recorder> recorder_;
  std::optional<MagneticSystem> magnetic_;
  std::optional<ThermalSystem> thermal_;
};

}  // namespace

ExitStatus run_command(const DeckOptions& deck_options, const RunOptions& options) {
  const deck::Deck deck = load_deck(deck_options);
  Run run(deck, deck_options, options);
  for (const int number : {SIGINT, SIGTERM}) std::signal(number, note_signal);
  std::signal(SIGXFSZ, SIG_IGN);  // A file that may not grow is then an error that we can report
  return run.execute();
}

}  // namespace volute
