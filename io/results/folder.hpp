#pragma once

#include <array>
#include <filesystem>
#include <optional>

#include "io/files/text_file.hpp"

namespace volute {

/// By far the largest result, which a user may delete.
inline constexpr const char* fields_file = "fields.e";
/// The result files to which a run adds as it goes.
inline constexpr std::array growing_files{"series.csv",   "turns.csv",     "pancakes.csv",
                                          "stresses.csv", "mechanics.csv", fields_file};
/// The latest first.
inline constexpr std::array checkpoint_files{"checkpoint.bin", "checkpoint.previous.bin"};
/// The mesh that those of formats 1 and 2 refer to, where the run made it.
inline constexpr const char* checkpoint_mesh = "checkpoint.mesh.e";

/// Where a run's results go: `requested`, or else the first of results/<deck's name>, <name>_2, <name>_3... that does
/// not exist. Touches nothing. Throws InputError if the folder cannot be written, or holds a run and `force` is off.
std::filesystem::path choose_result_folder(const std::filesystem::path& deck_file,
                                           const std::optional<std::filesystem::path>& requested, bool force);

/// Whether `file` is, or would be, one of the result files in `folder`, by whatever path.
bool is_result_file(const std::filesystem::path& file, const std::filesystem::path& folder);

/// Creates the folder, and removes the result files of an earlier run; other files stay. Throws InputError.
void prepare_result_folder(const std::filesystem::path& folder);

/// Of the folders that choose_result_folder makes for a deck, the one that ran last; or else the first.
std::filesystem::path latest_result_folder(const std::filesystem::path& deck_file);

/// Keeps other runs out of a folder for as long as it lives, on file systems that have locks. It creates the folder,
/// and clears away what a killed run left half written. Throws InputError.
class FolderLock {
 public:
  explicit FolderLock(const std::filesystem::path& folder);
  ~FolderLock();
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

 private:
  int descriptor_ = -1;
};

}  // namespace volute
