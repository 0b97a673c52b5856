#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/analysis/bisection.hpp"
#include "io/analysis/formats.hpp"
#include "io/analysis/variation.hpp"
#include "io/deck/key_number.hpp"
#include "io/files/errors.hpp"
#include "io/files/text_file.hpp"
#include "io/report/report.hpp"
#include "io/results/folder.hpp"
#include "io/text/printable.hpp"
#include "io/text/strings.hpp"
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

/// Throws InputError if it cannot be written.
std::filesystem::path folder_of(const Communicator& ranks, const StudyOptions& options) {
  std::filesystem::path folder = options.folder;
  if (folder.empty()) folder = std::filesystem::path("results") / (options.deck.file.stem().string() + "_study");
  on_root(ranks, [&] { choose_result_folder(options.deck.file, folder, true); });
  return folder;
}

using Settings = std::vector<analysis::KeyValue>;

/// A grid's folders have only the last part of each key, or their names would be cut short.
void name(Case& each, const Settings& settings) {
  for (const analysis::KeyValue& setting : settings) {
    const std::string comma = each.label.empty() ? "" : ", ";
    each.value += comma + setting.text;
    each.label += fmt::format("{}{} = {}", comma, setting.key, text::excerpt(setting.text));
    each.name +=
        fmt::format("{} {} ", setting.key.substr(settings.size() > 1 ? setting.key.rfind('.') + 1 : 0), setting.text);
  }
}

/// Of the keys that the case's deck has.
Case case_of(const Communicator& ranks, const DeckOptions& deck_options, Settings& settings) {
  std::vector<std::string> assignments;
  for (const analysis::KeyValue& setting : settings) assignments.push_back(setting.key + "=" + setting.text);
  Case each(ranks, deck_options, assignments);
  name(each, settings);
  for (analysis::KeyValue& setting : settings) {
    if (const auto found = each.fault.empty() ? deck::number_at(each.deck, setting.key) : std::nullopt)
      setting.number = found->value, setting.unit = found->unit;
  }
  return each;
}

/// Each row comes with the settings of its case.
ExitStatus run_and_report(const Venue& venue, const StudyOptions& options, std::vector<Case>& cases,
                          std::vector<analysis::StudyRow> rows, bool converges) {
  require_a_valid_case(cases);
  for (const std::string& path : options.show) check_summary_path(path, "--show");
  const std::filesystem::path folder = folder_of(venue.ranks, options);
  const std::vector<analysis::Attempt> attempts = StudyRuns(venue, folder, options.force).run(cases);
  require_a_valid_case(cases);  // Some faults show only when the mesh is made

  bool complete = false;
  on_root(venue.ranks, [&] {
    std::vector<std::string> keys;
    for (const analysis::KeyValue& setting : rows[0].settings) keys.push_back(setting.key);
    for (std::size_t k = 0; k < rows.size(); ++k) rows[k].attempt = attempts[k];
    analysis::Study study = analysis::tabulate(fmt::format("{}", fmt::join(keys, ", ")), rows, options.show);
    if (converges) analysis::extrapolate(study);
    report(study, folder, options.json);
    complete = std::all_of(study.rows.begin(), study.rows.end(), [](const auto& row) { return row.attempt.good(); });
  });
  return venue.ranks.any(complete) ? success : run_failed;
}

}  // namespace

ExitStatus study_command(const Venue& venue, const StudyOptions& options) {
  std::vector<analysis::Variation> variations(options.vary.size());
  std::transform(options.vary.begin(), options.vary.end(), variations.begin(), analysis::parse_variation);
  std::vector<Case> cases;
  std::vector<analysis::StudyRow> rows;
  for (const std::vector<std::string>& values : analysis::grid_of(variations)) {
    Settings& settings = rows.emplace_back().settings;
    for (std::size_t k = 0; k < values.size(); ++k) settings.push_back({variations[k].key, values[k]});
    cases.push_back(case_of(venue.ranks, options.deck, settings));
  }
  return run_and_report(venue, options, cases, rows, false);
}

ExitStatus converge_command(const Venue& venue, const StudyOptions& options) {
  const Case given(venue.ranks, options.deck, {});
  require_a_valid_case({given});
  std::vector<Case> cases;
  std::vector<analysis::StudyRow> rows;
  for (const double fineness : {1.0, 1.5, 2.0}) {
    std::vector<std::string> finer;
    on_each(venue.ranks, [&] { finer = finer_settings(given.deck, fineness); });
    rows.emplace_back().settings = {{"fineness", fmt::format("{}", fineness), fineness}};
    name(cases.emplace_back(venue.ranks, options.deck, finer), rows.back().settings);
  }
  return run_and_report(venue, options, cases, rows, true);
}

ExitStatus bisect_command(const Communicator& ranks, const StudyOptions& options, const std::string& bracket_text,
                          const std::string& within) {
  const analysis::Bracket bracket = analysis::parse_bracket(bracket_text, within);
  if (options.vary.size() > 1) throw InputError("--bisect takes at most one --vary.");
  const analysis::Variation variation =
      options.vary.empty() ? analysis::Variation{"", {""}} : analysis::parse_variation(options.vary[0]);
  const auto case_at = [&](const std::string& varied, double value) {
    Settings settings{{bracket.key, bracket.written(value)}};
    if (!varied.empty()) settings.insert(settings.begin(), {variation.key, varied});
    Case each = case_of(ranks, options.deck, settings);
    each.value = bracket.written(value);
    each.name = fmt::format("{} {} {} {}", variation.key, varied, bracket.key, each.value);
    return each;
  };
  for (const std::string& varied : variation.values) {
    for (const double end : {bracket.first, bracket.last}) {
      const Case each = case_at(varied, end);
      require_a_valid_case({each});
      if (!each.deck.time.stop_at_temperature || each.deck.physics == deck::Physics::magnetic) {
        throw InputError(each.deck.locate("time.stop_at_temperature") +
                         "--bisect needs this, in a run with heat: a run that reaches it counts as a runaway.");
      }
    }
  }

  const std::filesystem::path folder = folder_of(ranks, options);
  StudyRuns runs({ranks}, folder, options.force);
  analysis::Limits limits{bracket, variation.key};
  for (const std::string& varied : variation.values) {
    limits.searches.push_back(analysis::bisect(bracket, varied, [&](double value) {
      std::vector<Case> one{case_at(varied, value)};
      analysis::Sample sample{value, runs.run(one)[0], heater_energy(one[0].deck)};
      on_root(ranks, [&] { sample.ran_away = sample.attempt.good() && analysis::ran_away(sample.attempt); });
      sample.ran_away = ranks.any(sample.ran_away);
      return sample;
    }));
  }
  on_root(ranks, [&] { report(limits, folder, options.json); });
  const auto found = [](const analysis::Search& search) { return search.trouble.empty(); };
  return std::all_of(limits.searches.begin(), limits.searches.end(), found) ? success : run_failed;
}

}  // namespace volute
