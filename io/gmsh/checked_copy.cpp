#include "io/gmsh/checked_copy.hpp"

#include <cstdio>
#include <cstdlib>
#include <fstream>

#include <fmt/format.h>
#include <unistd.h>

#include "io/files/errors.hpp"
#include "io/files/mesh_limits.hpp"
#include "io/files/text_file.hpp"
#include "io/text/decode.hpp"
#include "io/text/printable.hpp"
#include "io/text/strings.hpp"

namespace volute {
namespace {

const CrashGuard* active = nullptr;

bool is_binary(const std::string& bytes) {
  int binary = 0;
  return std::sscanf(bytes.substr(0, 64).c_str(), "$MeshFormat %*s %1d", &binary) == 1 && binary == 1;
}

std::string whole_mesh(const std::filesystem::path& path) {
  const std::string name = path.string();
  std::error_code unknown;
  if (const std::uintmax_t size = std::filesystem::file_size(path, unknown);
      !unknown && size > (max_gmsh_file_gib << 30U))
    throw InputError(fmt::format("{}: the file has {} bytes; the limit is {} GiB.", name, size, max_gmsh_file_gib));
  std::string bytes = read_text(path);
  if (!is_binary(bytes)) bytes = text::decode(std::move(bytes), name).text;
  bytes.erase(0, bytes.find_first_not_of(" \t\n"));
  bytes.erase(bytes.find_last_not_of(" \t\r\n") + 1);
  if (bytes.rfind("$MeshFormat", 0) != 0)
    throw InputError(name + ": is not a Gmsh mesh of format 2 or 4, which starts with $MeshFormat.");
  // Gmsh takes a file that ends early for a smaller mesh.
  const std::string last_line = bytes.substr(bytes.rfind('\n') + 1);
  if (bytes.find("\n$EndElements") == std::string::npos || last_line.rfind("$End", 0) != 0)
    throw InputError(name + ": is truncated: it ends before its elements do, or inside a section.");
  check_declared_sizes(bytes, is_binary(bytes), name);
  return bytes + '\n';
}

}  // namespace

CheckedCopy::CheckedCopy(const std::filesystem::path& original) {
  const std::string bytes = whole_mesh(original);
  outline_ = outline_of(bytes, is_binary(bytes));
  std::error_code ignored;
  std::string name = (std::filesystem::temp_directory_path(ignored) / "volute_XXXXXX").string();
  if (mkdtemp(name.data()) != nullptr) {
    folder_ = name;
    if (std::ofstream(path(), std::ios::binary) << bytes << std::flush) return;
    std::filesystem::remove_all(folder_, ignored);
  }
  throw InputError(fmt::format("{}: cannot be copied to {} for reading. Set TMPDIR to a folder with room.",
                               original.string(), name));
}

CheckedCopy::~CheckedCopy() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

CrashGuard::CrashGuard(const std::string& message, const std::filesystem::path& scratch_file)
    : line_("error: " + text::printable(message) + "\n"),
      file_(scratch_file.string()),
      folder_(scratch_file.parent_path().string()) {
  active = this;
  struct sigaction action {};
  action.sa_handler = on_crash;
  sigaction(SIGSEGV, &action, &previous_);
}

CrashGuard::~CrashGuard() {
  sigaction(SIGSEGV, &previous_, nullptr);
  active = nullptr;
}

void CrashGuard::on_crash(int /*signal*/) {
  constexpr int bad_input = 2;
  unlink(active->file_.c_str());
  rmdir(active->folder_.c_str());
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, active->line_.data(), active->line_.size());
  _exit(bad_input);
}

}  // namespace volute
