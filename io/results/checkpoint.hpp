#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace volute {

/// All that a run needs to go on, as named texts and arrays. docs/checkpoints.md has the file's format.
struct Checkpoint {
  std::map<std::string, std::string> texts;
  std::map<std::string, std::vector<double>> arrays;
};

std::string encode(const Checkpoint& checkpoint);

/// Empty if the bytes are damaged. Throws InputError, starting with `name`, if a later Volute wrote them.
std::optional<Checkpoint> decode_checkpoint(const std::string& bytes, const std::string& name);

/// Notes how long the folder's growing files are, and puts them and then the checkpoint on the disk. The one before is
/// kept. Whenever this is cut short, one of the two is whole. Throws std::runtime_error.
void save_checkpoint(const std::filesystem::path& folder, Checkpoint checkpoint);

struct FoundCheckpoint {
  Checkpoint checkpoint;
  bool is_latest{};
  std::vector<std::string> warnings;
};

/// The latest that is whole, and whose results are still there; fields.e may be gone. Empty if the folder holds no step
/// that starting again would lose. Touches nothing. Throws InputError.
std::optional<FoundCheckpoint> find_checkpoint(const std::filesystem::path& folder);

/// Leaves in `to` the results of `from` as they were at a checkpoint. The two may be one folder. FieldFile drops the
/// later steps of fields.e itself, by their times. Throws std::runtime_error.
void restore_results(const FoundCheckpoint& found, const std::filesystem::path& from, const std::filesystem::path& to);

}  // namespace volute
