#include "io/results/summary.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "io/input_error.hpp"
#include "io/results/text_file.hpp"

namespace volute {
namespace {

using Json = nlohmann::ordered_json;

constexpr int format_version = 1;

/// The one list of keys, in the file's order, for both writing and reading.
template <class MaybeConstSummary, class Visitor>
void for_each_key(MaybeConstSummary& summary, const Visitor& visit) {
  visit("title", summary.title);
  visit("status", summary.status);
  visit("reason", summary.reason);
  visit("version", summary.version);
  visit("execution_space", summary.execution_space);
  visit("linear_solver", summary.linear_solver);
  visit("ranks", summary.ranks);
  visit("threads", summary.threads);
  visit("effective_turns", summary.effective_turns);
  visit("unknowns", summary.unknowns);
  visit("magnetic_unknowns", summary.magnetic_unknowns);
  visit("thermal_unknowns", summary.thermal_unknowns);
  visit("steps", summary.steps);
  visit("rejected_steps", summary.rejected_steps);
  visit("linear_solves", summary.linear_solves);
  visit("linear_iterations", summary.linear_iterations);
  visit("factorisations", summary.factorisations);
  visit("wall_s", summary.wall);
  visit("peak_memory_MB", summary.peak_memory);
  visit("end_time_s", summary.end_time);
  visit("supplied_energy_J", summary.supplied_energy);
  visit("background_energy_J", summary.background_energy);
  visit("winding_energy_J", summary.winding_energy);
  visit("contact_energy_J", summary.contact_energy);
  visit("terminal_energy_J", summary.terminal_energy);
  visit("initial_temperature_K", summary.initial_temperature);
  visit("max_temperature_K", summary.max_temperature);
  visit("energy_balance_error", summary.energy_balance_error);
  visit("corners_s", summary.corners);
  visit("crossings", summary.crossings);
  visit("warnings", summary.warnings);
  visit("timers", summary.timers);
  visit("by_rank", summary.by_rank);
}

/// Drops the nulls that stand for numbers that were not finite.
void drop_nulls(Json& json) {
  if (!json.is_structured()) return;
  for (auto item = json.begin(); item != json.end();) {
    drop_nulls(*item);
    item = item->is_null() ? json.erase(item) : std::next(item);
  }
}

/// The library's message, less its "[json.exception...]" tag.
std::string cause(const Json::exception& error) {
  const std::string message = error.what();
  return message.substr(message.find(' ') + 1);
}

}  // namespace

// Outside the unnamed namespace, since the library finds these through their arguments.
static void to_json(Json& json, const Crossing& crossing) {
  json = {{"temperature_K", crossing.temperature}, {"time_s", crossing.time}, {"current_A", crossing.current}};
}

static void from_json(const Json& json, Crossing& crossing) {
  crossing = {json.value("temperature_K", 0.0), json.value("time_s", 0.0), json.value("current_A", 0.0)};
}

static void to_json(Json& json, const RankShare& share) {
  json = {{"cells", share.cells},       {"conductor_cells", share.conductor_cells},
          {"unknowns", share.unknowns}, {"ghosts", share.ghosts},
          {"memory_MB", share.memory},  {"peak_memory_MB", share.peak_memory}};
}

static void from_json(const Json& json, RankShare& share) {
  share = {json.value("cells", 0),  json.value("conductor_cells", 0), json.value("unknowns", 0),
           json.value("ghosts", 0), json.value("memory_MB", 0.0),     json.value("peak_memory_MB", 0.0)};
}

void write_summary(const std::filesystem::path& path, const Summary& summary) {
  Json json;
  json["format_version"] = format_version;
  for_each_key(summary, [&](const char* key, const auto& member) { json[key] = member; });
  write_text(path, json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

Summary read_summary(const std::filesystem::path& path) {
  Json json;
  try {
    json = Json::parse(read_text(path));
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("{}: is not JSON: {}.", path.string(), cause(error)));
  }
  drop_nulls(json);
  if (!json.contains("status"))
    throw InputError(fmt::format("{}: is not the summary of a run: it has no status.", path.string()));

  const auto read = [&](const char* key, auto& member) {
    try {
      if (json.contains(key)) json.at(key).get_to(member);
    } catch (const Json::exception& error) {
      throw InputError(fmt::format("{}: {}: {}.", path.string(), key, cause(error)));
    }
  };
  int version = format_version;
  read("format_version", version);
  if (version > format_version)
    throw InputError(fmt::format("{}: format_version is {}, and this Volute reads up to {}. Use a newer Volute.",
                                 path.string(), version, format_version));
  Summary summary;
  for_each_key(summary, read);
  return summary;
}

}  // namespace volute
