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

/// What one key was set to.
struct KeyValue {
  std::string key, text;
  std::optional<double> number;  ///< If it is one, in SI
  std::string unit;
};

struct StudyRow {
  Attempt attempt;
  std::vector<KeyValue> settings;
  std::vector<std::optional<double>> shown;  ///< In the order of Study::shown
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
  std::vector<std::string> shown;  ///< Further numbers of summary.json, by their paths

  /// Of several keys. Its runs are no refinements of each other, and are not compared.
  [[nodiscard]] bool is_grid() const { return !rows.empty() && rows[0].settings.size() > 1; }
};

/// Reads the attempts' folders, and compares each good run with the last. One that cannot be read counts as failed.
/// The rows come with their attempts and settings.
Study tabulate(const std::string& key, std::vector<StudyRow> rows, const std::vector<std::string>& shown = {});

/// Fills in `converged`, for a study whose values are the fineness of its meshes.
void extrapolate(Study& study);

}  // namespace volute::analysis
