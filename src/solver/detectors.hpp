#pragma once

#include "io/deck/deck.hpp"
#include "io/results/summary.hpp"
#include "src/solver/state.hpp"

namespace volute {

/// The quench detectors. They refer to the run's state, and keep their part of its `circuit` up to date.
class Detectors {
 public:
  Detectors(const deck::Deck& deck, RunState& run);

  /// The next time at which one starts to watch or trips, if nothing else changes; or infinity.
  [[nodiscard]] double deadline() const;

  /// Whether a voltage has passed its threshold on the way from the last accepted state to this one.
  [[nodiscard]] bool see_event(const State& state) const;

  /// Takes in the state that was just accepted, and adds what has happened.
  void watch(std::vector<Event>& events);

 private:
  struct Detector : deck::Detector {
    int plus = -1, less = -1;  ///< Among the probes
    std::string label;

    [[nodiscard]] bool is_above(const State& state) const;
  };

  std::vector<Detector> detectors_;
  const RunState& run_;
  CircuitState& state_;
};

}  // namespace volute
