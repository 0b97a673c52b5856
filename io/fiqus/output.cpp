// What is saved and plotted becomes output times and probes.

#include <fmt/format.h>

#include "io/fiqus/parts.hpp"

namespace volute::fiqus {
namespace {

bool is_in_series(const std::string& quantity) {
  static const std::set<std::string> columns{"currentThroughCoil",
                                             "voltageBetweenTerminals",
                                             "totalResistiveHeating",
                                             "magneticEnergy",
                                             "maximumTemperature",
                                             "cryocoolerAveragePower",
                                             "cryocoolerAverageTemperature",
                                             "resistiveHeatingWinding",
                                             "resistiveHeatingWindingContactLayer"};
  return columns.count(quantity) > 0;
}

bool is_in_fields(const std::string& quantity) {
  static const std::set<std::string> fields{
      "magneticField",  "magnitudeOfMagneticField",  "axialComponentOfTheMagneticField",
      "currentDensity", "magnitudeOfCurrentDensity", "axialCurrentDensity",
      "temperature",    "resistiveHeating",          "jHTSOverjCritical"};
  return fields.count(quantity) > 0;
}

const char* why_not(const std::string& quantity) {
  if (quantity == "inductance" || quantity == "timeConstant") return "volute check prints it";
  return is_in_fields(quantity) ? "no probe follows it, but fields.e has it" : "Volute does not write this quantity";
}

void add_probes(Context& c) {
  int count = 0;
  for (const Entry& plot : c.root["magnet"]["postproc"]["timeSeriesPlots"].items()) {
    const std::string quantity = plot["quantity"].text();
    ++count;
    const auto add = [&](const char* kind, const char* symbol, const char* component) {
      c.probes.push_back(inline_map({{"quantity", kind},
                                     {"name", fmt::format("{}{}_{}", symbol, component, count)},
                                     {"component", component},
                                     {"at", site_of(c, plot["position"])}}));
    };
    if (quantity == "temperature") {
      add("temperature", "T", "");
    } else if (quantity == "magnitudeOfMagneticField") {
      add("field", "B", "");
    } else if (quantity == "axialComponentOfTheMagneticField") {
      add("field", "B", "z");
    } else if (quantity == "magneticField") {
      for (const char* axis : {"x", "y", "z"}) add("field", "B", axis);
    } else if (!is_in_series(quantity)) {
      plot.drop(why_not(quantity));
    }
  }
}

}  // namespace

std::string site_of(const Context& c, const Entry& position) {
  if (const Entry turn = position["turnNumber"]) {
    for (const char* axis : {"x", "y", "z"}) position[axis].drop("turnNumber gives the place");
    return inline_map({{"pancake", c.pancake_of(position)}, {"turn", number(c.turn(turn))}});
  }
  return inline_map({{"x", number(position["x"].number())},
                     {"y", number(position["y"].number())},
                     {"z", number(position["z"].number())}});
}

std::string output_of(Context& c) {
  add_probes(c);
  std::set<double> times;
  const auto add_times = [&](const Entry& list) {
    for (const Entry& item : list.items()) {
      const double time = item.number();
      if (time >= c.start && time <= c.end) {
        times.insert(time - c.start);
      } else {
        item.drop("it is outside the run");
      }
    }
  };
  for (const Entry& saved : c.solve["quantitiesToBeSaved"].items()) {
    const std::string quantity = saved["quantity"].text();
    if (!is_in_fields(quantity) && !is_in_series(quantity)) {
      saved.drop(why_not(quantity));
      continue;
    }
    add_times(saved["timesToBeSaved"]);
    if (is_in_fields(quantity) && saved["timesToBeSaved"].items().empty())
      saved["quantity"].approximate("fields.e has it at output.times, not at every step");
  }
  const Entry plots = c.root["magnet"]["postproc"];
  add_times(plots["magneticFieldOnCutPlane"]["timesToBePlotted"]);
  for (const char* kind : {"arcLengthPlots", "turnPerTurnPlots"}) {
    for (const Entry& plot : plots[kind].items()) add_times(plot["timeValues"]);
  }
  const bool from_start = times.count(0) > 0;
  add_times(c.solve["time"]["adaptiveSteppingSettings"].either("breakPoints_input", "breakPoints"));
  if (!from_start) times.erase(0);  // FiQuS's default break point

  std::vector<std::string> listed;
  listed.reserve(times.size());
  for (const double time : times) listed.push_back(number(time));
  return block_map({{"times", inline_list(listed)}});
}

}  // namespace volute::fiqus
