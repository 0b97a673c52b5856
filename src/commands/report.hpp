#pragma once

#include <filesystem>
#include <functional>

#include "src/commands/commands.hpp"

namespace volute {

/// Writes the page of a run or a study again. Like the other commands, every rank calls it.
ExitStatus report_command(const Communicator& ranks, const std::filesystem::path& folder);

/// Calls `write`. Results outweigh their report, so a failure is only a warning.
void report_or_warn(const std::function<void()>& write);

}  // namespace volute
