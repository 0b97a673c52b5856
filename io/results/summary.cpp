#include "io/results/summary.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <type_traits>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "io/files/errors.hpp"
#include "io/files/text_file.hpp"
#include "io/text/strings.hpp"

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
  visit("source_energy_J", summary.source_energy);
  visit("resistor_energy_J", summary.resistor_energy);
  visit("breaker_energy_J", summary.breaker_energy);
  visit("heater_energy_J", summary.heater_energy);
  visit("diode_energy_J", summary.diode_energy);
  visit("coil_energy_J", summary.coil_energy);
  visit("plate_energy_J", summary.plate_energy);
  visit("overband_energy_J", summary.overband_energy);
  visit("circuit", summary.circuit);
  visit("mechanics", summary.mechanics);
  visit("screening_field_T", summary.screening_field);
  visit("initial_temperature_K", summary.initial_temperature);
  visit("max_temperature_K", summary.max_temperature);
  visit("energy_balance_error", summary.energy_balance_error);
  visit("mesh_error", summary.mesh_error);
  visit("mesh_error_by_direction", summary.mesh_error_by_direction);
  visit("corners_s", summary.corners);
  visit("crossings", summary.crossings);
  visit("events", summary.events);
  visit("story", summary.story);
  visit("warnings", summary.warnings);
  visit("timers", summary.timers);
  visit("by_rank", summary.by_rank);
}

struct NamedExtreme {
  const char *key, *value_key;
  Extreme Summary::*member;
  bool has_turn;
};

constexpr NamedExtreme extremes[] = {{"hot_spot", "temperature_K", &Summary::hot_spot, true},
                                     {"peak_hoop_stress", "value_Pa", &Summary::peak_hoop_stress, true},
                                     {"peak_force", "value_N", &Summary::peak_force, false},
                                     {"peak_turn_stress", "value_Pa", &Summary::peak_turn_stress, true},
                                     {"least_margin", "value", &Summary::least_margin, true},
                                     {"peak_strain", "value", &Summary::peak_strain, true}};

/// Drops the nulls that stand for numbers that were not finite.
void drop_nulls(Json& json) {
  if (!json.is_structured()) return;
  for (auto item = json.begin(); item != json.end();) {
    drop_nulls(*item);
    item = item->is_null() ? json.erase(item) : std::next(item);
  }
}

/// Of a count or a list of them. The library would cast any other number to an integer, however large.
Json whole(const Json& counts) {
  for (const Json& count : counts) {
    if (count.is_number_float() && std::abs(count.get<double>()) > 2e9)
      throw std::range_error(fmt::format("found {}; expected a count", count.dump()));
  }
  return counts;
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

static void to_json(Json& json, const Event& event) {
  json = {
      {"time_s", event.time}, {"kind", event.kind}, {"description", event.description}, {"current_A", event.current}};
  if (event.pancake > 0) json["pancake"] = event.pancake;
}

static void from_json(const Json& json, Event& event) {
  event = {json.value("time_s", 0.0), json.value("kind", ""), json.value("description", ""),
           json.value("current_A", 0.0), whole(json.value("pancake", Json(0))).get<int>()};
}

static void to_json(Json& json, const ElementAccount& element) {
  json = {{"name", element.name}, {"kind", element.kind}, {"between", element.between}, {"energy_J", element.energy}};
}

static void from_json(const Json& json, ElementAccount& element) {
  element = {json.value("name", ""), json.value("kind", ""), json.value("between", std::vector<std::string>()),
             json.value("energy_J", 0.0)};
}

static void to_json(Json& json, const RankShare& share) {
  json = {{"cells", share.cells},
          {"conductor_cells", share.conductor_cells},
          {"unknowns", share.unknowns},
          {"ghosts", share.ghosts},
          {"memory_MB", share.memory},
          {"peak_memory_MB", share.peak_memory},
          {"busy_s", share.busy},
          {"busy_by_phase_s", share.busy_by_phase},
          {"messages_per_step", share.messages_per_step},
          {"bytes_per_step", share.bytes_per_step},
          {"reductions_per_step", share.reductions_per_step}};
}

static void from_json(const Json& json, RankShare& share) {
  const auto count = [&](const char* key) { return whole(json.value(key, Json(0))).get<int>(); };
  const auto number = [&](const char* key) { return json.value(key, 0.0); };
  share = {count("cells"),
           count("conductor_cells"),
           count("unknowns"),
           count("ghosts"),
           number("memory_MB"),
           number("peak_memory_MB"),
           number("busy_s"),
           number("messages_per_step"),
           number("bytes_per_step"),
           number("reductions_per_step"),
           json.value("busy_by_phase_s", std::map<std::string, double>())};
}

bool has_event(const Summary& summary, const std::string& kind) {
  return std::any_of(summary.events.begin(), summary.events.end(),
                     [&](const Event& event) { return event.kind == kind; });
}

std::string summary_text(const Summary& summary) {
  Json json;
  json["format_version"] = format_version;
  for_each_key(summary, [&](const char* key, const auto& member) { json[key] = member; });
  for (const auto& [key, value_key, member, has_turn] : extremes) {
    const Extreme& extreme = summary.*member;
    if (extreme.pancake == 0) continue;
    json[key] = {{value_key, extreme.value}, {"time_s", extreme.time}, {"pancake", extreme.pancake}};
    if (has_turn) json[key]["turn"] = extreme.turn;
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::optional<double> number_in_summary(const std::string& text, const std::string& path) {
  std::string pointer = "/" + path;
  std::replace(pointer.begin(), pointer.end(), '.', '/');
  try {
    const Json found = Json::parse(text).at(Json::json_pointer(pointer));
    return found.is_number() ? std::optional(found.get<double>()) : std::nullopt;
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

void check_summary_path(const std::string& path, const std::string& label) {
  Summary fullest;
  fullest.mesh_error = {{"temperature_rise", 0}, {"heat", 0}, {"screening_field", 0}, {"stress", 0}};
  for (const NamedExtreme& each : extremes) (fullest.*each.member).pancake = 1;
  std::vector<std::string> numbers;
  const Json leaves = Json::parse(summary_text(fullest)).flatten();
  for (const auto& [pointer, value] : leaves.items()) {
    std::string name = pointer.substr(1);
    std::replace(name.begin(), name.end(), '/', '.');
    // What a list or a map holds is known only after a run.
    if (value.is_null() ? path.rfind(name + ".", 0) == 0 : value.is_number() && name == path) return;
    if (value.is_number()) numbers.push_back(name);
  }
  const auto inside = std::find_if(numbers.begin(), numbers.end(),
                                   [&](const std::string& name) { return name.rfind(path + ".", 0) == 0; });
  const auto guess = inside != numbers.end() ? *inside : text::nearest(path, numbers);
  throw InputError(fmt::format("{} {}: summary.json has no such number. {}", label, text::excerpt(path),
                               guess ? "Did you mean " + *guess + "?"
                                     : "Give one such as max_temperature_K, least_margin.value or events.0.time_s."));
}

void write_summary(const std::filesystem::path& path, const Summary& summary) {
  write_text(path, summary_text(summary));
}

Summary parse_summary(const std::string& text, const std::string& name) {
  Json json;
  try {
    json = Json::parse(text, [&](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
      constexpr int max_depth = 32;  // What follows is recursive
      if (depth > max_depth) throw InputError(fmt::format("{}: nesting is beyond the limit of {}.", name, max_depth));
      return true;
    });
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("{}: is not JSON: {}.", name, cause(error)));
  }
  drop_nulls(json);
  if (!json.contains("status"))
    throw InputError(fmt::format("{}: is not the summary of a run: it has no status.", name));

  const auto read = [&](const char* key, auto& member) {
    try {
      using Member = std::decay_t<decltype(member)>;
      constexpr bool counts = std::is_integral_v<Member> || std::is_same_v<Member, std::vector<int>>;
      if (json.contains(key)) (counts ? whole(json.at(key)) : json.at(key)).get_to(member);
    } catch (const std::range_error& error) {
      throw InputError(fmt::format("{}: {}: {}.", name, key, error.what()));
    } catch (const Json::exception& error) {
      throw InputError(fmt::format("{}: {}: {}.", name, key, cause(error)));
    }
  };
  int version = format_version;
  read("format_version", version);
  if (version > format_version)
    throw InputError(fmt::format("{}: format_version is {}, and this Volute reads up to {}. Use a newer Volute.", name,
                                 version, format_version));
  Summary summary;
  for_each_key(summary, read);
  for (const NamedExtreme& each : extremes) {
    std::map<std::string, double> parts;
    read(each.key, parts);
    summary.*each.member = {parts[each.value_key], parts["time_s"],
                            static_cast<int>(std::clamp(parts["pancake"], 0.0, 1e6)), parts["turn"]};
  }
  return summary;
}

Summary read_summary(const std::filesystem::path& path) { return parse_summary(read_text(path), path.string()); }

}  // namespace volute
