#include "io/results/states.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/files/staged_file.hpp"
#include "io/text/numbers.hpp"

namespace volute {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view prefix = "checkpoint.at_";

fs::path file_of(const fs::path& folder, double time) { return folder / fmt::format("{}{}.bin", prefix, time); }

}  // namespace

void save_state(const fs::path& folder, const Checkpoint& state) {
  const fs::path file = file_of(folder, state.number("time"));
  StagedFile staged(file);
  write_checkpoint(staged.path(), state, file.string());
  staged.commit();
}

std::optional<double> time_of_state(const fs::path& file) {
  const std::string stem = file.stem().string();
  const auto time = text::number_in<double>(stem.substr(std::min(prefix.size(), stem.size())));
  return time && std::isfinite(*time) && file.filename() == file_of({}, *time) ? time : std::nullopt;
}

std::map<double, fs::path> states_in(const fs::path& folder) {
  std::map<double, fs::path> states;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, absent)) {
    if (const std::optional<double> time = time_of_state(entry.path())) states[*time] = entry.path();
  }
  return states;
}

void remove_states_after(const fs::path& folder, double time) {
  const std::map<double, fs::path> states = states_in(folder);
  for (auto state = states.upper_bound(time); state != states.end(); ++state) fs::remove(state->second);
}

void copy_states_until(const fs::path& from, const fs::path& to, double time) {
  for (const auto& [own_time, file] : states_in(from)) {
    if (own_time > time) break;
    std::error_code cannot_link;  // A state is replaced whole, and never changed, so two folders can share one
    fs::create_hard_link(file, file_of(to, own_time), cannot_link);
    if (cannot_link) fs::copy_file(file, file_of(to, own_time));
  }
}

}  // namespace volute
