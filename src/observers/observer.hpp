#pragma once

#include "io/results/summary.hpp"
#include "src/adaptation/mesh_error.hpp"
#include "src/solver/state.hpp"

namespace volute {

/// What the observers have made of a run so far. Checkpoints hold it, so observers keep nothing of their own.
struct Record {
  Summary summary;
  double largest_energy{}, largest_imbalance{};  ///< Of the energy balance [J]
  double largest_current{};                      ///< Its size [A]
  double last_output_time = -1, last_frame_time = -1;
  double framed_rise{};  ///< The highest peak rise in a frame of fields.e [K]
  ErrorTally errors;

  void add_event(const State& state, const char* kind, std::string description, int pancake = 0) {
    summary.events.push_back({state.time, kind, std::move(description), state.current, pancake});
  }
};

/// Follows a run's accepted steps, on every rank. It cannot change the solution, but may ask where a step should end.
class Observer {
 public:
  virtual ~Observer() = default;

  /// Whether something has happened on the way from the last accepted state to this trial one. The step is then cut
  /// back to just after that moment.
  [[nodiscard]] virtual bool sees_event(const State& /*trial*/, const Record& /*record*/) const { return false; }

  /// After each step. At t = 0 it is called once more, with the first state on both sides.
  virtual void observe(const State& before, const State& after, Record& record) = 0;
};

}  // namespace volute
