#pragma once

#include "io/deck/deck.hpp"
#include "src/solver/watcher.hpp"

namespace volute {

/// The supply, its quench detectors and its switches: what the magnet is connected to, and when that changes.
class Circuit : public Watcher {
 public:
  explicit Circuit(const deck::Deck& deck);

  enum class Stage { supplying, crowbar, dumping, opening, open };

  /// These three hold from the last accepted state to the next deadline.
  [[nodiscard]] Stage stage() const { return stage_; }
  [[nodiscard]] Supply supply() const;
  /// What the supply or the breaker sets, for a source that asks for `wanted`.
  [[nodiscard]] double current(double time, double wanted) const;

  /// The next time at which a switch or a detector acts, if nothing else changes; or infinity.
  [[nodiscard]] double deadline() const;

  [[nodiscard]] bool sees_change(const State& state) const override;
  bool accept(const State& state, std::vector<Event>& events) override;
  void keep(Archive& archive) override;

  /// Works the switches that are due at the last accepted state, and says whether there were any.
  bool catch_up(const State& state, std::vector<Event>& events);

  /// Whether, in a checkpoint, a detector has seen something or the supply has opened.
  static bool has_acted(Archive& archive);

 private:
  struct Detector : deck::Detector {
    int plus = -1, less = -1;  ///< Among the probes
    std::string label;
  };

  [[nodiscard]] bool is_above(const Detector& detector, const State& state) const;
  [[nodiscard]] bool detecting() const { return stage_ == Stage::supplying && !std::isfinite(detected_at_); }
  [[nodiscard]] double next_switch() const;
  void detect(const State& state, std::vector<Event>& events);
  void switch_over(const State& state, std::vector<Event>& events);

  deck::Circuit given_;
  std::vector<Detector> detectors_;
  Stage stage_ = Stage::supplying;
  int at_limit_ = 0;
  double now_ = 0, detected_at_ = HUGE_VAL, opened_at_ = HUGE_VAL, opening_current_ = 0;
  std::vector<double> above_since_;  ///< By detector; infinity while it is below its threshold
};

}  // namespace volute
