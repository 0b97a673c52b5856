// From a deck to a run that stands at its first state.
#include <fmt/format.h>

#include "features.hpp"
#include "io/deck/resume_rules.hpp"
#include "src/linear/library_threads.hpp"
#include "src/model/laws.hpp"
#include "src/model/lumped_magnet.hpp"
#include "src/model/run_size.hpp"
#include "src/model/sectors.hpp"
#include "src/observers/data_ranges.hpp"
#include "src/observers/energy_ledger.hpp"
#include "src/observers/extremes.hpp"
#include "src/observers/quenches.hpp"
#include "src/observers/timetable.hpp"
#include "src/process/collective_failure.hpp"
#include "src/process/memory_pages.hpp"
#include "src/simulation/run.hpp"
#include "src/simulation/stored_state.hpp"

namespace volute {

Run::Run(const Deck& deck, MPI_Comm communicator, const ResultFolder* folder, const Checkpoint* saved)
    : ranks_(communicator), deck_(*deck.keys_) {
  on_each(ranks_, [&] { laws_ = laws_of(deck_); });
  Whole whole = check_input(deck, folder, saved);
  if (folder != nullptr) {
    on_root(ranks_, [&] { folder_->prepare(whole.start ? &*whole.start : nullptr, deck_.output.checkpoints); });
    std::string name = folder_ ? folder_->path.string() : "";
    ranks_.broadcast(name);
    path_ = absolute(given_path_ = name);  // The program may change its working folder
  }
  record_failure_of([&] {
    set_up(std::move(whole));
    finish_or_checkpoint();
    adapt_mesh();
  });
}

/// Finds all that can be wrong with the input, and touches no result.
Run::Whole Run::check_input(const Deck& deck, const ResultFolder* folder, const Checkpoint* saved) {
  const Phase phase(timers_, "mesh");
  const Resources resources = available_resources(ranks_);
  Whole whole;
  std::vector<std::string> lines;
  std::optional<FoundCheckpoint> found;
  on_root(ranks_, [&] {
    if (folder != nullptr) found = folder_.emplace(*folder, deck.file_).find_start();
    if (saved != nullptr) found = FoundCheckpoint{*saved};
  });
  std::string stored_deck = found ? found->checkpoint.get<std::string>("deck") : "";
  ranks_.broadcast(stored_deck);
  if (!stored_deck.empty()) on_each(ranks_, [&] { deck::adopt_past_mesh(deck_, {stored_deck}, default_joint); });
  on_root(ranks_, [&] {
    if (found) whole.start.emplace(std::move(*found), deck_, folder == nullptr || !folder->from.empty());
    check_might_fit(deck_, resources);
    model_ = whole.start ? whole.start->model(deck_) : std::make_unique<WholeModel>(deck_);
    whole.method = size_of(deck_, *model_, resources).method;
    check_fit(deck_, model_->size(), whole.method, resources);
    mesh_control_.emplace(deck_, resources);
    lines = model_->remarks();
    if (!whole.start) return;
    for (const std::string& warning : whole.start->warnings) lines.push_back("warning: " + warning);
    lines.push_back(fmt::format("Going on from t = {:.9g} s", whole.start->checkpoint.number("time")));
  });
  whole.method = ranks_.of_root(whole.method);
  if (folder != nullptr && folder->on_valid_input) folder->on_valid_input(lines);
  return whole;
}

void Run::set_up(Whole whole) {
  const Phase phase(timers_, "set_up");
  const std::optional<Checkpoint> past = restore_checkpoint(whole);
  introduce();
  std::optional<FieldView> view = begin_files(whole);
  distribute_model(whole.method);
  if (past) {
    restore_state(whole, *past);
  } else {
    state_.history = {solver_->initial_state(Schedule(deck_).background(0))};
  }
  whole.start.reset();
  circuit_.emplace(deck_, state_);
  start_stepping();
  list_corners();
  add_observers();
  if (!path_.empty())
    writer_.emplace(deck_, ranks_, timers_, path_, std::move(view), now(), past ? Opening::append : Opening::replace);
  release_freed_pages();
  use_huge_pages();

  if (!past) return observe(now());
  // The deck may have moved a switch to this moment, and an earlier release may have judged a quench otherwise.
  if (deck_.physics == deck::Physics::coupled) Quenches().observe(now(), now(), record_);
  if (circuit_->operate_switches(record_.summary.events)) add_corner();
}

void Run::restore_state(const Whole& whole, const Checkpoint& past) {
  if (!ranks_.of_root(whole.start && whole.start->carried)) {
    const std::vector<WholeFields> none;
    return complete_history(state_.history, past, whole.start ? whole.start->fields : none, *systems_, *solver_);
  }
  State state = now();
  const CarriedFields none;
  const auto& enthalpy = past.get<std::vector<double>>("enthalpy");
  take_over(state, whole.start ? whole.start->carried.value() : none,
            enthalpy.empty() ? std::nullopt : std::optional(enthalpy[0]), *systems_, *solver_);
  if (const auto& probes = past.get<std::vector<double>>("probe_value"); !probes.empty())
    state.readings.probes = probes;
  go_on_from(std::move(state));
}

void Run::add_observers() {
  observers_.push_back(std::make_unique<EnergyLedger>());
  observers_.push_back(std::make_unique<Extremes>(deck_.cooling.temperature, watched_temperatures(deck_)));
  observers_.push_back(std::make_unique<Timetable>(deck_));
  observers_.push_back(std::make_unique<DataRanges>(deck_, laws_, record_.summary.warnings));
  if (deck_.physics == deck::Physics::coupled) observers_.push_back(std::make_unique<Quenches>());
}

/// Gives every rank the checkpoint that the run starts from, if it has one, and all of that but the fields.
std::optional<Checkpoint> Run::restore_checkpoint(Whole& whole) {
  if (!ranks_.of_root(whole.start.has_value())) return std::nullopt;
  Checkpoint past = whole.start ? std::move(whole.start->checkpoint) : Checkpoint{};
  share(ranks_, past, false);
  on_each(ranks_, [&] {
    state_ = restore_numbers(past);
    record_ = restore_record(past);
    deck::adopt_past_waveforms(deck_, {past.get<std::string>("deck"), now().time});
  });
  Summary& summary = record_.summary;
  summary.warnings = whole.start ? whole.start->warnings : std::vector<std::string>();
  if (summary.hot_spot.pancake > 0 && summary.least_margin.pancake == 0) {
    summary.warnings.push_back(fmt::format(
        "least_margin and peak_turn_stress count from t = {:.6g} s: the checkpoint has neither", now().time));
  }
  if (now().time > 0 && past.variables.count("error.peak_rise") == 0)
    record_.add_event(now(), "estimate_began", "mesh_error counts from here on: the checkpoint has none");
  return past;
}

/// Fills in what the summary says of the run as a whole, the same on every rank.
void Run::introduce() {
  Summary& summary = record_.summary;
  const auto warn = [&](const std::vector<std::string>& more) {
    summary.warnings.insert(summary.warnings.end(), more.begin(), more.end());
  };
  on_root(ranks_, [&] {
    warn(deck_.warnings);
    warn(model_->warnings);
    if (!deck_.pancakes.empty() && deck_.physics != deck::Physics::thermal) {
      if (const auto warning = LumpedMagnet(deck_).eddy_warning()) warn({*warning});
    }
  });
  summary.warnings.resize(ranks_.of_root(summary.warnings.size()));
  for (std::string& warning : summary.warnings) ranks_.broadcast(warning);
  summary.title = deck_.title;
  summary.version = features::version;
  summary.execution_space = Space::name();
  summary.ranks = ranks_.size();
  summary.threads = thread_budget();
  summary.status = "failed";
  summary.reason = "the run has not ended, or was ended from outside";
}

/// Gives the root its file of fields.
std::optional<FieldView> Run::begin_files(const Whole& whole) {
  std::optional<FieldView> view;
  if (path_.empty()) return view;
  const Phase phase(timers_, "output");
  on_root(ranks_, [&] {
    write_summary(path_ / "summary.json", summary());
    write_text(path_ / "deck.yaml", deck_.resolved_yaml);
    if (!deck_.output.fields) return;
    std::optional<MagnetPlan> shown = model_->plan;
    if (shown && whole.start && whole.start->shown) shown = union_of(*shown, *whole.start->shown);
    view.emplace(path_, deck_.title, *model_, shown,
                 whole.start ? std::optional(record_.last_frame_time) : std::nullopt);
  });
  return view;
}

}  // namespace volute
