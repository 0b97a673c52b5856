#include "src/observers/story.hpp"

#include <cmath>
#include <set>

#include <fmt/format.h>

namespace volute {
namespace {

void tell_of_strain(const Summary& summary, std::vector<std::string>& story) {
  const Extreme &strain = summary.peak_strain, &load = summary.peak_hoop_stress;
  if (strain.pancake == 0) return;
  const auto figure = [&](const char* key) { return summary.mechanics.count(key) > 0 ? summary.mechanics.at(key) : 0; };
  story.push_back(fmt::format(
      "The strain was largest at t = {:.7g} s: {:.3g} % in pancake {} at turn {:.0f}, which is {:.0f} % of the tape's "
      "limit.",
      strain.time, 100 * strain.value, strain.pancake, strain.turn, 100 * strain.value / figure("strain_limit")));
  if (const double parted = figure("largest_parted_fraction"); parted >= 0.005)
    story.push_back(fmt::format("Up to {:.0f} % of a pancake's contacts parted, by their area.", 100 * parted));
  if (const double mean = figure("largest_mean_load_Pa"); mean > 0 && load.value > 1.5 * mean) {
    story.push_back(
        fmt::format("The strain is for a load that is even around the axis. At t = {:.7g} s, in pancake {} at turn "
                    "{:.1f}, the load "
                    "was {:.2g} times the largest such mean, so the real strain there was higher.",
                    load.time, load.pancake, load.turn, load.value / mean));
  }
}

}  // namespace

std::vector<std::string> story_of(const Summary& summary) {
  // Each kind is told once. The others are details, or warnings.
  std::set<std::string> untold{"voltage_limit_reached", "heater_on",     "defect_started",     "quench_began",
                               "quench_detected",       "supply_opened", "dump_started",       "switch_opened",
                               "switch_closed",         "diode_on",      "strain_limit_passed"};
  std::vector<std::string> story;
  const auto tell = [&](const Event& event) {
    story.push_back(fmt::format("At t = {:.7g} s and {:g} A, {}.", event.time,
                                std::round(100 * event.current) / 100 + 0.0, event.description));
  };
  const Event* last_of_quench = nullptr;
  for (const Event& event : summary.events) {
    if (untold.erase(event.kind) > 0) tell(event);
    if (event.kind == "quench_began" || event.kind == "quench_ended") last_of_quench = &event;
  }
  const Extreme& hot = summary.hot_spot;
  const bool warmed = hot.pancake > 0 && hot.value > summary.initial_temperature;
  if (last_of_quench != nullptr && last_of_quench->kind == "quench_ended") tell(*last_of_quench);
  if (const Extreme& least = summary.least_margin;
      least.value < 0 && summary.supplied_energy + summary.background_energy != 0) {
    story.push_back(fmt::format(
        "The tape was driven above its critical current: at t = {:.7g} s it carried {} its Ic in pancake {} at turn "
        "{:.1f}.",
        least.time, least.value > -1 ? fmt::format("{:.4g} % of", 100 * (1 - least.value)) : "at least twice",
        least.pancake, least.turn));
  }
  if (last_of_quench == nullptr && warmed && summary.supplied_energy != 0 && summary.status == "finished")
    story.emplace_back("The winding did not quench.");
  if (warmed) {
    story.push_back(fmt::format("The winding was hottest at t = {:.7g} s: {:.5g} K in pancake {} at turn {:.1f}.",
                                hot.time, hot.value, hot.pancake, hot.turn));
  }
  tell_of_strain(summary, story);
  if (const auto& error = summary.mesh_error; summary.steps > 0 && error.count("heat") > 0) {
    const auto percent = [&](const char* key) {
      return fmt::format("{:.3g} %", std::round(1000 * error.at(key)) / 10);
    };
    story.push_back(
        fmt::format("The mesh's error is estimated at {} in the temperature rise, {} in the heat, {} in the screening "
                    "field and {} in the peak stress. The Ic margin and the terminals' heat have no such estimate.",
                    percent("temperature_rise"), percent("heat"), percent("screening_field"), percent("stress")));
  }
  return story;
}

std::vector<std::string> warnings_of(const Summary& summary) {
  constexpr double hottest_fit = 400;
  std::vector<std::string> warnings;
  if (summary.max_temperature > hottest_fit) warnings.emplace_back("the material laws are extrapolated above 400 K");
  for (const Event& event : summary.events) {
    if (event.kind == "table_left" || event.kind == "material_left" || event.kind == "mesh_limited" ||
        event.kind == "strain_limit_passed")
      warnings.push_back(fmt::format("from t = {:.6g} s, {}", event.time, event.description));
  }
  return warnings;
}

}  // namespace volute
