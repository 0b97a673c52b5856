#pragma once

#include <map>
#include <string>

namespace volute {

/// Names a scope for Kokkos's profiling tools, and adds its time, less that of the phases inside it, to a total.
class Phase {
 public:
  explicit Phase(const std::string& name);
  ~Phase();
  Phase(const Phase&) = delete;
  Phase& operator=(const Phase&) = delete;

  /// On this rank, by name [s].
  static const std::map<std::string, double>& totals();

 private:
  double* outer_;
};

/// For a further run in the same process, outside any phase.
void restart_clocks();

/// Since the program started, or the clocks were restarted [s].
double wall_time();

/// What this process holds in memory now [MB].
double resident_memory();

/// The most that this process has held in memory [MB].
double peak_memory();

}  // namespace volute
