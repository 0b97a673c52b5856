#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "src/commands/commands.hpp"
#include "src/commands/study_runs.hpp"

// The commands that judge runs against each other or against measurements. Like the others, every rank calls them.
namespace volute {

/// `page` is where the runs are overlaid, by default compare.html in `run`.
ExitStatus compare_command(const Communicator& ranks, const std::filesystem::path& reference,
                           const std::filesystem::path& run, bool json,
                           const std::optional<std::filesystem::path>& page);

struct StudyOptions {
  DeckOptions deck;
  std::vector<std::string> vary;  ///< Each "KEY=A,B,C"; or for a fit, a key
  std::vector<std::string> show;  ///< Paths in summary.json
  std::filesystem::path folder;   ///< Empty for the default
  bool force{}, json{};
};

/// Runs each combination of the values.
ExitStatus study_command(const Venue& venue, const StudyOptions& options);

/// Runs the deck on three meshes, each finer in all directions, and extrapolates.
ExitStatus converge_command(const Venue& venue, const StudyOptions& options);

/// `bracket_text` is "KEY=A,B", and `within` a part of the limit. It finds one limit for each value of a varied key.
ExitStatus bisect_command(const Communicator& ranks, const StudyOptions& options, const std::string& bracket_text,
                          const std::string& within);

/// Each of `measured` is a log, as read_log takes it.
ExitStatus fit_command(const Venue& venue, const StudyOptions& options, const std::vector<std::string>& measured);

/// Prints tables, or writes a page or a CSV file.
ExitStatus tape_command(const Communicator& ranks, const DeckOptions& deck_options,
                        const std::optional<std::filesystem::path>& file);

}  // namespace volute
