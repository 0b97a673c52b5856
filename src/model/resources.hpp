#pragma once

#include <cmath>
#include <filesystem>

#include "discretization/parallel/communicator.hpp"

namespace volute {

/// What a run has to work with. Memory is in MB, and infinite where unknown.
struct Resources {
  int ranks = 1;
  double memory{};                   ///< Of all ranks
  double root_memory{};              ///< The most that the root can have of it
  double meshing_memory = HUGE_VAL;  ///< What the root can still take before any solver has started
};

/// Within the limits of control groups and of `ulimit`. Collective.
Resources available_resources(const Communicator& ranks);

/// What this process's node can give, within the limits of its control groups [MB]. `root` holds /proc and /sys.
double node_memory(const std::filesystem::path& root = "/");

/// The processors that this process may use, within the quota of its container.
int usable_processors();

}  // namespace volute
