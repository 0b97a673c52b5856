#pragma once

#include "io/deck/deck.hpp"
#include "src/solver/state.hpp"

namespace volute {

constexpr double critical_temperature = 92;  ///< Roughly, of any tape [K]
constexpr double least_rise = 1;             ///< Errors in a smaller rise are taken as parts of this [K]

/// What a run will come to, as far as one step can tell. Its errors are judged against that.
struct Expected {
  double rise{};         ///< The peak rise so far, or more if it is soon to be [K]
  double released{};     ///< The least heat of a quench or a dump that may follow; 0 if none can [J]
  double forced_heat{};  ///< What an overcurrent is still to add [J]
  bool is_forced{};      ///< The supply will drive the whole magnet normal, however a quench starts and spreads
};

/// Looks ahead in the deck, to which it refers.
class Outlook {
 public:
  explicit Outlook(const deck::Deck& deck);

  /// `peak_rise` is the highest before the latest state [K].
  [[nodiscard]] Expected after(const History& history, double peak_rise) const;

 private:
  [[nodiscard]] bool may_quench(const State& state) const;
  [[nodiscard]] bool is_forced() const;

  const deck::Deck& deck_;
  double of_netlist_;                   ///< The magnet's full current, if a netlist gives it [A]
  double critical_current_ = HUGE_VAL;  ///< On the load line. Infinite if no overcurrent can force a quench [A]
  double heat_capacity_ = 0;            ///< Of the windings when they are warm, roughly [J/K]
};

}  // namespace volute
