#pragma once

#include <optional>
#include <string>

#include "io/deck/deck.hpp"
#include "physics/estimates/uniform_current.hpp"

namespace volute {

MagnetShape shape_of(const deck::Deck& deck);

/// A deck's own magnet as one inductance and one resistance, with uniform current in free space.
struct LumpedMagnet {
  explicit LumpedMagnet(const deck::Deck& deck);

  [[nodiscard]] bool is_insulated() const { return insulated_pancakes == static_cast<int>(shape.pancakes.size()); }

  /// Where the terminals' eddy currents make L/Rc a poor guide to the magnet's delay, a warning that says so.
  [[nodiscard]] std::optional<std::string> eddy_warning() const;

  MagnetShape shape;
  double inductance{};         ///< [H]
  double radial_resistance{};  ///< Of the pancakes that are not insulated [Ohm]
  int insulated_pancakes{};
  std::optional<double> time_constant;  ///< L/Rc, if no pancake is insulated [s]
  std::optional<double> ring_delay;     ///< What the terminals' eddy currents add to that [s]
};

}  // namespace volute
