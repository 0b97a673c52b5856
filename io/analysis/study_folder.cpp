#include "io/analysis/study_folder.hpp"

#include <optional>
#include <utility>

#include <fmt/format.h>

#include "io/analysis/stored_run.hpp"
#include "io/files/errors.hpp"
#include "io/files/text_file.hpp"
#include "io/results/folder.hpp"
#include "io/text/strings.hpp"

namespace volute::analysis {
namespace {

namespace fs = std::filesystem;

/// Letters, digits, dots and hyphens stay; each run of anything else becomes one underscore.
std::string safe_name(const std::string& words) {
  constexpr std::size_t longest = 80;
  std::string name;
  for (const char c : words) {
    if (name.size() == longest) break;
    if (text::is_letter(c) || text::is_digit(c) || ((c == '.' || c == '-') && !name.empty())) {
      name += c;
    } else if (!name.empty() && name.back() != '_') {
      name += '_';
    }
  }
  name.erase(name.find_last_not_of("_.") + 1);
  return name.empty() ? "run" : name;
}

enum class Holds { nothing_complete, this_deck_begun, this_deck, another_deck };

Holds inspect(const fs::path& folder, const std::string& resolved_deck) {
  Holds if_damaged = Holds::nothing_complete;
  try {
    const Summary summary = read_summary(folder / "summary.json");
    if (summary.status != "finished" && summary.status != "stopped") {
      const bool can_go_on = (summary.reason == reason_if_interrupted || summary.reason == reason_if_unended) &&
                             fs::exists(folder / checkpoint_files[0]);
      return can_go_on && read_text(folder / "deck.yaml") == resolved_deck ? Holds::this_deck_begun
                                                                           : Holds::nothing_complete;
    }
    if_damaged = Holds::another_deck;
    if (read_text(folder / "deck.yaml") != resolved_deck) return Holds::another_deck;
    if_damaged = Holds::nothing_complete;
    read_run(folder);
    return Holds::this_deck;
  } catch (const InputError&) {
    return if_damaged;
  }
}

}  // namespace

StudyFolder::StudyFolder(fs::path path, bool force) : path_(std::move(path)), force_(force) {}

StudyFolder::Place StudyFolder::place(const std::string& words, const std::string& resolved_deck) {
  const std::string name = safe_name(words);
  const auto give = [&](const fs::path& folder, bool done, bool begun = false) {
    given_.insert(folder);
    return Place{folder, done, begun};
  };
  std::optional<fs::path> replaceable;
  for (int number = 1;; ++number) {
    const fs::path folder = path_ / (number == 1 ? name : fmt::format("{}_{}", name, number));
    if (given_.count(folder) > 0) continue;
    std::error_code unknown;
    if (!fs::exists(fs::symlink_status(folder, unknown))) return give(replaceable.value_or(folder), false);
    if (!fs::is_directory(folder, unknown)) continue;
    const Holds holds = inspect(folder, resolved_deck);
    if (holds == Holds::this_deck) return give(folder, true);
    if (holds == Holds::this_deck_begun) return give(folder, false, true);
    if (!replaceable && (force_ || holds == Holds::nothing_complete)) replaceable = folder;
  }
}

}  // namespace volute::analysis
