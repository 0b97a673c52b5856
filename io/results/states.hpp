#pragma once

#include <map>

#include "io/results/checkpoint.hpp"

// The states that a result folder keeps from its output times, as checkpoint.at_<time>.bin.
namespace volute {

/// Throws std::runtime_error, like the next two.
void save_state(const std::filesystem::path& folder, const Checkpoint& state);

void remove_states_after(const std::filesystem::path& folder, double time);

void copy_states_until(const std::filesystem::path& from, const std::filesystem::path& to, double time);

/// Nothing unless the file has the name of a state [s].
std::optional<double> time_of_state(const std::filesystem::path& file);

/// By time [s].
std::map<double, std::filesystem::path> states_in(const std::filesystem::path& folder);

}  // namespace volute
