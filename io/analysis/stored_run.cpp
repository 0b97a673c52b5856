#include "io/analysis/stored_run.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/files/errors.hpp"

namespace volute::analysis {
namespace {

/// Whether the middle row's current is off the line through the others, by more than the file's 10 digits explain.
bool bends(const SeriesRow& a, const SeriesRow& b, const SeriesRow& c) {
  const double line = a.current + (c.current - a.current) * (b.time - a.time) / (c.time - a.time);
  return std::abs(b.current - line) > 2e-9 * std::max({std::abs(a.current), std::abs(b.current), std::abs(c.current)});
}

}  // namespace

std::vector<double> StoredRun::corners() const {
  if (!summary.corners.empty()) return summary.corners;
  const auto straight = [&](std::size_t row) {
    return row > 0 && row + 1 < rows.size() && !bends(rows[row - 1], rows[row], rows[row + 1]);
  };
  // A current that bends at every row is a smooth curve.
  std::vector<double> times;
  for (std::size_t row = 1; row + 1 < rows.size(); ++row) {
    if (!straight(row) && (straight(row - 1) || straight(row + 1))) times.push_back(rows[row].time);
  }
  return times;
}

std::vector<double> StoredRun::losses() const {
  const auto in_winding = [](const SeriesRow& row) { return row.winding_loss + row.contact_loss; };
  const bool wound = std::any_of(rows.begin(), rows.end(), in_winding);
  std::vector<double> values;
  values.reserve(rows.size());
  for (const SeriesRow& row : rows) values.push_back(wound ? in_winding(row) : row.terminal_loss);
  return values;
}

double dissipated(const Summary& summary) {
  const double in_winding = summary.winding_energy + summary.contact_energy;
  return in_winding != 0 ? in_winding : summary.terminal_energy;
}

std::optional<double> StoredRun::energy() const {
  if (summary.end_time != end()) return std::nullopt;
  return dissipated(summary);
}

std::optional<double> StoredRun::peak_rise() const {
  double rise = 0;
  for (const SeriesRow& row : rows) rise = std::max(rise, row.max_temperature - rows.front().max_temperature);
  if (rise == 0 && summary.magnetic_unknowns > 0 && summary.thermal_unknowns == 0) return std::nullopt;
  return rise;
}

StoredRun read_run(const std::filesystem::path& folder) {
  std::error_code unknown;
  if (!std::filesystem::is_directory(folder, unknown))
    throw InputError(fmt::format("{}: there is no such folder. Give the result folder of a run.", folder.string()));
  StoredRun run{folder, read_summary(folder / "summary.json"), read_series(folder / "series.csv")};
  const auto same_time = [](const SeriesRow& a, const SeriesRow& b) { return a.time == b.time; };
  run.rows.erase(std::unique(run.rows.begin(), run.rows.end(), same_time), run.rows.end());

  const std::string series = (folder / "series.csv").string();
  if (run.rows.size() < 2) throw InputError(fmt::format("{}: holds no time step.", series));
  if (run.rows.front().time != 0)
    throw InputError(fmt::format("{}: starts at t = {:g} s; expected a row at 0.", series, run.rows.front().time));
  if (run.end() < run.summary.end_time * (1 - 1e-9)) {
    throw InputError(fmt::format("{}: is cut short: it ends at t = {:.9g} s, and the run went on to {:.9g} s.", series,
                                 run.end(), run.summary.end_time));
  }
  return run;
}

}  // namespace volute::analysis
