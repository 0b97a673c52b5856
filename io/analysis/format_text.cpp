#include <fmt/format.h>

#include "io/analysis/bisection.hpp"
#include "io/analysis/formats.hpp"
#include "io/analysis/sheet.hpp"
#include "io/text/printable.hpp"
#include "io/text/strings.hpp"

namespace volute::analysis {
namespace {

std::string percent(const std::optional<double>& fraction) {
  if (!fraction) return "-";
  const double value = 100 * *fraction;
  return value >= 100 && value < 1e6 ? fmt::format("{:.0f} %", value) : fmt::format("{:.3g} %", value);
}

std::string number(const std::optional<double>& value, int digits) {
  return value ? fmt::format("{:.{}g}", *value, digits) : "-";
}

std::string listed(const std::vector<std::string>& notes) {
  std::string lines;
  for (const std::string& note : notes) lines += fmt::format("note: {}\n", text::printable(note));
  return lines;
}

std::string estimate_line(const char* name, const ErrorEstimate& estimate) {
  return fmt::format("  {:<9}  {:>10}  {}\n", name, percent(estimate.error), estimate.explanation);
}

/// Each run's settings, and the numbers that were asked for.
std::string shown_table(const Study& study) {
  Table table(1);
  for (const KeyValue& setting : study.rows[0].settings) table[0].push_back(text::excerpt(setting.key));
  table[0].insert(table[0].end(), {"status", "energy_J", "peak_rise_K"});
  for (const std::string& path : study.shown) table[0].push_back(text::excerpt(path));
  for (const StudyRow& row : study.rows) {
    std::vector<std::string>& cells = table.emplace_back();
    for (const KeyValue& setting : row.settings) cells.push_back(text::excerpt(setting.text));
    cells.insert(cells.end(), {row.attempt.status, number(row.energy, 6), number(row.peak_rise, 6)});
    for (const std::optional<double>& value : row.shown) cells.push_back(number(value, 6));
  }
  return aligned(table);
}

}  // namespace

std::string as_text(const Comparison& comparison) {
  Table curves{{"", "epsilon", "1 - R^2"}};
  for (const ComparedCurve& curve : compared_curves) {
    const Agreement& agreement = comparison.*curve.member;
    curves.push_back({curve.label, percent(agreement.epsilon), number(agreement.one_minus_r2, 3)});
  }
  Table totals{{"", "error"},
               {"dissipated energy", percent(comparison.energy_error)},
               {"peak rise", percent(comparison.peak_rise_error)}};
  for (const CrossingError& crossing : comparison.crossings)
    totals.push_back({fmt::format("current at {:g} K", crossing.temperature), percent(crossing.error)});
  return fmt::format("{} against {}, from 0 to {:.9g} s\n{}\n{}{}", text::printable(comparison.run.string()),
                     text::printable(comparison.reference.string()), comparison.end, aligned(curves), aligned(totals),
                     listed(comparison.notes));
}

std::string as_text(const Study& study) {
  Table table{{"", "", "", "wall", "energy", "peak rise", "energy", "epsilon", "epsilon", "epsilon", "epsilon"},
              {"value", "status", "unknowns", "[s]", "[J]", "[K]", "error", "rise", "loss", "field", "voltage"}};
  std::string failures;
  for (const StudyRow& row : study.rows) {
    const std::string value = text::excerpt(row.attempt.value);
    table.push_back({value, row.attempt.status, row.unknowns ? std::to_string(*row.unknowns) : "-",
                     row.wall ? fmt::format("{:.1f}", *row.wall) : "-", number(row.energy, 6), number(row.peak_rise, 6),
                     percent(row.comparison.energy_error)});
    for (const ComparedCurve& curve : compared_curves)
      table.back().push_back(percent((row.comparison.*curve.member).epsilon));
    if (row.attempt.status == "failed") failures += fmt::format("{} failed: {}\n", value, row.attempt.reason);
  }
  if (study.is_grid()) return shown_table(study) + failures + listed(study.notes);
  const std::string body =
      aligned(table) + (study.shown.empty() ? "" : "\n" + shown_table(study)) + failures + listed(study.notes);
  if (!study.reference) return fmt::format("{}: no value has a result\n{}", study.key, body);
  const std::string reference = text::excerpt(*study.reference);
  if (!study.converged.empty()) {
    Table limits{{"", "value", "uncertainty"}};
    for (const auto& [key, limit] : study.converged)
      limits.push_back({key, number(limit.value, 6), number(limit.uncertainty, 2)});
    return fmt::format("{}, against {}\n{}\nExtrapolated to cells of no size\n{}", study.key, reference, body,
                       aligned(limits));
  }
  return fmt::format("{}, against {}\n{}\nError left at {}\n{}{}", study.key, reference, body, reference,
                     estimate_line("energy", study.energy), estimate_line("peak rise", study.peak_rise));
}

std::string as_text(const Limits& limits) {
  std::string lines = fmt::format("The limit of thermal runaway in {}, within {:g} %\n", limits.bracket.key,
                                  100 * limits.bracket.within);
  for (const Search& search : limits.searches) {
    lines += search.varied.empty() ? "  " : fmt::format("  {} = {}: ", limits.varied_key, text::excerpt(search.varied));
    if (!search.trouble.empty() || !search.safe || !search.runaway) {
      lines += search.trouble + "\n";
      continue;
    }
    lines += fmt::format("safe at {}, and runs away at {}", search.safe->attempt.value, search.runaway->attempt.value);
    if (search.safe->heater_energy != search.runaway->heater_energy)
      lines += fmt::format("; the heaters give {:.4g} and {:.4g} J", search.safe->heater_energy,
                           search.runaway->heater_energy);
    lines += fmt::format(" ({} runs)\n", search.trials.size());
  }
  return lines;
}

}  // namespace volute::analysis
