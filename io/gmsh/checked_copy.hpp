#pragma once

#include <csignal>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

// What shields the program from Gmsh's reader, which trusts the file.
namespace volute {

/// Throws InputError, starting with `name`, if a .msh file declares more nodes or elements than the limit, or than it
/// could hold. Gmsh would take the memory for them before it found out. Other damage is left to Gmsh.
void check_declared_sizes(std::string_view file, bool binary, const std::string& name);

/// What a .msh file says of itself, and Gmsh does not pass on.
struct MshOutline {
  bool is_format_2{};
  bool names_volumes{};        ///< It has a name for a physical volume
  std::uint64_t partitions{};  ///< Of the whole mesh. Only format 4 gives it
};

MshOutline outline_of(std::string_view file, bool binary);

/// A .msh file that is whole, as UTF-8 unless it is binary, alone in a folder of its own while this lives. Gmsh would
/// run any other text as a script, and also a file of options that lies beside a mesh.
class CheckedCopy {
 public:
  /// Throws InputError.
  explicit CheckedCopy(const std::filesystem::path& original);
  ~CheckedCopy();
  CheckedCopy(const CheckedCopy&) = delete;
  CheckedCopy& operator=(const CheckedCopy&) = delete;

  [[nodiscard]] std::filesystem::path path() const { return folder_ / "mesh.msh"; }
  [[nodiscard]] const MshOutline& outline() const { return outline_; }

 private:
  std::filesystem::path folder_;
  MshOutline outline_;
};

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
