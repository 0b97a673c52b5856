#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "io/analysis/bisection.hpp"
#include "io/results/csv_file.hpp"
#include "io/text/strings.hpp"

namespace volute::analysis {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(const Sample& trial) {
  const Attempt& attempt = trial.attempt;
  return {{"value", attempt.value},
          {"number", trial.value},
          {"status", attempt.status},
          {"reason", attempt.reason},
          {"ran_away", trial.ran_away},
          {"folder", attempt.folder.empty() ? Json() : Json(attempt.folder.filename().string())},
          {"reused", attempt.reused},
          {"heater_energy_J", trial.heater_energy}};
}

}  // namespace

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

std::string as_json(const Limits& limits) {
  Json json{{"key", limits.bracket.key},
            {"unit", limits.bracket.unit},
            {"within", limits.bracket.within},
            {"varied_key", limits.varied_key.empty() ? Json() : Json(limits.varied_key)},
            {"limits", Json::array()}};
  for (const Search& search : limits.searches) {
    Json trials = Json::array();
    for (const Sample& trial : search.trials) trials.push_back(json_of(trial));
    json["limits"].push_back({{"varied", search.varied.empty() ? Json() : Json(search.varied)},
                              {"safe", search.safe ? json_of(*search.safe) : Json()},
                              {"runaway", search.runaway ? json_of(*search.runaway) : Json()},
                              {"trouble", search.trouble.empty() ? Json() : Json(search.trouble)},
                              {"runs", trials}});
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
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
