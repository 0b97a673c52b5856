#pragma once

#include <vector>

#include "io/deck/deck.hpp"
#include "src/model/netlist.hpp"

namespace volute {

/// What a deck fixes of a run's way through time.
struct Schedule {
  Schedule(const deck::Deck& deck, const Netlist& netlist);

  Waveform background;
  double background_swing;
  std::vector<double> swings;  ///< By branch: the largest change of a supply's current in the whole run
  double end, tolerance, max_step;
  std::vector<double> corners;        ///< Between 0 and the end, in order: after these the solution is not smooth
  std::vector<double> landings;       ///< Those, gentle bends and the output times, on which steps must land
  std::vector<double> defect_starts;  ///< Corners at which the losses jump
  std::vector<double> watched_rises;  ///< Steps go only just past these peak rises [K]
  double least_rise;                  ///< Smaller rises need no relative accuracy [K]
  bool heat_driven;                   ///< The temperature changes even without a current
};

/// Those of output.crossings and time.stop_at_temperature, in order and once each [K].
std::vector<double> watched_temperatures(const deck::Deck& deck);

/// Times that differ only by rounding are one.
bool is_among(const std::vector<double>& times, double time);

}  // namespace volute
