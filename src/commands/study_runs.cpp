#include "src/commands/study_runs.hpp"

#include <fmt/format.h>

#include "io/deck/node.hpp"
#include "io/files/errors.hpp"
#include "io/results/folder.hpp"
#include "io/results/summary.hpp"
#include "io/text/printable.hpp"
#include "io/text/strings.hpp"
#include "src/process/collective_failure.hpp"

namespace volute {
namespace {

using analysis::Attempt;

/// Runs the case in the attempt's folder, unless that is reused.
void carry_out(const Communicator& ranks, const Case& each, Attempt& attempt) {
  ResultFolder folder(attempt.folder);
  folder.force = true;
  if (!attempt.reused) simulate(ranks, each.options, folder);
  on_root(ranks, [&] {
    const Summary summary = read_summary(attempt.folder / "summary.json");
    attempt.status = summary.status;
    attempt.reason = summary.reason;
  });
  ranks.broadcast(attempt.status);
  ranks.broadcast(attempt.reason);
}

}  // namespace

Case::Case(const Communicator& ranks, DeckOptions given, const std::vector<std::string>& settings)
    : options(std::move(given)) {
  options.overrides.insert(options.overrides.end(), settings.begin(), settings.end());
  try {
    on_each(ranks, [&] { deck = deck::read_deck(options.file, options.overrides); });
  } catch (const InputError& error) {
    fault = error.what();
    for (const std::string& setting : settings)
      text::replace_all(fault, deck::override_label(setting), text::excerpt(setting));
  }
}

StudyRuns::StudyRuns(const Communicator& all, const DeckOptions& deck_options, const ResultFolder& options)
    : folder(options.path.empty() ? std::filesystem::path("results") / (deck_options.file.stem().string() + "_study")
                                  : options.path),
      ranks_(all),
      places_(folder, options.force) {
  on_root(ranks_, [&] { choose_result_folder(deck_options.file, folder, true); });
}

Attempt StudyRuns::run(Case& each, const std::string& key, const std::string& value, const std::string& progress) {
  if (interrupted_) return {value, "skipped", "the study was interrupted"};
  const auto failed = [&](const std::string& reason) {
    if (ranks_.is_root()) fmt::print(stderr, "error: {}\n", text::printable_lines(reason));
    return Attempt{value, "failed", reason};
  };
  analysis::StudyFolder::Place place;
  on_root(ranks_, [&] {
    if (each.fault.empty()) place = places_.place(key, value, each.deck.resolved_yaml);
    text::print_line(
        stderr, fmt::format("[{}] {} = {}{}", progress, key, text::excerpt(value), place.done ? ": already done" : ""));
  });
  if (!each.fault.empty()) return failed(each.fault);
  std::string name = place.folder.string();
  ranks_.broadcast(name);
  Attempt attempt{value, "failed", "", name, ranks_.any(place.done)};
  try {
    carry_out(ranks_, each, attempt);
  } catch (const InputError& error) {
    each.fault = error.what();
    return failed(each.fault);
  } catch (const RunFailure& error) {
    return failed(error.what());
  } catch (const std::exception& error) {
    if (ranks_.size() > 1) throw;  // The ranks are out of step
    return failed(error.what());
  }
  interrupted_ = attempt.reason == "it was interrupted";
  return attempt;
}

}  // namespace volute
