#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "io/results/series.hpp"
#include "io/results/summary.hpp"

namespace volute::analysis {

/// What a result folder says of its run.
struct StoredRun {
  std::filesystem::path folder;
  Summary summary;
  std::vector<SeriesRow> rows;  ///< Two or more, at strictly increasing times

  [[nodiscard]] double end() const { return rows.back().time; }

  /// The summary's, or else the times at which the current's slope changes.
  [[nodiscard]] std::vector<double> corners() const;

  /// In the winding and its contacts; or in a run that has no loss there, in its normal conductors [W].
  [[nodiscard]] std::vector<double> losses() const;

  /// The same, as the time scheme integrated it; absent if the summary lags the rows [J].
  [[nodiscard]] std::optional<double> energy() const;

  /// Over the rows; absent if the run did not solve for heat [K].
  [[nodiscard]] std::optional<double> peak_rise() const;
};

/// See StoredRun::losses [J].
double dissipated(const Summary& summary);

/// Throws InputError if the folder is missing or damaged, or its run took no step.
StoredRun read_run(const std::filesystem::path& folder);

}  // namespace volute::analysis
