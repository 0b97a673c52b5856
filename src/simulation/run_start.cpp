// From a deck to a run that stands at its first state.
#include <fmt/format.h>

#include "features.hpp"
#include "io/deck/resume_rules.hpp"
#include "src/linear/library_threads.hpp"
#include "src/model/laws.hpp"
#include "src/model/lumped_magnet.hpp"
#include "src/model/run_size.hpp"
#include "src/model/sectors.hpp"
#include "src/model/sources.hpp"
#include "src/observers/data_ranges.hpp"
#include "src/observers/energy_ledger.hpp"
#include "src/observers/extremes.hpp"
#include "src/observers/quenches.hpp"
#include "src/observers/strains.hpp"
#include "src/observers/timetable.hpp"
#include "src/process/collective_failure.hpp"
#include "src/process/memory_pages.hpp"
#include "src/simulation/run.hpp"
#include "src/simulation/stored_state.hpp"

namespace volute {

Run::Run(const Deck& deck, MPI_Comm communicator, const ResultFolder* folder, const Checkpoint* saved)
    : ranks_(communicator), deck_(*deck.keys_) {
  Outset outset = check_input(deck, folder, saved);
  if (folder != nullptr) {
    on_root(ranks_, [&] { folder_->prepare(outset.start ? &*outset.start : nullptr, deck_.output.checkpoints); });
    std::string name = folder_ ? folder_->path.string() : "";
    ranks_.broadcast(name);
    path_ = absolute(given_path_ = name);  // The program may change its working folder
  }
  record_failure_of([&] {
    set_up(std::move(outset));
    finish_or_checkpoint();
    adapt_mesh();
  });
}

/// Finds all that can be wrong with the input, and touches no result.
Run::Outset Run::check_input(const Deck& deck, const ResultFolder* folder, const Checkpoint* saved) {
  const Phase phase(timers_, "mesh");
  on_each(ranks_, [&] { laws_ = laws_of(deck_); });
  const Resources resources = available_resources(ranks_);
  Outset outset;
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
    if (found) outset.start.emplace(std::move(*found), deck_, folder == nullptr || !folder->from.empty());
    check_might_fit(deck_, resources);
  });
  make_model(outset);
  outset.method = size_of(deck_, *model_, resources).method;
  check_fit(deck_, model_->size, outset.method, resources);
  mesh_control_.emplace(deck_, ranks_, resources);
  on_root(ranks_, [&] {
    lines = model_->remarks();
    if (!outset.start) return;
    for (const std::string& warning : outset.start->warnings) lines.push_back("warning: " + warning);
    lines.push_back(fmt::format("Going on from t = {:.9g} s", outset.start->checkpoint.number("time")));
  });
  if (folder != nullptr && folder->on_valid_input) folder->on_valid_input(lines);
  return outset;
}

void Run::make_model(Outset& outset) {
  std::optional<Resumption>& start = outset.start;
  if (!ranks_.of_root(start.has_value())) {
    model_ = model_of(deck_, ranks_);
    return;
  }
  std::unique_ptr<Model> stored;
  on_root(ranks_, [&] { stored = start->model(deck_); });
  const std::optional<MagnetPlan> other = plan_of_root(ranks_, start ? start->other_plan : std::nullopt);
  if (!other) {
    model_ = spread_model(deck_, ranks_, std::move(stored));
    return;
  }
  model_ = swept_model(deck_, ranks_, *other);
  std::vector<double> currents;
  if (start)
    currents = Netlist(deck_, model_->magnetic.ports)
                   .port_currents(restore_numbers(start->checkpoint).now().branches.currents);
  outset.carried =
      carry_over(deck_, ranks_, stored.get(), start ? start->fields.front() : NumberedFields{}, currents, *model_);
}

void Run::set_up(Outset outset) {
  const Phase phase(timers_, "set_up");
  const std::optional<Checkpoint> past = restore_checkpoint(outset);
  netlist_ = Netlist(deck_, model_->magnetic.ports);
  introduce();
  std::optional<FieldView> view = begin_files(outset);
  build_systems(outset.method);
  if (past) {
    restore_state(outset, *past);
  } else {
    state_.history = {solver_->initial_state(background_of(deck_.source)(0))};
  }
  outset = {};
  if (!can_change_mesh_) model_->keep_only_mesh();
  circuit_.emplace(deck_, netlist_, state_);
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

void Run::restore_state(const Outset& outset, const Checkpoint& past) {
  if (!outset.carried) {
    const std::vector<NumberedFields> none;
    return complete_history(state_.history, past, outset.start ? outset.start->fields : none, *model_, netlist_,
                            *systems_, *solver_);
  }
  State state = now();
  const auto& enthalpy = past.get<std::vector<double>>("enthalpy");
  take_over(state, *outset.carried, netlist_.port_currents(state.branches.currents),
            enthalpy.empty() ? std::nullopt : std::optional(enthalpy[0]), *systems_, *solver_);
  if (const auto& probes = past.get<std::vector<double>>("probe_value"); !probes.empty())
    state.readings.probes = probes;
  go_on_from(std::move(state));
}

void Run::add_observers() {
  observers_.push_back(std::make_unique<EnergyLedger>(netlist_));
  observers_.push_back(std::make_unique<Extremes>(deck_.cooling.temperature, watched_temperatures(deck_)));
  observers_.push_back(std::make_unique<Timetable>(deck_));
  observers_.push_back(std::make_unique<DataRanges>(deck_, laws_, record_.summary.warnings));
  if (deck_.physics == deck::Physics::coupled) observers_.push_back(std::make_unique<Quenches>());
  if (deck_.mechanics) observers_.push_back(std::make_unique<Strains>(deck_));
}

/// Gives every rank the checkpoint that the run starts from, if it has one, and all of that but the fields.
std::optional<Checkpoint> Run::restore_checkpoint(Outset& outset) {
  if (!ranks_.of_root(outset.start.has_value())) return std::nullopt;
  Checkpoint past = outset.start ? std::move(outset.start->checkpoint) : Checkpoint{};
  share(ranks_, past, false);
  on_each(ranks_, [&] {
    state_ = restore_numbers(past);
    record_ = restore_record(past);
    deck::adopt_past_waveforms(deck_, {past.get<std::string>("deck"), now().time});
  });
  Summary& summary = record_.summary;
  summary.warnings = outset.start ? outset.start->warnings : std::vector<std::string>();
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
  summary.reason = reason_if_unended;
}

/// Gives the root its file of fields.
std::optional<FieldView> Run::begin_files(const Outset& outset) {
  std::optional<FieldView> view;
  if (path_.empty()) return view;
  const Phase phase(timers_, "output");
  on_root(ranks_, [&] {
    write_summary(path_ / "summary.json", summary());
    write_text(path_ / "deck.yaml", deck_.resolved_yaml);
    if (!deck_.output.fields) return;
    std::optional<MagnetPlan> shown = model_->plan;
    if (shown && outset.start && outset.start->shown) shown = union_of(*shown, *outset.start->shown);
    view.emplace(path_, deck_.title, cell_variables(deck_.mechanics.has_value()), *model_, shown,
                 outset.start ? std::optional(record_.last_frame_time) : std::nullopt);
  });
  return view;
}

}  // namespace volute
