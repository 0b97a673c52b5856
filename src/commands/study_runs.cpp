#include "src/commands/study_runs.hpp"

#include <cstdio>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "discretization/parallel/communicator.hpp"
#include "io/deck/node.hpp"
#include "io/files/errors.hpp"
#include "io/results/folder.hpp"
#include "io/results/summary.hpp"
#include "io/text/printable.hpp"
#include "io/text/strings.hpp"
#include "src/process/collective_failure.hpp"
#include "src/process/timers.hpp"

namespace volute {
namespace {

using analysis::Attempt;

/// Discards standard output while it lives.
class Silence {
 public:
  Silence() : saved_(dup(STDOUT_FILENO)) {
    std::fflush(stdout);
    const int sink = open("/dev/null", O_WRONLY);
    dup2(sink < 0 ? STDERR_FILENO : sink, STDOUT_FILENO);
    if (sink >= 0) close(sink);
  }
  ~Silence() {
    if (saved_ < 0) return;
    std::fflush(stdout);
    dup2(saved_, STDOUT_FILENO);
    close(saved_);
  }
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;

 private:
  int saved_;
};

/// Runs the case in the attempt's folder, unless that is reused.
void carry_out(Case& each, Attempt& attempt) {
  restart_clocks();
  if (!attempt.reused) {
    RunOptions options;
    options.folder = attempt.folder;
    options.force = true;
    const Silence silence;
    run_command(each.options, options);
  }
  on_root([&] {
    const Summary summary = read_summary(attempt.folder / "summary.json");
    attempt.status = summary.status;
    attempt.reason = summary.reason;
  });
  world::broadcast(attempt.status);
  world::broadcast(attempt.reason);
}

}  // namespace

Case::Case(DeckOptions given, const std::vector<std::string>& settings) : options(std::move(given)) {
  options.overrides.insert(options.overrides.end(), settings.begin(), settings.end());
  try {
    together([&] { deck = deck::read_deck(options.file, options.overrides); });
  } catch (const InputError& error) {
    fault = error.what();
    for (const std::string& setting : settings)
      text::replace_all(fault, deck::override_label(setting), text::excerpt(setting));
  }
}

StudyRuns::StudyRuns(const DeckOptions& deck_options, const RunOptions& options)
    : folder(
          options.folder.value_or(std::filesystem::path("results") / (deck_options.file.stem().string() + "_study"))),
      places_(folder, options.force) {
  on_root([&] { choose_result_folder(deck_options.file, folder, true); });
}

Attempt StudyRuns::run(Case& each, const std::string& key, const std::string& value, const std::string& progress) {
  if (interrupted_) return {value, "skipped", "the study was interrupted"};
  const auto failed = [&](const std::string& reason) {
    if (world::is_root()) fmt::print(stderr, "error: {}\n", text::printable_lines(reason));
    return Attempt{value, "failed", reason};
  };
  analysis::StudyFolder::Place place;
  on_root([&] {
    if (each.fault.empty()) place = places_.place(key, value, each.deck.resolved_yaml);
    text::print_line(
        stderr, fmt::format("[{}] {} = {}{}", progress, key, text::excerpt(value), place.done ? ": already done" : ""));
  });
  if (!each.fault.empty()) return failed(each.fault);
  std::string name = place.folder.string();
  world::broadcast(name);
  Attempt attempt{value, "failed", "", name, world::max(place.done ? 1 : 0) > 0};
  try {
    carry_out(each, attempt);
  } catch (const InputError& error) {
    each.fault = error.what();
    return failed(each.fault);
  } catch (const RunFailure& error) {
    return failed(error.what());
  } catch (const std::exception& error) {
    if (world::size() > 1) throw;  // The ranks are out of step
    return failed(error.what());
  }
  interrupted_ = attempt.reason == "it was interrupted";
  return attempt;
}

}  // namespace volute
