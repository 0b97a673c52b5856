#include "src/model/resources.hpp"

#include <algorithm>
#include <fstream>
#include <optional>
#include <string>

#include <sched.h>
#include <sys/resource.h>

#include "src/linear/library_threads.hpp"

namespace volute {
namespace {

namespace fs = std::filesystem;

constexpr double kibibyte = 1024 / 1e6;  // [MB]

/// The number after a word, in one of the kernel's tables.
std::optional<double> entry_of(const fs::path& file, const std::string& name) {
  std::ifstream table(file);
  for (std::string word; table >> word;) {
    if (double value = 0; word == name && table >> value) return value;
  }
  return std::nullopt;
}

/// Batch systems and containers set a limit on a process's group, or on one above it. Cached files count against it
/// too, but give way [MB].
double group_memory(const fs::path& mount, fs::path group, const char* limit_file, const char* in_use) {
  double megabytes = HUGE_VAL;
  for (;; group = group.parent_path()) {
    if (double limit = 0; std::ifstream(mount / group / limit_file) >> limit)
      megabytes = std::min(megabytes, (limit - entry_of(mount / group / "memory.stat", in_use).value_or(0)) / 1e6);
    if (group.empty()) return megabytes;
  }
}

double own_memory(const char* kind) { return kibibyte * entry_of("/proc/self/status", kind).value_or(0); }

/// What `ulimit -v` and `ulimit -d` still let this process take [MB].
double address_room() {
  const auto room = [](auto resource, const char* taken) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return HUGE_VAL;
    return static_cast<double>(limit.rlim_cur) / 1e6 - own_memory(taken);
  };
  return std::min(room(RLIMIT_AS, "VmSize:"), room(RLIMIT_DATA, "VmData:"));
}

}  // namespace

double node_memory(const fs::path& root) {
  double megabytes = kibibyte * entry_of(root / "proc/meminfo", "MemAvailable:").value_or(HUGE_VAL);
  // A line is number:controllers:/group. Version 2 names no controller.
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::size_t first = line.find(':'), second = line.find(":/");
    if (second == std::string::npos || second == first) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    const fs::path mount = root / "sys/fs/cgroup" / controllers, group = line.substr(second + 2);
    if (controllers.empty()) {
      megabytes = std::min(megabytes, group_memory(mount, group, "memory.max", "anon"));
    } else if (controllers.find("memory") != std::string::npos) {
      megabytes = std::min(megabytes, group_memory(mount, group, "memory.limit_in_bytes", "total_rss"));
    }
  }
  return std::max(megabytes, 0.0);
}

int usable_processors() {
  cpu_set_t allowed;
  int count = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
  if (double quota = 0, period = 0; std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period && period > 0)
    count = std::min(count, static_cast<int>(std::ceil(quota / period)));
  return std::max(count, 1);
}

Resources available_resources(const Communicator& ranks) {
  constexpr double blas_buffer = 135;  // OpenBLAS reserves this much for each thread, and touches little of it [MB]
  const double node = node_memory(), room = address_room();
  const double process = std::max(own_memory("VmRSS:") + room - blas_buffer * thread_budget(), 0.0);
  return {ranks.size(), ranks.sum(std::min(node / ranks.ranks_on_node(), process)),
          ranks.of_root(std::min(node, process)), ranks.of_root(std::min(node, room))};
}

}  // namespace volute
