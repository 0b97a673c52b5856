#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace volute::exodus {

/// Why the file is not a whole netCDF file, if it is not. The library cannot be asked: it reads the missing end of a
/// classic file as zeros, which would pass for coordinates and fields.
std::optional<std::string> container_fault(const std::filesystem::path& path);

}  // namespace volute::exodus
