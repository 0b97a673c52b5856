#include "io/analysis/study.hpp"

#include <map>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/text/strings.hpp"

namespace volute::analysis {
namespace {

/// Fills in the row's own figures, and gives its run if that is good.
std::optional<StoredRun> load(StudyRow& row) {
  Attempt& attempt = row.attempt;
  if (attempt.folder.empty()) return std::nullopt;
  try {
    const Summary summary = read_summary(attempt.folder / "summary.json");
    row.unknowns = summary.unknowns;
    row.wall = summary.wall;
    if (!attempt.good()) return std::nullopt;
    StoredRun run = read_run(attempt.folder);
    row.energy = dissipated(summary);
    row.peak_rise = run.peak_rise();
    if (summary.status == "stopped") row.stop_time = summary.end_time;
    return run;
  } catch (const InputError& error) {
    if (attempt.good()) attempt.reason = error.what();
    attempt.status = "failed";
    return std::nullopt;
  }
}

std::vector<Trial> trials_of(const std::vector<StudyRow>& rows, std::optional<double> StudyRow::*quantity) {
  std::vector<Trial> trials;
  for (const StudyRow& row : rows) {
    if (const std::optional<double>& result = row.*quantity) {
      trials.push_back({row.attempt.value, *result});
    } else if (row.attempt.good()) {
      trials.clear();  // Earlier runs say nothing of one that lacks the quantity
    }
  }
  return trials;
}

}  // namespace

void extrapolate(Study& study) {
  for (const auto& [key, quantity] :
       {std::pair("energy_J", &StudyRow::energy), std::pair{"peak_rise_K", &StudyRow::peak_rise},
        std::pair{"stop_time_s", &StudyRow::stop_time}}) {
    if (const auto limit = extrapolate(trials_of(study.rows, quantity))) study.converged.emplace_back(key, *limit);
  }
}

Study tabulate(const std::string& key, const std::vector<Attempt>& attempts) {
  Study study{key};
  std::map<std::size_t, StoredRun> runs;
  for (const Attempt& attempt : attempts) {
    study.rows.push_back({attempt});
    if (std::optional<StoredRun> run = load(study.rows.back())) runs[study.rows.size() - 1] = std::move(*run);
  }
  study.energy = estimate_error(trials_of(study.rows, &StudyRow::energy));
  study.peak_rise = estimate_error(trials_of(study.rows, &StudyRow::peak_rise));
  if (runs.empty()) return study;

  const auto& [last, reference] = *runs.rbegin();
  study.reference = attempts[last].value;
  if (last + 1 < attempts.size()) {
    study.notes.push_back(fmt::format("the last value has no result, so the reference is the last good one, {}",
                                      text::excerpt(attempts[last].value)));
  }
  for (const auto& [index, run] : runs) {
    const std::string value = text::excerpt(attempts[index].value);
    const Comparison& comparison = study.rows[index].comparison = compare(reference, run);
    if (!comparison.same_span) {
      study.notes.push_back(
          fmt::format("{} ends at {:.9g} s and the reference at {:.9g} s, so its errors are over their common span",
                      value, run.end(), reference.end()));
    }
    for (const std::string& warning : run.summary.warnings)
      study.notes.push_back(fmt::format("{}: {}", value, warning));
  }
  return study;
}

}  // namespace volute::analysis
