#pragma once

#include <csignal>
#include <filesystem>
#include <string>

namespace volute {

/// While this lives, a crash removes a file and its folder, prints a message, and ends the program as bad input does.
/// Gmsh's reader trusts the numbers in a file, and damaged ones can crash it.
class CrashGuard {
 public:
  CrashGuard(const std::string& message, const std::filesystem::path& scratch_file);
  ~CrashGuard();
  CrashGuard(const CrashGuard&) = delete;
  CrashGuard& operator=(const CrashGuard&) = delete;

 private:
  static void on_crash(int signal);

  std::string line_, file_, folder_;
  struct sigaction previous_ {};
};

}  // namespace volute
