#include "src/commands/study_runs.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "discretization/core/host_threads.hpp"
#include "io/deck/node.hpp"
#include "io/files/errors.hpp"
#include "io/results/summary.hpp"
#include "io/text/printable.hpp"
#include "io/text/strings.hpp"
#include "src/commands/signals.hpp"
#include "src/model/run_size.hpp"
#include "src/process/collective_failure.hpp"

namespace volute {
namespace {

using analysis::Attempt;

void read_outcome(const Communicator& ranks, Attempt& attempt) {
  on_root(ranks, [&] {
    const Summary summary = read_summary(attempt.folder / "summary.json");
    attempt.status = summary.status;
    attempt.reason = summary.reason;
  });
  ranks.broadcast(attempt.status);
  ranks.broadcast(attempt.reason);
}

/// With room for its mesh to grow [MB].
double memory_for(const deck::Deck& deck, const Resources& resources) {
  try {
    return deck.mesh.file ? 0 : 3 * estimate_size(deck, resources).memory;
  } catch (const InputError&) {  // Its run will tell
    return 0;
  }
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

int Venue::at_once() const {
  if (workers == nullptr) return 1;
  return jobs > 0 ? jobs : usable_processors();
}

StudyRuns::StudyRuns(const Venue& venue, const std::filesystem::path& folder, bool force, bool quiet)
    : venue_(venue), places_(folder, force), quiet_(quiet) {}

void StudyRuns::announce(const Job& job) const {
  if (!venue_.ranks.is_root()) return;
  text::print_line(stderr, job.tag + job.of.label + (job.attempt.reused ? ": already done" : ""));
}

std::vector<Attempt> StudyRuns::run(std::vector<Case>& cases) {
  const Communicator& ranks = venue_.ranks;
  std::vector<Attempt> attempts;
  attempts.reserve(cases.size());
  std::vector<Job> waiting;
  const bool is_whole = count_ == 0 && cases.size() > 1 && !quiet_;
  for (Case& each : cases) {
    Attempt& attempt = attempts.emplace_back(Attempt{each.value, "skipped", "the study was interrupted"});
    Job job{each, attempt,
            is_whole ? fmt::format("[{}/{}] ", ++count_, cases.size()) : fmt::format("[run {}] ", ++count_)};
    if (interrupted_) continue;
    if (!each.fault.empty()) {
      announce(job);
      if (ranks.is_root()) fmt::print(stderr, "error: {}\n", text::printable_lines(each.fault));
      attempt = {each.value, "failed", each.fault};
      continue;
    }
    analysis::StudyFolder::Place place;
    on_root(ranks, [&] { place = places_.place(each.name, each.deck.resolved_yaml); });
    std::string name = place.folder.string();
    ranks.broadcast(name);
    attempt.folder = name;
    attempt.reused = ranks.any(place.done);
    job.resumes = ranks.any(place.begun);
    if (attempt.reused) announce(job);
    attempt.reused ? read_outcome(ranks, attempt) : waiting.push_back(job);
  }
  if (venue_.workers != nullptr) run_side_by_side(waiting);
  for (Job& job : waiting) {
    if (venue_.workers == nullptr && !interrupted_) run_here(job);
    if (job.attempt.status == "skipped") job.attempt.folder.clear();
  }
  return attempts;
}

void StudyRuns::run_here(Job& job) {
  const Communicator& ranks = venue_.ranks;
  const auto fail = [&](const std::string& reason) {
    if (ranks.is_root()) fmt::print(stderr, "error: {}\n", text::printable_lines(reason));
    job.attempt = {job.of.value, "failed", reason};
  };
  announce(job);
  ResultFolder folder(job.attempt.folder);
  (job.resumes ? folder.resume : folder.force) = true;
  try {
    simulate(ranks, job.of.options, folder);
    read_outcome(ranks, job.attempt);
  } catch (const InputError& error) {
    if (std::exchange(job.resumes, false)) return run_here(job);  // Its checkpoint will not do
    fail(job.of.fault = error.what());
  } catch (const RunFailure& error) {
    fail(error.what());
  } catch (const std::exception& error) {
    if (ranks.size() > 1) throw;  // The ranks are out of step
    fail(error.what());
  }
  interrupted_ = job.attempt.reason == reason_if_interrupted;
}

void StudyRuns::start(Job& job, int number, int threads) const {
  announce(job);
  job.errors.clear();
  std::vector<std::string> words{"run", "--output=" + job.attempt.folder.string(),
                                 job.resumes ? "--resume" : "--force"};
  for (const std::string& setting : job.of.options.overrides) words.push_back("--set=" + setting);
  if (host_threads() > 1) words.push_back(fmt::format("--kokkos-num-threads={}", threads));
  words.insert(words.end(), {"--", job.of.options.file.string()});
  venue_.workers->start(number, threads, words);
}

void StudyRuns::take_line(Job& job, const std::string& line) const {
  if (!job.errors.empty()) job.errors += "\n" + line;
  if (job.errors.empty() && line.rfind("error", 0) == 0) job.errors = text::trim(line.substr(line.find(':') + 1));
  if (!quiet_ || !job.errors.empty()) text::print_line(stderr, job.tag + line);
}

void StudyRuns::take_end(Job& job, int status) const {
  Attempt& attempt = job.attempt;
  if (status == success || status == run_failed) {
    try {
      read_outcome(venue_.ranks, attempt);
      if (attempt.good() == (status == success) && attempt.reason != reason_if_unended) return;
    } catch (const InputError&) {  // It did not get as far as a summary
    }
  }
  if (status == bad_input) job.of.fault = job.errors;
  if (job.errors.empty()) {
    job.errors = interrupted_
                     ? reason_if_interrupted
                     : fmt::format("its process ended with {} {}", status < 0 ? "signal" : "status", std::abs(status));
    text::print_line(stderr, job.tag + "error: " + job.errors);
  }
  attempt = {job.of.value, "failed", job.errors};
}

void StudyRuns::run_side_by_side(std::vector<Job>& jobs) {
  const int count = static_cast<int>(jobs.size()), at_once = std::min(venue_.at_once(), count);
  if (count == 0) return;
  catch_signals();
  const Resources resources = available_resources(venue_.ranks);
  for (Job& job : jobs) job.memory = memory_for(job.of.deck, resources);
  const int threads = std::max(host_threads() / at_once, 1);
  double memory = 0;
  for (int next = 0, running = 0; running > 0 || (next < count && !interrupted_);) {
    if (!interrupted_ && take_request(venue_.ranks) == Request::stop) {
      interrupted_ = true;
      venue_.workers->interrupt();
    }
    for (; !interrupted_ && next < count && running < at_once; ++next, ++running) {
      if (running > 0 && memory + jobs[next].memory > resources.memory) break;
      memory += jobs[next].memory;
      start(jobs[next], next, threads);
    }
    const std::optional<Workers::News> news = venue_.workers->next();
    if (!news) continue;
    Job& job = jobs[news->job];
    if (!news->status) {
      take_line(job, news->line);
    } else if (*news->status == bad_input && std::exchange(job.resumes, false)) {
      start(job, news->job, threads);  // Its checkpoint will not do
    } else {
      take_end(job, *news->status);
      memory -= job.memory;
      --running;
    }
  }
}

}  // namespace volute
