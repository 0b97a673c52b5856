#pragma once

#include "io/deck/deck.hpp"
#include "src/observers/observer.hpp"

namespace volute {

/// Keeps the peaks of a run's stresses, and tells when the tape first passes its strain limit.
class Strains : public Observer {
 public:
  explicit Strains(const deck::Deck& deck);

  [[nodiscard]] bool sees_event(const State& trial, const Record& record) const override;
  void observe(const State& before, const State& after, Record& record) override;

 private:
  /// The pancake that is furthest past its limit, from 1; 0 if none is, or that has been told.
  [[nodiscard]] int newly_overstrained(const State& state, const Record& record) const;

  std::vector<double> limits_;  ///< By pancake
};

}  // namespace volute
