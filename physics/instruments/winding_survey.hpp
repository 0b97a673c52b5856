#pragma once

#include <vector>

#include "physics/instruments/winding_loads.hpp"

namespace volute {

/// The largest of some values, and where it is.
struct Peak {
  double value = -HUGE_VAL;
  double turn{};  ///< A turn coordinate

  KOKKOS_INLINE_FUNCTION void raise(const Peak& other) {
    if (other.value > value) *this = other;
  }
};

/// The least of some values, and where it is.
struct Trough {
  double value = HUGE_VAL;
  double turn{};

  void lower(const Trough& other) {
    if (other.value < value) *this = other;
  }
};

/// What is read off a pancake, or one of its cells, after every step.
struct WindingReading {
  Losses losses;
  Vec3 force;                                     ///< [N]
  double screening_field{}, azimuthal_current{};  ///< See CellLoads
  Peak rise;                                      ///< [K]
  Peak hoop_stress, turn_stress;                  ///< In one cell, and as the mean of a turn [Pa]
  Trough margin, critical_current;                ///< See TapeMargins
  double least_rise = HUGE_VAL, least_field = HUGE_VAL, most_field = 0;

  void add(const WindingReading& other);
};

/// One rank's share of what single cells tell of each of `count` pancakes. Uses the field and the losses that the
/// conductors hold.
std::vector<WindingReading> survey_pancakes(const Conductors& conductors, const Array<CellLoads>& loads,
                                            const Solution& solution, std::size_t count);

}  // namespace volute
