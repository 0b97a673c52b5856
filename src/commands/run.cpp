#include <csignal>

#include "src/commands/commands.hpp"
#include "src/commands/console.hpp"
#include "src/commands/signals.hpp"
#include "src/process/collective_failure.hpp"

namespace volute {
namespace {

void step_to_the_end(const Communicator& ranks, Simulation& simulation, double end_time) {
  std::optional<Progress> progress;
  if (ranks.is_root()) progress.emplace(simulation.time(), end_time);
  while (!simulation.finished()) {
    const Request request = take_request(ranks);
    if (request == Request::stop) return simulation.interrupt();
    if (request == Request::checkpoint) simulation.checkpoint();
    simulation.step();
    if (progress) progress->show(simulation);
  }
}

}  // namespace

Outcome simulate(const Communicator& ranks, const DeckOptions& deck_options, ResultFolder folder) {
  std::signal(SIGUSR1, SIG_IGN);  // Until there is something to save
  std::optional<Deck> deck;
  on_each(ranks, [&] { deck = Deck::read(deck_options.file, deck_options.overrides); });
  if (ranks.is_root()) print_lines(deck->warnings(), "warning: ");
  folder.on_valid_input = [](const std::vector<std::string>& lines) {
    print_lines(lines);
    catch_signals();
  };
  Simulation simulation(*deck, ranks.handle(), folder);
  std::string failure;
  try {
    step_to_the_end(ranks, simulation, deck->end_time());
  } catch (const RunFailure& error) {
    failure = error.what();
  }
  Outcome outcome{parse_summary(simulation.summary(), "the summary"), simulation.folder()};
  if (!failure.empty() && outcome.summary.reason != failure) throw RunFailure(failure);  // It could not even conclude
  // Only the root knows of this one, which is the last. It is about the folder, and not about the magnet.
  if (auto& warnings = outcome.summary.warnings; !warnings.empty() && warnings.back().rfind("no report", 0) == 0) {
    print_lines({warnings.back()}, "warning: ");
    warnings.pop_back();
  }
  if (ranks.is_root() && outcome.summary.status == "failed") print_lines({outcome.summary.reason}, "error: ");
  return outcome;
}

ExitStatus run_command(const Communicator& ranks, const DeckOptions& deck_options, const ResultFolder& folder) {
  const Outcome outcome = simulate(ranks, deck_options, folder);
  if (ranks.is_root()) print_summary(outcome.summary, outcome.folder);
  return outcome.summary.status == "failed" ? run_failed : success;
}

}  // namespace volute
