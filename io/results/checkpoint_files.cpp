#include "io/results/checkpoint_files.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "io/exodus/container.hpp"
#include "io/exodus/field_reader.hpp"
#include "io/files/errors.hpp"
#include "io/files/staged_file.hpp"
#include "io/results/folder.hpp"
#include "io/results/states.hpp"
#include "io/results/summary.hpp"
#include "io/text/strings.hpp"

namespace volute {
namespace {

namespace fs = std::filesystem;

/// Some file systems cannot do this, which is no failure.
void put_on_disk(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY);
  const int fault = descriptor >= 0 && fsync(descriptor) == 0 ? 0 : errno;
  if (descriptor >= 0) close(descriptor);
  if (fault != 0 && fault != EINVAL && fault != ENOTSUP)
    throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), std::strerror(fault)));
}

std::string size_key(const char* file) { return fmt::format("bytes.{}", file); }

/// 0 if the run did not write it.
std::uintmax_t size_then(const Checkpoint& checkpoint, const char* file) {
  const auto& size = checkpoint.get<std::vector<double>>(size_key(file));
  return size.empty() ? 0 : static_cast<std::uintmax_t>(std::clamp(size[0], 0.0, 1e18));
}

bool is_gone(const fs::path& file) {
  std::error_code absent;
  return fs::file_size(file, absent) == 0 || absent;
}

/// A file that is whole may be shorter than it was: it was deleted, and begun anew by a run that saved nothing.
bool has_lost_fields(const fs::path& file, std::uintmax_t size_before) {
  if (is_gone(file)) return false;
  if (!exodus::is_netcdf4(file)) return fs::file_size(file) < size_before && exodus::container_fault(file);
  try {
    const FieldReader reader(file);
    return false;
  } catch (const InputError&) {
    return true;
  }
}

/// Why a checkpoint cannot be used, or nothing.
std::string fault_of(const std::optional<Checkpoint>& checkpoint, const fs::path& folder) {
  if (!checkpoint) return "is damaged";
  for (const char* file : growing_files) {
    std::error_code absent;
    const std::uintmax_t then = size_then(*checkpoint, file), now = fs::file_size(folder / file, absent);
    const bool fields = std::string_view(file) == fields_file;
    if (then > 0 && (fields ? has_lost_fields(folder / file, then) : absent || now < then))
      return fmt::format("needs more of {} than is there{}", file, fields ? " (delete it to go on without)" : "");
  }
  return {};
}

bool holds_a_step(const fs::path& folder) {
  if (fs::exists(folder / "summary.json") && read_summary(folder / "summary.json").steps > 0) return true;
  std::ifstream file(folder / "series.csv");
  int lines = 0;
  for (std::string line; lines < 3 && std::getline(file, line);) ++lines;
  return lines == 3;
}

/// The results reach the disk before the checkpoint that counts them.
void install(const fs::path& folder, StagedFile& staged) {
  for (const char* file : growing_files) {
    if (fs::exists(folder / file)) put_on_disk(folder / file);
  }
  put_on_disk(staged.path());
  if (fs::exists(folder / checkpoint_files[0])) fs::rename(folder / checkpoint_files[0], folder / checkpoint_files[1]);
  staged.commit();
  put_on_disk(folder);
}

}  // namespace

void save_checkpoint(const fs::path& folder, Checkpoint checkpoint) {
  for (const char* file : growing_files) {
    if (fs::exists(folder / file))
      checkpoint.put(size_key(file), std::vector{static_cast<double>(fs::file_size(folder / file))}, "byte");
  }
  const fs::path latest = folder / checkpoint_files[0];
  StagedFile staged(latest);
  write_checkpoint(staged.path(), checkpoint, latest.string());
  install(folder, staged);
}

void copy_checkpoint(const FoundCheckpoint& found, const fs::path& to) {
  const fs::path mesh = found.file.parent_path() / checkpoint_mesh;
  if (found.checkpoint.variables.count("mesh.points") == 0 && fs::exists(mesh))
    write_text(to / checkpoint_mesh, read_text(mesh));
  StagedFile staged(to / checkpoint_files[0]);
  staged.write(read_text(found.file));
  install(to, staged);
}

std::optional<FoundCheckpoint> find_checkpoint(const fs::path& folder) {
  std::vector<std::string> faults;
  for (const char* file : checkpoint_files) {
    const fs::path path = folder / file;
    if (!fs::exists(path)) continue;
    std::optional<Checkpoint> checkpoint = read_checkpoint(path);
    const std::string fault = fault_of(checkpoint, folder);
    if (fault.empty()) {
      for (std::string& each : faults) each += ", so the run goes on from the one before";
      FoundCheckpoint found{std::move(*checkpoint), path, faults};
      if (size_then(found.checkpoint, fields_file) > 0 && is_gone(folder / fields_file)) {
        found.warnings.push_back(fmt::format(
            "{} is missing, so the new one and the report's cross-sections have only the output times still to come",
            fields_file));
      }
      return found;
    }
    faults.push_back(fmt::format("{} {}", file, fault));
  }
  if (faults.empty() && !holds_a_step(folder)) return std::nullopt;
  throw InputError(fmt::format(
      "{}: this run cannot be resumed: {}. Its results are untouched; --force in place of --resume replaces them.",
      folder.string(), faults.empty() ? "it has no checkpoint" : text::join(faults, "and")));
}

void restore_results(const FoundCheckpoint& found, const fs::path& to) {
  const fs::path from = found.file.parent_path();
  const bool in_place = fs::equivalent(from, to);
  if (in_place && found.file.filename() != checkpoint_files[0])
    fs::remove(to / checkpoint_files[0]);  // Or it would take the good one's place
  const double time = found.checkpoint.number("time");
  in_place ? remove_states_after(to, time) : copy_states_until(from, to, time);
  for (const char* file : growing_files) {
    const std::uintmax_t size = size_then(found.checkpoint, file);
    if (size == 0 || is_gone(from / file)) continue;
    if (!in_place) {
      fs::copy_file(from / file, to / file);
      fs::permissions(to / file, fs::perms::owner_write, fs::perm_options::add);
    }
    if (std::string_view(file) != fields_file) fs::resize_file(to / file, size);
  }
}

}  // namespace volute
