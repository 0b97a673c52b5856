#pragma once

#include <filesystem>
#include <optional>

#include "src/commands/commands.hpp"

// The commands that give a user a deck. Like the others, every rank calls them.
namespace volute {

/// Writes the starting deck, and the schema beside it. Replaces neither.
ExitStatus init_command(const Communicator& ranks, const std::filesystem::path& file);

/// Without `output`, prints the deck.
ExitStatus import_fiqus_command(const Communicator& ranks, const std::filesystem::path& file,
                                const std::optional<std::filesystem::path>& output, bool force);

}  // namespace volute
