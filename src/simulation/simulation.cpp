// The public classes, which hide all that they hold.
#include <fmt/format.h>
#include <volute/simulation.hpp>

#include "io/files/staged_file.hpp"
#include "io/text/strings.hpp"
#include "src/observers/series_row.hpp"
#include "src/simulation/run.hpp"

namespace volute {

Deck::Deck(deck::Deck keys, std::filesystem::path file)
    : keys_(std::make_shared<const deck::Deck>(std::move(keys))), file_(std::move(file)) {}

Deck Deck::read(const std::filesystem::path& file, const std::vector<std::string>& settings) {
  return {deck::read_deck(file, settings), file};
}

Deck Deck::parse(const std::string& yaml, const std::vector<std::string>& settings) {
  return {deck::parse_deck(yaml, "magnet", settings), "magnet"};
}

const std::string& Deck::yaml() const { return keys_->resolved_yaml; }
const std::vector<std::string>& Deck::warnings() const { return keys_->warnings; }
double Deck::end_time() const { return keys_->time.end; }

SavedState SavedState::read(const std::filesystem::path& file) {
  std::optional<Checkpoint> contents = is_regular_file(file) ? read_checkpoint(file) : std::nullopt;
  if (!contents) throw InputError(fmt::format("{}: is missing, damaged, or no checkpoint.", file.string()));
  return SavedState(std::make_shared<const Checkpoint>(std::move(*contents)));
}

void SavedState::write(const std::filesystem::path& file) const {
  if (contents_->variables.count("format_1_numbering") > 0)
    throw std::runtime_error("a state of format 1 must be given to a Simulation before it can be written");
  StagedFile staged(file);
  write_checkpoint(staged.path(), *contents_, file.string());
  staged.commit();
}

double SavedState::time() const { return contents_->number("time"); }

Deck SavedState::deck(const std::vector<std::string>& settings) const {
  return Deck::parse(contents_->get<std::string>("deck"), settings);
}

Simulation::Simulation(const Deck& deck, MPI_Comm ranks) : run_(std::make_unique<Run>(deck, ranks, nullptr, nullptr)) {}

Simulation::Simulation(const Deck& deck, MPI_Comm ranks, const ResultFolder& folder)
    : run_(std::make_unique<Run>(deck, ranks, &folder, nullptr)) {}

Simulation::Simulation(const Deck& deck, MPI_Comm ranks, const SavedState& state)
    : run_(std::make_unique<Run>(deck, ranks, nullptr, state.contents_.get())) {}

Simulation::Simulation(Simulation&& other) noexcept = default;
Simulation& Simulation::operator=(Simulation&& other) noexcept = default;
Simulation::~Simulation() = default;

bool Simulation::finished() const { return run_->finished(); }
double Simulation::time() const { return run_->now().time; }
std::filesystem::path Simulation::folder() const { return run_->folder(); }
SavedState Simulation::state() const { return SavedState(std::make_shared<const Checkpoint>(run_->checkpoint(true))); }

void Simulation::step() { run_->step(HUGE_VAL); }
void Simulation::ramp_current(double amperes, double duration) { run_->ramp_current(amperes, duration); }
void Simulation::checkpoint() { run_->ask_for_checkpoint(); }
void Simulation::stop() { run_->finish("stopped", "its program stopped it"); }
void Simulation::interrupt() { run_->finish("failed", reason_if_interrupted); }

// The file of a run that has not ended says "failed", since that is so if the process is killed.
std::string Simulation::summary() const {
  Summary summary = run_->summary();
  if (!finished()) summary.status = "running", summary.reason = "it has not ended";
  return summary_text(summary);
}

bool Simulation::step_towards(double time) {
  if (std::isnan(time)) throw InputError("run_until needs a time that is a number.");
  if (finished() || is_due(time, run_->now().time)) return false;
  run_->step(time);
  return true;
}

void Simulation::run_until(double time) {
  while (step_towards(time)) {
  }
}

std::vector<std::string> Simulation::columns() const { return series_columns(run_->deck()); }

std::vector<double> Simulation::sample(const std::string& field,
                                       const std::vector<std::array<double, 3>>& points) const {
  if (field != "B" && field != "J" && field != "T")
    throw InputError(fmt::format("the field {} cannot be sampled. Give B, J or T.", text::in_quotes(field)));
  std::vector<Vec3> places;
  for (const auto& [x, y, z] : points) {
    if (!std::isfinite(x + y + z)) throw InputError(fmt::format("the point ({}, {}, {}) is not finite.", x, y, z));
    places.push_back({x, y, z});
  }
  const PointSamples samples = run_->samples();
  if (field == "T") return samples.temperatures(places);
  std::vector<double> values;
  for (const Vec3& vector : field == "B" ? samples.flux_densities(places) : samples.current_densities(places))
    values.insert(values.end(), {vector.x, vector.y, vector.z});
  return values;
}

double Simulation::reading(const std::string& column) const {
  const SeriesRow row = series_row(run_->deck(), run_->now());
  for (const CsvCell& cell : row.cells()) {
    if (cell.name == column) return cell.value;
  }
  throw InputError(
      fmt::format("there is no column {}. This run has {}.", text::in_quotes(column), text::join(columns(), "and")));
}

}  // namespace volute
