#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/analysis/comparison.hpp"
#include "io/analysis/sheet.hpp"

// Pages that need no network, made of result folders alone. A page that cannot be written is a std::runtime_error.
namespace volute {

/// Replaces `folder`/report.html. The run may have failed, or still be going: what cannot be read of it is left out,
/// and the page says why. Only a missing or damaged summary.json is an InputError.
void write_report(const std::filesystem::path& folder);

struct LabelledFolder {
  std::string label;
  std::filesystem::path folder;
};

/// Draws the runs over each other. `measures` is the JSON of a comparison or a study, which the page tabulates.
void write_overlay(const std::string& title, const std::vector<LabelledFolder>& runs, const std::string& measures,
                   const std::filesystem::path& file);

void write_comparison_report(const analysis::Comparison& comparison, const std::filesystem::path& file);

void write_sheet(const analysis::Sheet& sheet, const std::filesystem::path& file);

/// Of the study.json in `folder`. Returns the file: report.html, or study.html if the folder also holds a run.
std::filesystem::path write_study_report(const std::filesystem::path& folder);

}  // namespace volute
