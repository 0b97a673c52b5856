#include <nlohmann/json.hpp>

#include "io/analysis/formats.hpp"

namespace volute::analysis {
namespace {

using Json = nlohmann::ordered_json;

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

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

Json json_of(const StudyRow& row) {
  const Attempt& attempt = row.attempt;
  Json json{{"value", attempt.value},
            {"status", attempt.status},
            {"reason", attempt.reason},
            {"folder", attempt.folder.empty() ? Json() : Json(attempt.folder.filename().string())},
            {"reused", attempt.reused},
            {"unknowns", or_null(row.unknowns)},
            {"wall_s", or_null(row.wall)},
            {"energy_J", or_null(row.energy)},
            {"peak_rise_K", or_null(row.peak_rise)}};
  add_errors(row.comparison, json);
  return json;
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
  for (const StudyRow& row : study.rows) json["runs"].push_back(json_of(row));
  json["error_left"] = {{"energy", json_of(study.energy)}, {"peak_rise", json_of(study.peak_rise)}};
  json["notes"] = study.notes;
  return printed(json);
}

}  // namespace volute::analysis
