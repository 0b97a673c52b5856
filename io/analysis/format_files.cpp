// Comparisons, studies and limits as JSON and CSV.

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "io/analysis/bisection.hpp"
#include "io/analysis/formats.hpp"
#include "io/results/csv_file.hpp"

namespace volute::analysis {
namespace {

using Json = nlohmann::ordered_json;

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

Json or_null(const std::string& words) { return words.empty() ? Json() : Json(words); }

std::string printed(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"; }

void add_errors(const Comparison& comparison, Json& json) {
  for (const ComparedCurve& curve : compared_curves) {
    const Agreement& agreement = comparison.*curve.member;
    json[curve.key] = {{"epsilon", or_null(agreement.epsilon)}, {"one_minus_r2", or_null(agreement.one_minus_r2)}};
  }
  json["energy_error"] = or_null(comparison.energy_error);
  json["peak_rise_error"] = or_null(comparison.peak_rise_error);
  json["crossings"] = Json::array();
  for (const CrossingError& crossing : comparison.crossings) {
    json["crossings"].push_back({{"temperature_K", crossing.temperature},
                                 {"reference_current_A", crossing.reference_current},
                                 {"current_A", crossing.current},
                                 {"current_error", or_null(crossing.error)}});
  }
  const bool compared = comparison.end > 0;
  json["common_end_s"] = compared ? Json(comparison.end) : Json();
  json["same_span"] = compared ? Json(comparison.same_span) : Json();
}

Json json_of(const ErrorEstimate& estimate) {
  return {{"method", estimate.method},
          {"error", or_null(estimate.error)},
          {"order", or_null(estimate.order)},
          {"limit", or_null(estimate.limit)},
          {"converges", or_null(estimate.converges)},
          {"explanation", estimate.explanation}};
}

Json json_of(const StudyRow& row, const std::vector<std::string>& shown) {
  const Attempt& attempt = row.attempt;
  Json json{{"value", attempt.value},
            {"status", attempt.status},
            {"reason", attempt.reason},
            {"folder", or_null(attempt.folder.filename().string())},
            {"reused", attempt.reused},
            {"unknowns", or_null(row.unknowns)},
            {"wall_s", or_null(row.wall)},
            {"energy_J", or_null(row.energy)},
            {"peak_rise_K", or_null(row.peak_rise)}};
  add_errors(row.comparison, json);
  for (const KeyValue& setting : row.settings)
    json["settings"][setting.key] = {
        {"text", setting.text}, {"number", or_null(setting.number)}, {"unit", setting.unit}};
  json["shown"] = Json::object();
  for (std::size_t k = 0; k < shown.size(); ++k) json["shown"][shown[k]] = or_null(row.shown[k]);
  return json;
}

Json json_of(const Sample& trial) {
  const Attempt& attempt = trial.attempt;
  return {{"value", attempt.value},     {"number", trial.value},
          {"status", attempt.status},   {"reason", attempt.reason},
          {"ran_away", trial.ran_away}, {"folder", or_null(attempt.folder.filename().string())},
          {"reused", attempt.reused},   {"heater_energy_J", trial.heater_energy}};
}

std::vector<std::string> keys_of(const Study& study) {
  std::vector<std::string> keys;
  for (std::size_t k = 0; !study.rows.empty() && k < study.rows[0].settings.size(); ++k)
    keys.push_back(study.rows[0].settings[k].key);
  return keys;
}

template <class T>
std::string number_cell(const std::optional<T>& value) {
  return value ? fmt::format("{}", *value) : "";
}

}  // namespace

std::string as_json(const Comparison& comparison) {
  Json json{{"reference", comparison.reference.string()}, {"run", comparison.run.string()}};
  add_errors(comparison, json);
  json["notes"] = comparison.notes;
  return printed(json);
}

std::string as_json(const Study& study) {
  Json json{{"key", study.key}, {"reference", or_null(study.reference)}, {"runs", Json::array()}};
  for (const StudyRow& row : study.rows) json["runs"].push_back(json_of(row, study.shown));
  json["error_left"] = {{"energy", json_of(study.energy)}, {"peak_rise", json_of(study.peak_rise)}};
  for (const auto& [key, limit] : study.converged)
    json["converged"][key] = {{"value", limit.value}, {"uncertainty", limit.uncertainty}};
  json["notes"] = study.notes;
  json["keys"] = keys_of(study);
  json["shown"] = study.shown;
  return printed(json);
}

std::string as_json(const Limits& limits) {
  Json json{{"key", limits.bracket.key},
            {"unit", limits.bracket.unit},
            {"within", limits.bracket.within},
            {"varied_key", or_null(limits.varied_key)},
            {"limits", Json::array()}};
  for (const Search& search : limits.searches) {
    Json trials = Json::array();
    for (const Sample& trial : search.trials) trials.push_back(json_of(trial));
    json["limits"].push_back({{"varied", or_null(search.varied)},
                              {"safe", search.safe ? json_of(*search.safe) : Json()},
                              {"runaway", search.runaway ? json_of(*search.runaway) : Json()},
                              {"trouble", or_null(search.trouble)},
                              {"runs", trials}});
  }
  return printed(json);
}

std::string as_csv(const Study& study) {
  std::string csv = "value,status,unknowns,wall_s,energy_J,peak_rise_K,energy_error";
  for (const ComparedCurve& curve : compared_curves) csv += fmt::format(",{}_epsilon", curve.key);
  csv += ",folder,reason";
  const bool has_more = study.is_grid() || !study.shown.empty();
  for (const std::string& key : has_more ? keys_of(study) : std::vector<std::string>()) csv += "," + text_cell(key);
  for (const std::string& path : study.shown) csv += "," + text_cell(path);
  csv += '\n';
  for (const StudyRow& row : study.rows) {
    csv += fmt::format("{},{},{},{},{},{},{}", text_cell(row.attempt.value), text_cell(row.attempt.status),
                       number_cell(row.unknowns), number_cell(row.wall), number_cell(row.energy),
                       number_cell(row.peak_rise), number_cell(row.comparison.energy_error));
    for (const ComparedCurve& curve : compared_curves) csv += "," + number_cell((row.comparison.*curve.member).epsilon);
    csv += fmt::format(",{},{}", text_cell(row.attempt.folder.filename().string()), text_cell(row.attempt.reason));
    for (std::size_t k = 0; has_more && k < row.settings.size(); ++k)
      csv += "," + (row.settings[k].number ? number_cell(row.settings[k].number) : text_cell(row.settings[k].text));
    for (const std::optional<double>& number : row.shown) csv += "," + number_cell(number);
    csv += '\n';
  }
  return csv;
}

std::string as_csv(const Limits& limits) {
  std::string csv = "varied,unit,safe,safe_heater_energy_J,runaway,runaway_heater_energy_J,runs,trouble\n";
  const auto cells = [](const std::optional<Sample>& trial) {
    return trial ? fmt::format("{},{:.10g}", trial->value, trial->heater_energy) : ",";
  };
  for (const Search& search : limits.searches) {
    csv += fmt::format("{},{},{},{},{},{}\n", text_cell(search.varied), text_cell(limits.bracket.unit),
                       cells(search.safe), cells(search.runaway), search.trials.size(), text_cell(search.trouble));
  }
  return csv;
}

}  // namespace volute::analysis
