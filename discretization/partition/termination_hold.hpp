#pragma once

#include <array>
#include <csignal>

namespace volute {

/// Keeps a SIGTERM waiting until the scope ends. METIS reports its own faults through SIGTERM and SIGABRT, with a
/// handler that jumps out of its work, and that crashes on any thread but its own.
class TerminationHold {
 public:
  TerminationHold();
  ~TerminationHold();
  TerminationHold(const TerminationHold&) = delete;
  TerminationHold& operator=(const TerminationHold&) = delete;

  /// From now on, a hold makes all other threads block the signal for good. Only a whole program may ask for that.
  static void reach_all_threads();

 private:
  sigset_t mask_{};
  std::array<struct sigaction, 3> actions_{};
};

}  // namespace volute
