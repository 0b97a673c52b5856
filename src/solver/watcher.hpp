#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "io/results/summary.hpp"
#include "src/solver/archive.hpp"
#include "src/solver/state.hpp"

namespace volute {

/// Times that differ only by rounding are one.
constexpr double time_resolution = 1e-12;

inline bool same_time(double a, double b) { return std::abs(a - b) <= time_resolution * std::min(a, b); }
inline bool is_due(double deadline, double now) { return now >= deadline || same_time(now, deadline); }

/// Follows a run's states, and says when something happens.
class Watcher {
 public:
  virtual ~Watcher() = default;

  /// Whether something has happened on the way from the last accepted state to this one. The step is then cut back to
  /// just after that moment.
  [[nodiscard]] virtual bool sees_change(const State& state) const = 0;

  /// Adds what has happened. True if the solution is not smooth after this state.
  virtual bool accept(const State& state, std::vector<Event>& events) = 0;

  virtual void keep(Archive& archive) = 0;
};

}  // namespace volute
