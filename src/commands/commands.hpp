#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <volute/simulation.hpp>

#include "discretization/parallel/communicator.hpp"
#include "io/deck/deck.hpp"
#include "io/results/summary.hpp"

// Every rank calls a command, which returns the exit status or throws InputError or RunFailure on all of them.
namespace volute {

enum ExitStatus { success = 0, bad_input = 2, run_failed = 3 };

struct DeckOptions {
  std::filesystem::path file;
  std::vector<std::string> overrides;
};

/// Prints its warnings, once.
deck::Deck load_deck(const Communicator& ranks, const DeckOptions& options);

/// The release and its commit, the back end, the solvers and the libraries.
std::string version_text();

struct Outcome {
  Summary summary;
  std::filesystem::path folder;
};

/// Runs a deck to its end or to a signal. Shows its progress and its faults on standard error.
Outcome simulate(const Communicator& ranks, const DeckOptions& deck_options, ResultFolder folder);

ExitStatus run_command(const Communicator& ranks, const DeckOptions& deck_options, const ResultFolder& folder);
ExitStatus check_command(const Communicator& ranks, const DeckOptions& deck_options, bool json);
ExitStatus mesh_command(const Communicator& ranks, const DeckOptions& deck_options,
                        const std::filesystem::path& output);

}  // namespace volute
