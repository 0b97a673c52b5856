// The public classes, which hide all that they hold.
#include <fmt/format.h>
#include <volute/simulation.hpp>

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

double SavedState::time() const { return contents_->number("time"); }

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
std::string Simulation::summary() const { return summary_text(run_->summary()); }
std::filesystem::path Simulation::folder() const { return run_->folder(); }
SavedState Simulation::state() const { return SavedState(std::make_shared<const Checkpoint>(run_->checkpoint(true))); }

void Simulation::step() { run_->step(HUGE_VAL); }
void Simulation::ramp_current(double amperes, double duration) { run_->ramp_current(amperes, duration); }
void Simulation::checkpoint() { run_->ask_for_checkpoint(); }
void Simulation::stop() { run_->cut_short("stopped", "its program stopped it"); }
void Simulation::interrupt() { run_->cut_short("failed", "it was interrupted"); }

void Simulation::run_until(double time) {
  if (std::isnan(time)) throw InputError("run_until needs a time that is a number.");
  while (!finished() && !is_due(time, run_->now().time)) run_->step(time);
}

std::vector<std::string> Simulation::columns() const {
  const SeriesRow row = series_row(run_->deck(), run_->now());
  std::vector<std::string> names;
  for (const CsvCell& cell : row.cells()) names.emplace_back(cell.name);
  return names;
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
