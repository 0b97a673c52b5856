#pragma once

#include "io/results/summary.hpp"
#include "src/solver/detectors.hpp"

namespace volute {

/// What the netlist's supplies, switches and diodes do, and when that changes.
class Circuit {
 public:
  /// Refers to the netlist and to the run's state, and keeps its `circuit` up to date. A state that has no branches
  /// yet gets those of t = 0.
  Circuit(const deck::Deck& deck, const Netlist& netlist, RunState& run);

  [[nodiscard]] const Netlist& netlist() const { return netlist_; }
  [[nodiscard]] const Conduction& conduction() const { return state_.conduction; }

  /// These two hold from the last accepted state to the next deadline.
  [[nodiscard]] std::vector<Setting> settings(double time) const;
  [[nodiscard]] bool has_opened() const;

  /// The next time at which a switch or a detector acts, if nothing else changes; or infinity.
  [[nodiscard]] double deadline() const;

  /// Whether a detector, a diode or a supply's limit has changed on the way from the last accepted state to this one.
  [[nodiscard]] bool sees_event(const State& state) const;

  /// Acts on the state that was just accepted, and adds what has happened. True if that makes a corner.
  bool react(std::vector<Event>& events);

  /// Works only the switches that are due, and says whether there were any.
  bool operate_switches(std::vector<Event>& events);

 private:
  [[nodiscard]] bool is_detecting() const;
  [[nodiscard]] double now() const { return run_.now().time; }
  /// When a switch acts, or has brought its current to 0.
  [[nodiscard]] double next_move(int branch) const;
  bool follow(const Conduction& conduction, std::vector<Event>& events);
  void move_switch(int branch, std::vector<Event>& events);
  [[nodiscard]] std::optional<Event> event_of_switch(int branch) const;
  [[nodiscard]] Event event(const char* kind, std::string words) const;

  const Netlist& netlist_;
  const RunState& run_;
  CircuitState& state_;
  Detectors detectors_;
};

}  // namespace volute
