#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

namespace volute::exodus {

/// Why the file is not a whole netCDF file, if it is not. The library cannot be asked: it reads the missing end of a
/// classic file as zeros, which would pass for coordinates and fields.
std::optional<std::string> container_fault(const std::filesystem::path& path);

/// Whether the file is netCDF-4, which is HDF5 inside, rather than classic netCDF.
bool is_netcdf4(const std::filesystem::path& path);

/// The time steps of a classic file that are there in full; 0 if it has no sound header.
std::int64_t whole_records(const std::filesystem::path& path);

/// Drops all but the first of those, which netCDF itself cannot do. Returns whether it could.
bool keep_records(const std::filesystem::path& path, std::int64_t count);

}  // namespace volute::exodus
