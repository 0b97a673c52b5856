#pragma once

#include <chrono>
#include <map>
#include <string>
#include <thread>

#include "src/process/mpi_meter.hpp"

namespace volute {

/// Where one simulation's time goes, on this rank.
class Timers {
 public:
  /// Since it was made [s].
  [[nodiscard]] double elapsed() const;

  /// Less that of the phases inside it [s].
  struct Spent {
    double wall{};
    double busy{};  ///< The processor's time on the thread that runs the simulation, but for that inside MPI
  };

  /// By the phase's name.
  [[nodiscard]] const std::map<std::string, Spent>& totals() const { return totals_; }

  /// In all phases and between them, up to the latest change of phase [s].
  [[nodiscard]] double busy() const { return busy_; }

 private:
  friend class Phase;
  Spent* switch_to(Spent* total);

  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  std::map<std::string, Spent> totals_;
  Spent* running_ = nullptr;
  Spent since_{0, own_time()};
  std::thread::id thread_ = std::this_thread::get_id();
  double busy_ = 0;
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
  Timers::Spent* outer_;
};

}  // namespace volute
