#pragma once

#include "io/deck/deck.hpp"
#include "physics/estimates/load_line.hpp"

namespace volute {

/// A deck's own magnet at its source's largest current, spread evenly in every turn, at the cooling's temperature.
/// In a netlist, each part of the magnet and each coil has its full current, and the largest in the magnet counts.
/// Of the extremes of the current and the background, the pair that leaves the least margin counts for the last three.
struct OperatingPoint {
  double current{};                      ///< [A]
  double central_field{}, peak_field{};  ///< [T]
  LoadLine::Weakest weakest;
  double margin = HUGE_VAL;   ///< 1 - |I| / Ic of the weakest tape, and at least -1
  double critical_current{};  ///< At which that is 0 [A]

  double background{};              ///< The strongest [T]
  MagnetShape shape;                ///< With each pancake's share of the current
  std::vector<PancakeShape> coils;  ///< With their currents as their shares
};

OperatingPoint operating_point(const deck::Deck& deck, const MagnetLaws& laws, MagnetShape shape);

}  // namespace volute
