#pragma once

#include <volute/simulation.hpp>

#include "io/results/checkpoint_files.hpp"
#include "io/results/folder.hpp"

namespace volute {

/// The folder that one run writes to. Only the root has one. Faults in the options are InputErrors.
class RunFolder {
 public:
  /// Chooses it, and locks it if it exists. Touches no result.
  RunFolder(const ResultFolder& options, const std::filesystem::path& deck_file);

  /// With `resume`, its own checkpoint; failing that, that of `from`; or else none.
  [[nodiscard]] std::optional<FoundCheckpoint> find_start() const;

  /// Leaves in it the results as they were at that checkpoint, or none.
  void prepare(const FoundCheckpoint* start, bool with_checkpoints);

  const std::filesystem::path path;

 private:
  [[nodiscard]] bool is_own(const FoundCheckpoint* start) const {
    return start != nullptr && start->file == path / start->file.filename();
  }

  ResultFolder options_;
  std::filesystem::path deck_file_;
  std::optional<FolderLock> lock_;
};

}  // namespace volute
