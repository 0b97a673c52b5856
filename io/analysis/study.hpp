#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/analysis/comparison.hpp"
#include "io/analysis/convergence.hpp"

namespace volute::analysis {

/// How one value of a study went.
struct Attempt {
  std::string value;
  std::string status = "skipped";  ///< finished, stopped, failed, or skipped after an interruption
  std::string reason;
  std::filesystem::path folder;  ///< Empty if no run was stored
  bool reused{};

  [[nodiscard]] bool good() const { return status == "finished" || status == "stopped"; }
};

struct StudyRow {
  Attempt attempt;
  std::optional<std::int64_t> unknowns;
  std::optional<double> wall, energy, peak_rise;  ///< [s], [J], [K]
  std::optional<double> stop_time;                ///< Of a run that stopped at a temperature [s]
  Comparison comparison;                          ///< Against the reference; empty unless the run is good
};

struct Study {
  std::string key;
  std::vector<StudyRow> rows;
  std::optional<std::string> reference;  ///< The last value whose run is good
  ErrorEstimate energy, peak_rise;       ///< Left in the reference
  std::vector<std::string> notes;
  /// Of a study of the whole mesh's fineness, by the JSON's keys of the rows.
  std::vector<std::pair<std::string, Extrapolation>> converged;
};

/// Reads the attempts' folders, and compares each good run with the last. One that cannot be read counts as failed.
Study tabulate(const std::string& key, const std::vector<Attempt>& attempts);

/// Fills in `converged`, for a study whose values are the fineness of its meshes.
void extrapolate(Study& study);

}  // namespace volute::analysis
