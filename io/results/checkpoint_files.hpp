#pragma once

#include "io/results/checkpoint.hpp"

// The two checkpoints of a result folder, and the results that they count on.
namespace volute {

/// Notes how long the folder's growing files are, and puts them and then the checkpoint on the disk. The one before is
/// kept. Whenever this is cut short, one of the two is whole. Throws std::runtime_error.
void save_checkpoint(const std::filesystem::path& folder, Checkpoint checkpoint);

struct FoundCheckpoint {
  Checkpoint checkpoint;
  std::filesystem::path file;  ///< Empty if it was never stored
  std::vector<std::string> warnings;
};

/// The latest that is whole, and whose results are still there; fields.e may be gone. Empty if the folder holds no step
/// that starting again would lose. Touches nothing. Throws InputError.
std::optional<FoundCheckpoint> find_checkpoint(const std::filesystem::path& folder);

/// Leaves in a folder the results as they were at a checkpoint, which may be its own. FieldFile drops the later steps
/// of fields.e itself, by their times. Throws std::runtime_error.
void restore_results(const FoundCheckpoint& found, const std::filesystem::path& to);

/// Gives a folder with restored results the checkpoint itself. Throws std::runtime_error.
void copy_checkpoint(const FoundCheckpoint& found, const std::filesystem::path& to);

}  // namespace volute
