#include "io/results/folder.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <system_error>
#include <vector>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include "io/files/errors.hpp"
#include "io/results/states.hpp"

namespace volute {
namespace {

namespace fs = std::filesystem;

/// Checkpoints come first, so that none outlasts the results that it refers to.
std::vector<const char*> result_files() {
  std::vector<const char*> names(checkpoint_files.begin(), checkpoint_files.end());
  names.push_back("summary.json");
  names.insert(names.end(), growing_files.begin(), growing_files.end());
  names.insert(names.end(), {checkpoint_mesh, "deck.yaml", "report.html"});
  return names;
}

fs::path numbered_folder(const fs::path& deck_file, int number) {
  const fs::path first = "results" / deck_file.stem();
  return number == 1 ? first : fs::path(fmt::format("{}_{}", first.string(), number));
}

/// Whether the name is in use, even by a broken link.
bool is_taken(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

[[noreturn]] void refuse(const fs::path& folder, const std::string& cause) {
  throw InputError(
      fmt::format("{}: cannot hold the results: {}. Choose another folder with -o.", folder.string(), cause));
}

/// Judges a folder that does not exist yet by its nearest ancestor that does.
void check_writable(const fs::path& folder) {
  fs::path existing = folder;
  while (existing.has_relative_path() && !is_taken(existing)) existing = existing.parent_path();
  if (existing.empty()) existing = ".";
  std::error_code ignored;
  if (!fs::is_directory(existing, ignored)) refuse(folder, fmt::format("{} is not a folder", existing.string()));
  if (access(existing.c_str(), W_OK | X_OK) != 0)
    refuse(folder, fmt::format("{} cannot be written ({})", existing.string(), std::strerror(errno)));
}

}  // namespace

fs::path choose_result_folder(const fs::path& deck_file, const std::optional<fs::path>& requested, bool force) {
  if (!requested) {
    fs::path folder = numbered_folder(deck_file, 1);
    for (int number = 2; is_taken(folder); ++number) folder = numbered_folder(deck_file, number);
    check_writable(folder);
    return folder;
  }

  if (requested->empty()) throw InputError("-o: the folder's name is empty. Give a name, or leave -o out.");
  check_writable(*requested);
  for (const char* name : result_files()) {
    const fs::path file = *requested / name;
    std::error_code ignored;
    if (fs::is_directory(file, ignored)) refuse(*requested, fmt::format("{} is a folder", file.string()));
    if (!force && is_taken(file))
      throw InputError(
          fmt::format("{}: already holds a run ({}). Add --resume to go on with it or --force to replace it, or choose "
                      "another folder with -o.",
                      requested->string(), name));
  }
  return *requested;
}

bool is_result_file(const fs::path& file, const fs::path& folder) {
  std::error_code ignored;
  const auto resolved = [&](const fs::path& path) { return fs::weakly_canonical(fs::absolute(path), ignored); };
  const std::vector<const char*> names = result_files();
  return std::any_of(names.begin(), names.end(),
                     [&](const char* name) { return resolved(folder / name) == resolved(file); });
}

void prepare_result_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) refuse(folder, error.message());
  for (const char* name : result_files()) {
    fs::remove(folder / name, error);
    if (error) refuse(folder, fmt::format("{} cannot be removed ({})", name, error.message()));
  }
  remove_states_after(folder, -1);
}

fs::path latest_result_folder(const fs::path& deck_file) {
  fs::path latest = numbered_folder(deck_file, 1);
  const std::string first = latest.filename().string();
  fs::file_time_type newest = fs::file_time_type::min();
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(latest.parent_path(), absent)) {
    const std::string name = entry.path().filename().string();
    const bool numbered =
        name.rfind(first + "_", 0) == 0 && name.find_first_not_of("0123456789", first.size() + 1) == std::string::npos;
    if (name != first && !numbered) continue;
    const fs::file_time_type written =
        fs::last_write_time(entry.path() / "series.csv", absent);  // The least on failure
    if (written > newest) newest = written, latest = entry.path();
  }
  return latest;
}

FolderLock::FolderLock(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) refuse(folder, error.message());
  descriptor_ = open(folder.c_str(), O_RDONLY | O_CLOEXEC);
  if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(descriptor_);
    refuse(folder, "another run is writing there");
  }
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    const fs::path target = entry.path().stem().stem();
    const std::vector<const char*> names = result_files();
    const bool is_ours = std::count(names.begin(), names.end(), target) > 0 || time_of_state(target);
    if (entry.path().extension() == ".partial" && is_ours) fs::remove(entry.path(), error);
  }
}

FolderLock::~FolderLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

}  // namespace volute
