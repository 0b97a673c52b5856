#include "io/gmsh/crash_guard.hpp"

#include <unistd.h>

#include "io/text/printable.hpp"

namespace volute {
namespace {

const CrashGuard* active = nullptr;

}  // namespace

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
