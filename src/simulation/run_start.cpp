// From a deck to a run that stands at its first state.
#include <fmt/format.h>

#include "discretization/parallel/distribute.hpp"
#include "features.hpp"
#include "io/deck/resume_rules.hpp"
#include "src/linear/library_threads.hpp"
#include "src/model/laws.hpp"
#include "src/model/lumped_magnet.hpp"
#include "src/model/run_size.hpp"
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
  MagnetLaws laws;
  on_each(ranks_, [&] { laws = laws_of(deck_); });
  Whole whole = check_input(deck, folder, saved);
  if (folder != nullptr) {
    on_root(ranks_, [&] { folder_->prepare(whole.start ? &*whole.start : nullptr, deck_.output.checkpoints); });
    std::string name = folder_ ? folder_->path.string() : "";
    ranks_.broadcast(name);
    path_ = absolute(given_path_ = name);  // The program may change its working folder
  }
  record_failure_of([&] {
    set_up(std::move(whole), std::move(laws));
    finish_or_checkpoint();
  });
}

/// Finds all that can be wrong with the input, and touches no result.
Run::Whole Run::check_input(const Deck& deck, const ResultFolder* folder, const Checkpoint* saved) {
  const Phase phase(timers_, "mesh");
  const Resources resources = available_resources(ranks_);
  Whole whole;
  std::vector<std::string> lines;
  on_root(ranks_, [&] {
    if (folder != nullptr) {
      if (auto found = folder_.emplace(*folder, deck.file_).find_start()) whole.start.emplace(std::move(*found), deck_);
    } else if (saved != nullptr) {
      whole.start.emplace(FoundCheckpoint{*saved}, deck_);
    }
    check_might_fit(deck_, resources);
    whole.model = whole.start ? whole.start->model(deck_) : std::make_unique<WholeModel>(deck_);
    whole.method = size_of(deck_, *whole.model, resources).method;
    check_fit(deck_, whole.model->size(), whole.method, resources);
    mesh_signature_ = mesh_signature(*whole.model);
    lines = whole.model->remarks();
    if (!whole.start) return;
    for (const std::string& warning : whole.start->warnings) lines.push_back("warning: " + warning);
    lines.push_back(fmt::format("Going on from t = {:.9g} s", whole.start->checkpoint.number("time")));
  });
  whole.method = ranks_.of_root(whole.method);
  if (folder != nullptr && folder->on_valid_input) folder->on_valid_input(lines);
  return whole;
}

void Run::set_up(Whole whole, MagnetLaws laws) {
  const Phase phase(timers_, "set_up");
  const std::optional<Checkpoint> past = restore_checkpoint(whole);
  describe(whole);
  std::optional<FieldFile> fields = begin_files(whole.model.get(), past.has_value());
  distribute_model(whole, laws);

  solver_.emplace(*systems_, deck_);
  Schedule schedule(deck_);
  if (past) {
    const std::vector<WholeFields> none;
    complete_history(state_.history, *past, whole.start ? whole.start->fields : none, *systems_, *solver_);
  } else {
    state_.history = {solver_->initial_state(schedule.background(0))};
  }
  whole.start.reset();
  circuit_.emplace(deck_, state_);
  stepper_.emplace(*systems_, *solver_, *circuit_, state_, std::move(schedule), [this](const State& trial) {
    return circuit_->sees_event(trial) || std::any_of(observers_.begin(), observers_.end(), [&](const auto& observer) {
             return observer->sees_event(trial, record_);
           });
  });
  list_corners();
  add_observers(laws);
  if (!path_.empty())
    writer_.emplace(deck_, *systems_, *solver_, path_, std::move(fields), now(),
                    past ? Opening::append : Opening::replace);
  release_freed_pages();
  use_huge_pages();

  if (!past) return observe(now());
  // The deck may have moved a switch to this moment, and an earlier release may have judged a quench otherwise.
  if (deck_.physics == deck::Physics::coupled) Quenches().observe(now(), now(), record_);
  if (circuit_->operate_switches(record_.summary.events)) add_corner();
}

void Run::add_observers(const MagnetLaws& laws) {
  observers_.push_back(std::make_unique<EnergyLedger>());
  observers_.push_back(std::make_unique<Extremes>(deck_.cooling.temperature, watched_temperatures(deck_)));
  observers_.push_back(std::make_unique<Timetable>(deck_));
  observers_.push_back(std::make_unique<DataRanges>(deck_, laws, record_.summary.warnings));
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
  return past;
}

/// Fills in what the summary says of the run as a whole, the same on every rank.
void Run::describe(const Whole& whole) {
  Summary& summary = record_.summary;
  const auto warn = [&](const std::vector<std::string>& more) {
    summary.warnings.insert(summary.warnings.end(), more.begin(), more.end());
  };
  on_root(ranks_, [&] {
    warn(deck_.warnings);
    warn(whole.model->warnings);
    if (!deck_.pancakes.empty() && deck_.physics != deck::Physics::thermal) {
      if (const auto warning = LumpedMagnet(deck_).eddy_warning()) warn({*warning});
    }
    summary.effective_turns = whole.model->windings.effective_turns;
  });
  summary.warnings.resize(ranks_.of_root(summary.warnings.size()));
  for (std::string& warning : summary.warnings) ranks_.broadcast(warning);
  ranks_.broadcast(summary.effective_turns);
  ranks_.broadcast(mesh_signature_);
  summary.title = deck_.title;
  summary.version = features::version;
  summary.execution_space = Space::name();
  summary.linear_solver = name_of(whole.method);
  summary.ranks = ranks_.size();
  summary.threads = thread_budget();
  summary.status = "failed";
  summary.reason = "the run has not ended, or was ended from outside";
}

/// Writes what needs the whole mesh, which only the root has. Gives the root its file of fields.
std::optional<FieldFile> Run::begin_files(const WholeModel* model, bool resumed) {
  std::optional<FieldFile> fields;
  if (path_.empty()) return fields;
  const Phase phase(timers_, "output");
  on_root(ranks_, [&] {
    write_summary(path_ / "summary.json", summary());
    write_text(path_ / "deck.yaml", deck_.resolved_yaml);
    if (deck_.output.checkpoints && !deck_.mesh.file) write_exodus(path_ / checkpoint_mesh, model->mesh, deck_.title);
    if (!deck_.output.fields) return;
    fields = ResultWriter::open_fields(path_, model->mesh, deck_.title,
                                       resumed ? std::optional(record_.last_output_time) : std::nullopt);
  });
  return fields;
}

/// Splits the mesh, frees the whole of it, and builds each rank's systems.
void Run::distribute_model(Whole& whole, MagnetLaws& laws) {
  std::optional<Partition> partition;
  Placement placement;
  on_root(ranks_, [&] {
    partition.emplace(*whole.model->topology, whole.model->magnetic, whole.model->thermal, ranks_.size());
    placement = whole.model->placement;
  });
  placement.share(ranks_);
  laws.cooler.area = placement.cooler_area;
  const Subdomain subdomain = distribute(ranks_, partition ? &*partition : nullptr);
  partition.reset();
  whole.model.reset();
  systems_.emplace(ranks_, deck_, subdomain, laws, placement, whole.method, timers_);

  const LocalIndices &fields = subdomain.magnetic.indices, &temperatures = subdomain.thermal.indices;
  const int owned = fields.owned + temperatures.owned;
  share_ = {systems_->cells.count, systems_->cells.conductor_count, owned, fields.size() + temperatures.size() - owned};
  Summary& summary = record_.summary;
  summary.magnetic_unknowns = fields.total;
  summary.thermal_unknowns = temperatures.total;
  summary.unknowns = summary.magnetic_unknowns + summary.thermal_unknowns;
}

}  // namespace volute
