#include "src/simulation/run_folder.hpp"

#include <fmt/format.h>

#include "io/files/errors.hpp"

namespace volute {
namespace {

namespace fs = std::filesystem;

fs::path choose(const ResultFolder& options, const fs::path& deck_file) {
  std::optional<fs::path> wanted;
  if (!options.path.empty() || options.resume)
    wanted = options.path.empty() ? latest_result_folder(deck_file) : options.path;
  return choose_result_folder(deck_file, wanted, options.force || options.resume);
}

}  // namespace

RunFolder::RunFolder(const ResultFolder& options, const fs::path& deck_file)
    : path(choose(options, deck_file)), options_(options), deck_file_(deck_file) {
  if (fs::exists(path)) lock_.emplace(path);
}

std::optional<FoundCheckpoint> RunFolder::find_start() const {
  const fs::path& from = options_.from;
  std::error_code absent;
  if (!from.empty() && equivalent(from, path, absent))
    throw InputError(
        fmt::format("{}: --from needs another folder than -o. To go on in place, use --resume.", path.string()));
  std::optional<FoundCheckpoint> found;
  // A branch that was killed while it copied has no summary yet, and nothing of its own.
  if (options_.resume && (from.empty() || exists(path / "summary.json"))) found = find_checkpoint(path);
  if (!found && !from.empty()) {
    found = find_checkpoint(from);
    if (!found) throw InputError(fmt::format("{}: there is no run with a checkpoint here.", from.string()));
  }
  if (!is_own(found ? &*found : nullptr) && !options_.force && is_result_file(deck_file_, path))
    throw InputError(
        fmt::format("{}: the run's own results would replace this deck. Give it another name.", deck_file_.string()));
  return found;
}

void RunFolder::prepare(const FoundCheckpoint* start, bool with_checkpoints) {
  if (!lock_) lock_.emplace(path);
  if (!is_own(start)) prepare_result_folder(path);
  if (start == nullptr) return;
  restore_results(*start, path);
  if (!is_own(start) && with_checkpoints) copy_checkpoint(*start, path);
}

}  // namespace volute
