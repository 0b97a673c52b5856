#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/deck/deck.hpp"

// Every rank calls a command, which returns the exit status or throws InputError or RunFailure on all of them.
namespace volute {

enum ExitStatus { success = 0, bad_input = 2, run_failed = 3 };

struct DeckOptions {
  std::filesystem::path file;
  std::vector<std::string> overrides;
};

struct RunOptions {
  std::optional<std::filesystem::path> folder;
  bool force = false, resume = false;
  std::optional<std::filesystem::path> from;  ///< Another run, from whose checkpoint this one starts
};

/// Prints its warnings, once.
deck::Deck load_deck(const DeckOptions& options);

/// The release and its commit, the back end, the solvers and the libraries.
std::string version_text();

ExitStatus run_command(const DeckOptions& deck_options, const RunOptions& options);
ExitStatus check_command(const DeckOptions& deck_options, bool json);
ExitStatus mesh_command(const DeckOptions& deck_options, const std::filesystem::path& output);

}  // namespace volute
