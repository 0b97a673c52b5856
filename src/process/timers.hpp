#pragma once

#include <chrono>
#include <map>
#include <string>

namespace volute {

/// Where one simulation's time goes, on this rank.
class Timers {
 public:
  /// Since it was made [s].
  [[nodiscard]] double elapsed() const;

  /// By the phase's name [s].
  [[nodiscard]] const std::map<std::string, double>& totals() const { return totals_; }

 private:
  friend class Phase;
  double* switch_to(double* total);

  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  std::map<std::string, double> totals_;
  double* running_ = nullptr;
  double since_ = 0;
};

/// Names a scope for Kokkos's profiling tools, and adds its time, less that of the phases inside it, to a total.
class Phase {
 public:
  Phase(Timers& timers, const std::string& name);
  ~Phase();
  Phase(const Phase&) = delete;
  Phase& operator=(const Phase&) = delete;

 private:
  Timers& timers_;
  double* outer_;
};

}  // namespace volute
