#include "io/report/report.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "features.hpp"
#include "io/analysis/formats.hpp"
#include "io/files/errors.hpp"
#include "io/files/text_file.hpp"
#include "io/report/packing.hpp"
#include "io/report/page.hpp"
#include "io/report/parts.hpp"
#include "io/results/number_table.hpp"
#include "io/results/summary.hpp"
#include "io/text/strings.hpp"

namespace volute {
namespace {

namespace fs = std::filesystem;
using report::Json;
using report::Notes;

/// Each part's share of a page [bytes]. With the page's own 0.2 MB and the summary, they stay below 10 MB.
struct Budget {
  std::size_t series, turns, pancakes, stresses, sections;
};

constexpr Budget one_run{1'000'000, 1'400'000, 1'000'000, 800'000, 4'800'000};
constexpr Budget all_overlaid{4'000'000, 4'000'000, 0, 0, 0};

/// Cuts short the lists and texts that no reader would get through. Returns whether it did.
bool abridge(Json& json) {
  constexpr std::size_t max_items = 200, max_bytes = 1000;
  bool cut = false;
  if (json.is_string() && json.get_ref<std::string&>().size() > max_bytes) {
    json = json.get<std::string>().substr(0, max_bytes) + "...";
    cut = true;
  } else if (json.is_array() && json.size() > max_items) {
    json.erase(json.begin() + max_items, json.end());
    cut = true;
  }
  if (json.is_structured())
    for (Json& item : json) cut = abridge(item) || cut;
  return cut;
}

/// With all its keys, whichever release wrote it.
Json summary_of(const fs::path& folder, Notes& notes) {
  read_summary(folder / "summary.json");  // Tells what is wrong with it
  Json summary = Json::parse(read_text(folder / "summary.json"));
  for (const char* unused : {"by_rank", "corners_s", "effective_turns", "timers"}) summary.erase(unused);
  if (abridge(summary)) notes.emplace_back("The longest lists or texts of summary.json are cut short.");
  return summary;
}

/// When the run was hottest, or if it never warmed, when it ended [s].
double peak_time_of(const fs::path& series) {
  NumberTable table(series);
  const auto time = table.find("time_s"), temperature = table.find("max_temperature_K");
  std::pair<double, double> peak;
  for (std::vector<double> row; time && temperature && table.next(row);)
    peak = std::max(peak, {row[*temperature], row[*time]});
  return peak.second;
}

Json run_of(const LabelledFolder& run, const Budget& budget) {
  Notes notes;
  Json result{{"label", run.label}, {"summary", summary_of(run.folder, notes)}};
  const auto add = [&](const char* key, const char* name, std::size_t share, const auto& read) {
    if (share == 0 || !fs::exists(run.folder / name)) return;
    try {
      result[key] = read(run.folder / name, share);
    } catch (const InputError& error) {
      std::string fault = error.what();
      text::replace_all(fault, (run.folder / name).string(), name);  // The page may be passed on
      notes.push_back(fault);
    }
  };
  double peak_time = 0;
  const auto curves = [&](const fs::path& file, std::size_t share) { return report::curves(file, share, notes); };
  const auto profiles = [&](const fs::path& file, std::size_t share) {
    return report::profiles(file, peak_time, share, notes);
  };
  add("series", "series.csv", budget.series, [&](const fs::path& file, std::size_t share) {
    peak_time = peak_time_of(file);
    return curves(file, share);
  });
  add("pancakes", "pancakes.csv", budget.pancakes, curves);
  add("turns", "turns.csv", budget.turns, profiles);
  // The elastic solve replaces the estimate.
  add("stresses", fs::exists(run.folder / "mechanics.csv") ? "mechanics.csv" : "stresses.csv", budget.stresses,
      profiles);
  add("sections", "fields.e", budget.sections,
      [&](const fs::path&, std::size_t share) { return report::sections(run.folder, peak_time, share, notes); });
  result["peak_time"] = peak_time;
  result["notes"] = notes;
  return result;
}

/// All that users wrote reaches the page here, as JSON. Without a "<", none of it can end its element.
void write_page(Json data, const fs::path& file) {
  data["version"] = features::version;
  std::string json = data.dump(-1, ' ', false, Json::error_handler_t::replace);
  text::replace_all(json, "<", "\\u003c");
  constexpr std::string_view place = "{{data}}";
  std::string page(report::blank_page());
  write_text(file, page.replace(page.find(place), place.size(), json));
}

Json json_of(const analysis::Plot& plot) {
  Json lines = Json::array();
  for (const analysis::Line& line : plot.lines) {
    lines.push_back({{"label", line.label},
                     {"x", report::packed(line.x)},
                     {"y", report::packed(line.y)},
                     {"colour", line.colour},
                     {"points", line.as_points}});
  }
  return {{"heading", plot.heading},
          {"unit", plot.unit},
          {"axis", {{"name", plot.x_name}, {"unit", plot.x_unit}}},
          {"logarithmic", plot.is_logarithmic},
          {"lines", lines}};
}

std::string name_of(const fs::path& folder) { return fs::weakly_canonical(fs::absolute(folder)).filename().string(); }

}  // namespace

void write_report(const fs::path& folder) {
  write_page({{"runs", Json::array({run_of({name_of(folder), folder}, one_run)})}}, folder / "report.html");
}

void write_overlay(const std::string& title, const std::vector<LabelledFolder>& runs, const std::string& measures,
                   const fs::path& file) {
  Json data{{"title", title}, {"measures", Json::parse(measures)}, {"runs", Json::array()}, {"notes", Json::array()}};
  for (const LabelledFolder& run : runs) {
    try {
      data["runs"].push_back(run_of(run, {all_overlaid.series / runs.size(), all_overlaid.turns / runs.size()}));
    } catch (const InputError& error) {
      data["notes"].push_back(fmt::format("{} is left out. {}", run.label, error.what()));
    }
  }
  write_page(std::move(data), file);
}

void write_comparison_report(const analysis::Comparison& comparison, const fs::path& file) {
  const std::string run = name_of(comparison.run), reference = name_of(comparison.reference);
  const auto label = [&](const fs::path& folder) { return run == reference ? folder.string() : name_of(folder); };
  write_overlay(fmt::format("{} against {}", label(comparison.run), label(comparison.reference)),
                {{label(comparison.run), comparison.run}, {label(comparison.reference), comparison.reference}},
                as_json(comparison), file);
}

void write_sheet(const analysis::Sheet& sheet, const fs::path& file) {
  Json sections = Json::array();
  for (const analysis::Section& section : sheet.sections) {
    Json plots = Json::array();
    for (const analysis::Plot& plot : section.plots) plots.push_back(json_of(plot));
    sections.push_back(
        {{"heading", section.heading}, {"hint", section.hint}, {"tables", section.tables}, {"plots", plots}});
  }
  write_page({{"title", sheet.title}, {"warnings", sheet.warnings}, {"sheet", sections}, {"runs", Json::array()}},
             file);
}

fs::path write_study_report(const fs::path& folder) {
  const std::string measures = read_text(folder / "study.json");
  std::string key;
  std::vector<LabelledFolder> runs;
  try {
    const Json study = Json::parse(measures);
    key = study.at("key");
    const auto add = [&](const std::string& prefix, const Json& run) {
      if (!run.is_null() && !run.at("folder").is_null())
        runs.push_back({prefix + run.at("value").get<std::string>(), folder / run.at("folder").get<std::string>()});
    };
    for (const Json& run : study.at(study.contains("limits") ? "limits" : "runs")) {
      if (!study.contains("limits")) {
        add("", run);
        continue;
      }
      const std::string varied = run.at("varied").is_null() ? "" : run.at("varied").get<std::string>() + ": ";
      for (const char* side : {"safe", "runaway"}) add(varied, run.at(side));
    }
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("{}: is damaged: {}.", (folder / "study.json").string(), error.what()));
  }
  constexpr std::size_t most_overlaid = 64;  // Beyond that, each would have too little of the page
  if (runs.size() > most_overlaid) runs.clear();
  fs::path file = folder / (fs::exists(folder / "summary.json") ? "study.html" : "report.html");
  write_overlay("Study of " + key, runs, measures, file);
  return file;
}

}  // namespace volute
