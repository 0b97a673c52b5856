#pragma once

#include <filesystem>
#include <set>
#include <string>

namespace volute::analysis {

/// Gives each value of a study its own sub-folder. Touches nothing.
class StudyFolder {
 public:
  /// With `force`, a value may take the place of another deck's complete run.
  StudyFolder(std::filesystem::path path, bool force);

  struct Place {
    std::filesystem::path folder;
    bool done{};   ///< It holds a finished or stopped run of this very deck
    bool begun{};  ///< Or one that was interrupted or killed, with a checkpoint
  };

  /// The folder is called after `words`, such as "key = value".
  Place place(const std::string& words, const std::string& resolved_deck);

 private:
  std::filesystem::path path_;
  bool force_;
  std::set<std::filesystem::path> given_;
};

}  // namespace volute::analysis
