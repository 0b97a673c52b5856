#pragma once

#include <filesystem>
#include <string>

namespace volute {

/// Replaces the file in one step, so that a reader never meets half of it. Throws std::runtime_error.
void write_text(const std::filesystem::path& path, const std::string& text);

/// The whole file. Throws InputError.
std::string read_text(const std::filesystem::path& path);

}  // namespace volute
