#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "src/commands/commands.hpp"

// The commands that judge runs against each other. Like the others, every rank calls them.
namespace volute {

/// `page` is where the runs are overlaid, by default compare.html in `run`.
ExitStatus compare_command(const Communicator& ranks, const std::filesystem::path& reference,
                           const std::filesystem::path& run, bool json,
                           const std::optional<std::filesystem::path>& page);

/// `vary` is "KEY=A,B,C", and `options.path` holds a sub-folder for each value.
ExitStatus study_command(const Communicator& ranks, const DeckOptions& deck_options, const std::string& vary,
                         const ResultFolder& options, bool json);

/// Runs the deck on three meshes, each finer in all directions, and extrapolates.
ExitStatus converge_command(const Communicator& ranks, const DeckOptions& deck_options, const ResultFolder& options,
                            bool json);

struct BisectOptions {
  std::string bracket;        ///< "KEY=A,B"
  std::string within = "2%";  ///< Of the limit
  std::string vary;           ///< A further key, for each of whose values a limit is found; or empty
};

ExitStatus bisect_command(const Communicator& ranks, const DeckOptions& deck_options, const BisectOptions& given,
                          const ResultFolder& options, bool json);

}  // namespace volute
