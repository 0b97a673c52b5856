#pragma once

#include "io/deck/deck.hpp"
#include "io/results/summary.hpp"
#include "src/solver/state.hpp"

namespace volute {

/// The supply, its quench detectors and its switches: what the magnet is connected to, and when that changes.
class Circuit {
 public:
  /// Refers to the run's state, and keeps its `circuit` up to date.
  Circuit(const deck::Deck& deck, RunState& run);

  /// These two hold from the last accepted state to the next deadline.
  [[nodiscard]] Supply supply() const;
  /// What the supply or the breaker sets, for a source that asks for `wanted`.
  [[nodiscard]] double current(double time, double wanted) const;

  /// The next time at which a switch or a detector acts, if nothing else changes; or infinity.
  [[nodiscard]] double deadline() const;

  /// Whether a detector or the supply's limit has changed on the way from the last accepted state to this one.
  [[nodiscard]] bool sees_event(const State& state) const;

  /// Acts on the state that was just accepted, and adds what has happened. True if that makes a corner.
  bool react(std::vector<Event>& events);

  /// Works only the switches that are due, and says whether there were any.
  bool operate_switches(std::vector<Event>& events);

 private:
  using Stage = CircuitState::Stage;

  struct Detector : deck::Detector {
    int plus = -1, less = -1;  ///< Among the probes
    std::string label;
  };

  [[nodiscard]] bool is_above(const Detector& detector, const State& state) const;
  [[nodiscard]] bool detecting() const {
    return state_.stage == Stage::supplying && !std::isfinite(state_.detected_at);
  }
  [[nodiscard]] double now() const { return run_.now().time; }
  [[nodiscard]] double next_switch() const;
  void detect(const State& state, std::vector<Event>& events);
  void switch_over(const State& state, std::vector<Event>& events);

  deck::Circuit given_;
  std::vector<Detector> detectors_;
  const RunState& run_;
  CircuitState& state_;
};

}  // namespace volute
