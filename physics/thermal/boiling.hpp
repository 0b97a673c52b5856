#pragma once

#include <functional>

#include "physics/thermal/heat_form.hpp"

namespace volute {

/// The nodes in boiling helium. At its crisis the flux falls twentyfold within a tenth of a kelvin, so such a node
/// jumps between nucleate and film boiling, in far less than a step. All vectors need their ghosts filled, and all
/// results are one rank's.
class Boiling {
 public:
  /// `complete` adds up the ranks' shares of a vector, and fills its ghosts.
  Boiling(const HeatForm& form, const std::function<void(const Vector&)>& complete);

  /// Whether a node has passed the crisis between two temperatures.
  [[nodiscard]] bool changes_between(const Vector& rise, const Vector& other) const;

  /// Stops each node that would pass the peak of the flux just short of it. A tangent from further away could land it
  /// on the wrong branch. Returns the largest change of a node that is at the crisis, or has passed it [K].
  [[nodiscard]] double hold_at_peak(const Vector& before, const Vector& rise) const;

  /// The largest size of some values, at the nodes that are hotter than such a jump can make them.
  [[nodiscard]] double max_beyond_film(const Vector& values, const Vector& rise) const;

 private:
  Vector wetted_;  ///< [m^2]
};

}  // namespace volute
