#pragma once

#include <filesystem>
#include <optional>

#include "io/results/text_file.hpp"

namespace volute {

/// Where a run's results go: `requested`, or else the first of results/<deck's name>, <name>_2, <name>_3... that does
/// not exist. Touches nothing. Throws InputError if the folder cannot be written, or holds a run and `force` is off.
std::filesystem::path choose_result_folder(const std::filesystem::path& deck_file,
                                           const std::optional<std::filesystem::path>& requested, bool force);

/// Creates the folder, and removes the result files of an earlier run; other files stay. Throws InputError.
void prepare_result_folder(const std::filesystem::path& folder);

}  // namespace volute
