#include <algorithm>
#include <cstdio>

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include "discretization/parallel/world.hpp"
#include "io/analysis/formats.hpp"
#include "io/analysis/study_folder.hpp"
#include "io/analysis/variation.hpp"
#include "io/input_error.hpp"
#include "io/report/report.hpp"
#include "io/results/folder.hpp"
#include "io/text/strings.hpp"
#include "src/commands/analysis.hpp"
#include "src/commands/report.hpp"
#include "src/phase.hpp"
#include "src/together.hpp"

namespace volute {
namespace {

namespace fs = std::filesystem;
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

/// One value's deck.
struct Case {
  DeckOptions options;
  std::string resolved;
  std::string fault;  ///< Why it cannot be run, if so
};

std::vector<Case> read_cases(const DeckOptions& deck_options, const analysis::Variation& variation) {
  std::vector<Case> cases;
  for (const std::string& value : variation.values) {
    Case& next = cases.emplace_back(Case{deck_options});
    next.options.overrides.push_back(fmt::format("{}={}", variation.key, value));
    try {
      together([&] { next.resolved = deck::read_deck(next.options.file, next.options.overrides).resolved_yaml; });
    } catch (const InputError& error) {
      next.fault = error.what();
    }
  }
  return cases;
}

/// If no value can be run, the fault is in the command.
void require_a_valid_case(const std::vector<Case>& cases) {
  std::string faults;
  for (const Case& each : cases) {
    if (each.fault.empty()) return;
    if (faults.find(each.fault) == std::string::npos) faults += (faults.empty() ? "" : "\n") + each.fault;
  }
  throw InputError(faults);
}

void fail(Attempt& attempt, const std::string& reason) {
  attempt = {attempt.value, "failed", reason};
  if (world::is_root()) fmt::print(stderr, "error: {}\n", reason);
}

/// Runs the case in the attempt's folder, unless that is reused. The root learns how it went.
void carry_out(Case& each, Attempt& attempt) {
  try {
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
  } catch (const InputError& error) {
    each.fault = error.what();
    fail(attempt, each.fault);
  } catch (const RunFailure& error) {
    fail(attempt, error.what());
  } catch (const std::exception& error) {
    if (world::size() > 1) throw;  // The ranks are out of step
    fail(attempt, error.what());
  }
}

bool root_says(bool answer) { return world::max(world::is_root() && answer ? 1 : 0) > 0; }

/// Writes and prints the tables, and tells whether every value has a result.
bool report(const analysis::Study& study, const fs::path& folder, bool json) {
  const std::string document = as_json(study);
  fmt::print("{}", json ? document : as_text(study));
  fs::create_directories(folder);
  write_text(folder / "study.csv", as_csv(study));
  write_text(folder / "study.json", document);
  report_or_warn([&] { write_study_report(folder); });
  if (!json) fmt::print("Results are in {}\n", folder.string());
  return std::all_of(study.rows.begin(), study.rows.end(), [](const auto& row) { return row.attempt.good(); });
}

}  // namespace

ExitStatus study_command(const DeckOptions& deck_options, const std::string& vary, const RunOptions& options,
                         bool json) {
  const analysis::Variation variation = analysis::parse_variation(vary);
  std::vector<Case> cases = read_cases(deck_options, variation);
  require_a_valid_case(cases);
  const fs::path folder = options.folder.value_or(fs::path("results") / (deck_options.file.stem().string() + "_study"));
  on_root([&] { choose_result_folder(deck_options.file, folder, true); });

  analysis::StudyFolder places(folder, options.force);
  std::vector<Attempt> attempts;
  bool interrupted = false;
  for (Case& each : cases) {
    Attempt& attempt = attempts.emplace_back(Attempt{variation.values[attempts.size()]});
    if (interrupted) {
      attempt.reason = "the study was interrupted";
      continue;
    }
    analysis::StudyFolder::Place place;
    on_root([&] {
      if (each.fault.empty()) place = places.place(variation.key, attempt.value, each.resolved);
      fmt::print(stderr, "[{}/{}] {} = {}{}\n", attempts.size(), cases.size(), variation.key,
                 text::excerpt(attempt.value), place.done ? ": already done" : "");
    });
    if (!each.fault.empty()) {
      fail(attempt, each.fault);
      continue;
    }
    std::string name = place.folder.string();
    world::broadcast(name);
    attempt.folder = name;
    attempt.reused = root_says(place.done);
    carry_out(each, attempt);
    interrupted = root_says(attempt.reason == "it was interrupted");
  }
  require_a_valid_case(cases);  // Some faults show only when the mesh is made

  bool complete = false;
  on_root([&] { complete = report(analysis::tabulate(variation.key, attempts), folder, json); });
  return root_says(complete) ? success : run_failed;
}

}  // namespace volute
