#include "src/simulation/run.hpp"

#include <csignal>

#include <fmt/format.h>

#include "discretization/parallel/distribute.hpp"
#include "features.hpp"
#include "io/deck/resume_rules.hpp"
#include "io/files/errors.hpp"
#include "io/report/report.hpp"
#include "io/results/folder.hpp"
#include "io/text/printable.hpp"
#include "src/commands/commands.hpp"
#include "src/commands/report.hpp"
#include "src/commands/signals.hpp"
#include "src/linear/library_threads.hpp"
#include "src/model/lumped_magnet.hpp"
#include "src/model/run_size.hpp"
#include "src/model/whole_model.hpp"
#include "src/observers/story.hpp"
#include "src/process/collective_failure.hpp"
#include "src/process/memory_pages.hpp"
#include "src/process/timers.hpp"
#include "src/simulation/resumption.hpp"
#include "src/simulation/stored_state.hpp"

namespace volute {
namespace {

namespace fs = std::filesystem;

/// One simulation, from a deck that has been read to its result folder.
class Run {
 public:
  /// Finds all that can be wrong with the input before it touches a result.
  Run(const deck::Deck& deck, const DeckOptions& deck_options, const RunOptions& options) : deck_(deck) {
    const Phase phase("mesh");
    together([&] { laws_ = laws_of(deck); });
    const Resources resources = available_resources();
    on_root([&] {
      const bool latest = options.resume && !options.folder;
      folder_ =
          choose_result_folder(deck_options.file, latest ? latest_result_folder(deck_options.file) : options.folder,
                               options.force || options.resume);
      if (fs::exists(folder_)) lock_.emplace(folder_);
      std::optional<Resumption> found = find_resumption(deck, folder_, options.resume, options.from);
      const bool anew = !found || found->origin != folder_;
      if (anew && !options.force && is_result_file(deck_options.file, folder_))
        throw InputError(fmt::format("{}: the run's own results would replace this deck. Give it another name.",
                                     deck_options.file.string()));
      make_model(resources, found);
      if (!lock_) lock_.emplace(folder_);
      if (anew) prepare_result_folder(folder_);
      if (!found) return;
      restore_results(*found, found->origin, folder_);
      if (anew && deck.output.checkpoints) save_checkpoint(folder_, found->checkpoint);
      resumed_ = std::move(found->checkpoint);
      summary_.warnings = found->warnings;
    });
    method_ = world::gather_everywhere(std::vector{method_}).front();
    if (world::max(resumed_ ? 1 : 0) > 0) resume();
  }

  ExitStatus execute() {
    try {
      set_up();
      Simulation simulation(deck_, laws_, *systems_, *recorder_, summary_, resumed_ ? &*resumed_ : nullptr);
      resumed_.reset();
      simulation.run([&](Checkpoint checkpoint) { save(std::move(checkpoint)); });
    } catch (const RunFailure& failure) {
      fail(failure.what());
    } catch (const std::exception& error) {
      // The other ranks may be anywhere, so this one ends them all. The summary on disk already says "failed".
      fail(dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what());
      if (world::is_root()) write_summary(folder_ / "summary.json", summary_so_far());
      report_or_warn([&] { write_report(folder_); });
      throw;
    }
    share_.memory = resident_memory();
    share_.peak_memory = peak_memory();
    summary_.by_rank = world::gather(std::vector{share_});
    summary_.peak_memory = world::sum(share_.peak_memory);
    on_root([&] {
      const Summary summary = summary_so_far();
      if (summary.status == "failed") text::print_line(stderr, "error: " + summary.reason);
      write_summary(folder_ / "summary.json", summary);
      report_or_warn([&] { write_report(folder_); });
      print_summary(summary, folder_);
    });
    return summary_.status == "failed" ? run_failed : success;
  }

 private:
  void make_model(const Resources& resources, std::optional<Resumption>& found) {
    check_might_fit(deck_, resources);
    whole_ = found ? found->model(deck_) : std::make_unique<WholeModel>(deck_);
    method_ = size_of(deck_, *whole_, resources).method;
    check_fit(deck_, whole_->size(), method_, resources);
    fingerprint_ = whole_->fingerprint();
  }

  void resume() {
    Checkpoint& checkpoint = resumed_ ? *resumed_ : resumed_.emplace();
    share_checkpoint(checkpoint);
    const double time = time_of(checkpoint);
    const std::vector<std::string> warnings = summary_.warnings;
    together([&] { summary_ = parse_summary(checkpoint.texts["summary"], "the checkpoint's summary"); });
    summary_.warnings = warnings;
    together([&] { deck::keep_past(deck_, {checkpoint.texts["deck"], time}); });
    on_root([&] {
      for (const std::string& warning : warnings) text::print_line(stderr, "warning: " + warning);
      fmt::print(stderr, "Going on from t = {:.9g} s\n", summary_.end_time);
    });
  }

  void set_up() {
    const Phase phase("set_up");
    summary_.title = deck_.title;
    summary_.version = features::version;
    summary_.execution_space = Space::name();
    summary_.linear_solver = name_of(method_);
    summary_.ranks = world::size();
    summary_.threads = thread_budget();
    summary_.warnings.insert(summary_.warnings.end(), deck_.warnings.begin(), deck_.warnings.end());
    if (world::is_root() && !deck_.pancakes.empty() && deck_.physics != deck::Physics::thermal) {
      if (const auto warning = LumpedMagnet(deck_).eddy_warning()) summary_.warnings.push_back(*warning);
    }
    fail("the run has not ended, or was ended from outside");

    std::optional<Partition> partition;
    Placement placement;
    on_root([&] {
      summary_.warnings.insert(summary_.warnings.end(), whole_->warnings.begin(), whole_->warnings.end());
      summary_.effective_turns = whole_->windings.effective_turns;
      write_summary(folder_ / "summary.json", summary_so_far());
      write_text(folder_ / "deck.yaml", deck_.resolved_yaml);
      if (deck_.output.checkpoints && !deck_.mesh.file)
        write_exodus(folder_ / checkpoint_mesh, whole_->mesh, deck_.title);
      partition.emplace(*whole_->topology, whole_->magnetic, whole_->thermal, world::size());
      placement = whole_->placement;
    });
    placement.share();
    laws_.cooler.area = placement.cooler_area;
    std::optional<Archive> archive;
    if (resumed_) archive.emplace(resumed_->arrays, true);
    recorder_.emplace(deck_, folder_, whole_ ? &whole_->mesh : nullptr,
                      world::gather_everywhere(whole_ ? whole_->windings.turns : std::vector<int>()),
                      archive ? &*archive : nullptr);
    const Subdomain subdomain = distribute(partition ? &*partition : nullptr);
    partition.reset();
    whole_.reset();

    const Cells cells(subdomain);
    systems_.emplace(deck_, subdomain, cells, laws_, placement, method_);
    const LocalIndices &fields = subdomain.magnetic.indices, &temperatures = subdomain.thermal.indices;
    const int owned = fields.owned + temperatures.owned;
    share_ = {cells.count, cells.conductor_count, owned, fields.size() + temperatures.size() - owned};
    summary_.magnetic_unknowns = fields.total;
    summary_.thermal_unknowns = temperatures.total;
    summary_.unknowns = summary_.magnetic_unknowns + summary_.thermal_unknowns;
    release_freed_pages();
    use_huge_pages();
  }

  void save(Checkpoint checkpoint) const {
    const Phase phase("checkpoints");
    on_root([&] {
      const std::string summary = summary_text(summary_so_far());
      checkpoint.texts = {{"deck", deck_.resolved_yaml}, {"summary", summary}};
      checkpoint.arrays["mesh"] = fingerprint_;
      save_checkpoint(folder_, std::move(checkpoint));
      write_text(folder_ / "summary.json", summary);
    });
  }

  void fail(const std::string& reason) {
    summary_.status = "failed";
    summary_.reason = reason;
  }

  /// With this process's costs added to those from before it was resumed.
  [[nodiscard]] Summary summary_so_far() const {
    Summary summary = summary_;
    constexpr double hottest_fit = 400;
    if (summary.max_temperature > hottest_fit)
      summary.warnings.emplace_back("the material laws are extrapolated above 400 K");
    for (const Event& event : summary.events) {
      if (event.kind == "table_left" || event.kind == "material_left")
        summary.warnings.push_back(fmt::format("from t = {:.6g} s, {}", event.time, event.description));
    }
    summary.story = story_of(summary);
    for (const LinearCounts& counts : {systems_ ? systems_->magnetic.counts() : LinearCounts{},
                                       systems_ && systems_->thermal ? systems_->thermal->counts() : LinearCounts{}}) {
      summary.linear_solves += counts.solves;
      summary.linear_iterations += counts.iterations;
      summary.factorisations += counts.factorisations;
    }
    for (const auto& [name, seconds] : Phase::totals()) summary.timers[name] += seconds;
    summary.wall += wall_time();
    return summary;
  }

  deck::Deck deck_;  ///< A resumed run's has the waveforms of its past
  MagnetLaws laws_;
  LinearMethod method_;
  // On the root
  fs::path folder_;
  std::optional<FolderLock> lock_;
  std::unique_ptr<WholeModel> whole_;  ///< Until set-up ends
  std::vector<double> fingerprint_;
  // On every rank
  std::optional<Checkpoint> resumed_;  ///< Until the first step
  Summary summary_;
  RankShare share_;
  std::optional<Recorder> recorder_;
  std::optional<Systems> systems_;
};

}  // namespace

ExitStatus run_command(const DeckOptions& deck_options, const RunOptions& options) {
  std::signal(SIGUSR1, SIG_IGN);  // Until there is something to save
  const deck::Deck deck = load_deck(deck_options);
  Run run(deck, deck_options, options);
  catch_signals();
  return run.execute();
}

}  // namespace volute
