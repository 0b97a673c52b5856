#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/analysis/bisection.hpp"
#include "io/analysis/formats.hpp"
#include "io/analysis/variation.hpp"
#include "io/files/errors.hpp"
#include "io/files/text_file.hpp"
#include "io/report/report.hpp"
#include "io/text/printable.hpp"
#include "src/commands/analysis.hpp"
#include "src/commands/report.hpp"
#include "src/commands/study_runs.hpp"
#include "src/model/finer_deck.hpp"
#include "src/process/collective_failure.hpp"

namespace volute {
namespace {

/// If no value can be run, the fault is in the command.
void require_a_valid_case(const std::vector<Case>& cases) {
  std::string faults;
  for (const Case& each : cases) {
    if (each.fault.empty()) return;
    if (faults.find(each.fault) == std::string::npos) faults += (faults.empty() ? "" : "\n") + each.fault;
  }
  throw InputError(faults);
}

/// Writes and prints the tables of a study, or of its limits.
template <class Result>
void report(const Result& result, const std::filesystem::path& folder, bool json) {
  const std::string document = as_json(result);
  fmt::print("{}", text::printable_lines(json ? document : as_text(result)));
  std::filesystem::create_directories(folder);
  write_text(folder / "study.csv", as_csv(result));
  write_text(folder / "study.json", document);
  report_or_warn([&] { write_study_report(folder); });
  if (!json) text::print_line(stdout, "Results are in " + folder.string());
}

/// In all, for as long as the deck has them on [J].
double heater_energy(const deck::Deck& deck) {
  double energy = 0;
  for (const deck::Heater& heater : deck.heaters)
    energy += heater.power * std::max(0.0, std::min(heater.end.value_or(HUGE_VAL), deck.time.end) - heater.start);
  return energy;
}

ExitStatus compare_cases(const Communicator& ranks, const DeckOptions& deck_options,
                         const analysis::Variation& variation, std::vector<Case>& cases, const ResultFolder& options,
                         bool json, bool converges) {
  require_a_valid_case(cases);
  StudyRuns runs(ranks, deck_options, options);
  std::vector<analysis::Attempt> attempts;
  attempts.reserve(cases.size());
  for (std::size_t k = 0; k < cases.size(); ++k)
    attempts.push_back(
        runs.run(cases[k], variation.key, variation.values[k], fmt::format("{}/{}", k + 1, cases.size())));
  require_a_valid_case(cases);  // Some faults show only when the mesh is made

  bool complete = false;
  on_root(ranks, [&] {
    analysis::Study study = analysis::tabulate(variation.key, attempts);
    if (converges) analysis::extrapolate(study);
    report(study, runs.folder, json);
    complete = std::all_of(study.rows.begin(), study.rows.end(), [](const auto& row) { return row.attempt.good(); });
  });
  return ranks.any(complete) ? success : run_failed;
}

}  // namespace

ExitStatus study_command(const Communicator& ranks, const DeckOptions& deck_options, const std::string& vary,
                         const ResultFolder& options, bool json) {
  const analysis::Variation variation = analysis::parse_variation(vary);
  std::vector<Case> cases;
  cases.reserve(variation.values.size());
  for (const std::string& value : variation.values)
    cases.emplace_back(ranks, deck_options, std::vector{variation.key + "=" + value});
  return compare_cases(ranks, deck_options, variation, cases, options, json, false);
}

ExitStatus converge_command(const Communicator& ranks, const DeckOptions& deck_options, const ResultFolder& options,
                            bool json) {
  const analysis::Variation variation{"fineness", {"1", "1.5", "2"}};
  const Case given(ranks, deck_options, {});
  require_a_valid_case({given});
  std::vector<Case> cases;
  for (const std::string& value : variation.values) {
    std::vector<std::string> settings;
    on_each(ranks, [&] { settings = finer_settings(given.deck, std::stod(value)); });
    cases.emplace_back(ranks, deck_options, settings);
  }
  return compare_cases(ranks, deck_options, variation, cases, options, json, true);
}

ExitStatus bisect_command(const Communicator& ranks, const DeckOptions& deck_options, const BisectOptions& given,
                          const ResultFolder& options, bool json) {
  const analysis::Bracket bracket = analysis::parse_bracket(given.bracket, given.within);
  const analysis::Variation variation =
      given.vary.empty() ? analysis::Variation{"", {""}} : analysis::parse_variation(given.vary);
  const auto case_of = [&](const std::string& varied, double value) {
    std::vector<std::string> settings{bracket.key + "=" + bracket.written(value)};
    if (!varied.empty()) settings.insert(settings.begin(), variation.key + "=" + varied);
    return Case(ranks, deck_options, settings);
  };
  for (const std::string& varied : variation.values) {
    for (const double end : {bracket.first, bracket.last}) {
      const Case each = case_of(varied, end);
      require_a_valid_case({each});
      if (!each.deck.time.stop_at_temperature || each.deck.physics == deck::Physics::magnetic) {
        throw InputError(each.deck.locate("time.stop_at_temperature") +
                         "--bisect needs this, in a run with heat: a run that reaches it counts as a runaway.");
      }
    }
  }

  StudyRuns runs(ranks, deck_options, options);
  analysis::Limits limits{bracket, variation.key};
  for (const std::string& varied : variation.values) {
    const std::string key =
        varied.empty() ? bracket.key : fmt::format("{} = {}, {}", variation.key, varied, bracket.key);
    int count = 0;
    limits.searches.push_back(analysis::bisect(bracket, varied, [&](double value) {
      Case each = case_of(varied, value);
      analysis::Sample sample{value, runs.run(each, key, bracket.written(value), fmt::format("run {}", ++count)),
                              heater_energy(each.deck)};
      on_root(ranks, [&] { sample.ran_away = sample.attempt.good() && analysis::ran_away(sample.attempt); });
      sample.ran_away = ranks.any(sample.ran_away);
      return sample;
    }));
  }
  on_root(ranks, [&] { report(limits, runs.folder, json); });
  const auto found = [](const analysis::Search& search) { return search.trouble.empty(); };
  return std::all_of(limits.searches.begin(), limits.searches.end(), found) ? success : run_failed;
}

}  // namespace volute
