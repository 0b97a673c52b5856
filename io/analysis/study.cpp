#include "io/analysis/study.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/files/text_file.hpp"
#include "io/text/strings.hpp"

namespace volute::analysis {
namespace {

/// Fills in the row's own figures, and gives its run if that is good.
std::optional<StoredRun> load(StudyRow& row, const std::vector<std::string>& shown) {
  Attempt& attempt = row.attempt;
  row.shown.resize(shown.size());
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
    const std::string text = read_text(attempt.folder / "summary.json");
    for (std::size_t k = 0; k < shown.size(); ++k) row.shown[k] = number_in_summary(text, shown[k]);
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

Study tabulate(const std::string& key, std::vector<StudyRow> rows, const std::vector<std::string>& shown) {
  Study study{key, std::move(rows)};
  study.shown = shown;
  std::map<std::size_t, StoredRun> runs;
  for (std::size_t k = 0; k < study.rows.size(); ++k) {
    if (std::optional<StoredRun> run = load(study.rows[k], shown)) runs[k] = std::move(*run);
  }
  const auto value_of = [&](std::size_t row) { return text::excerpt(study.rows[row].attempt.value); };
  const auto add_warnings = [&](std::size_t row) {
    for (const std::string& warning : runs[row].summary.warnings)
      study.notes.push_back(fmt::format("{}: {}", value_of(row), warning));
  };
  for (std::size_t k = 0; k < shown.size() && !runs.empty(); ++k) {
    if (std::none_of(study.rows.begin(), study.rows.end(), [&](const StudyRow& row) { return row.shown[k]; }))
      study.notes.push_back(fmt::format("no run's summary has a number at {}", text::excerpt(shown[k])));
  }
  if (study.is_grid()) {
    for (const auto& entry : runs) add_warnings(entry.first);
    study.energy = study.peak_rise = estimate_error({});
    return study;
  }
  study.energy = estimate_error(trials_of(study.rows, &StudyRow::energy));
  study.peak_rise = estimate_error(trials_of(study.rows, &StudyRow::peak_rise));
  if (runs.empty()) return study;

  const auto& [last, reference] = *runs.rbegin();
  study.reference = study.rows[last].attempt.value;
  if (last + 1 < study.rows.size()) {
    study.notes.push_back(
        fmt::format("the last value has no result, so the reference is the last good one, {}", value_of(last)));
  }
  for (const auto& [index, run] : runs) {
    const Comparison& comparison = study.rows[index].comparison = compare(reference, run);
    if (!comparison.same_span) {
      study.notes.push_back(
          fmt::format("{} ends at {:.9g} s and the reference at {:.9g} s, so its errors are over their common span",
                      value_of(index), run.end(), reference.end()));
    }
    add_warnings(index);
  }
  return study;
}

}  // namespace volute::analysis
