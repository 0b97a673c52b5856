#pragma once

#include <filesystem>
#include <string>

namespace volute {

/// Replaces a file in one step: write to path(), then commit(). Without the commit, the target stays as it was.
/// Failures throw std::runtime_error.
class StagedFile {
 public:
  explicit StagedFile(const std::filesystem::path& target);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile();

  [[nodiscard]] const std::filesystem::path& path() const { return temporary_; }
  void write(const std::string& bytes) const;
  void commit();

 private:
  std::string name_;  ///< As it was given
  std::filesystem::path target_, temporary_;
};

}  // namespace volute
