#pragma once

#include <vector>

#include "physics/magnetic/conductors.hpp"

namespace volute {

/// The largest of some values, and where it is.
struct Peak {
  double value = -HUGE_VAL;
  double turn{};  ///< A turn coordinate

  KOKKOS_INLINE_FUNCTION void raise(const Peak& other) {
    if (other.value > value) *this = other;
  }
};

/// What is read off a pancake, or one of its cells, after every step.
struct WindingReading {
  Losses losses;
  Vec3 force;                ///< [N]
  double screening_field{};  ///< At the origin, along z: of J less its mean over the tape's width [T]
  Peak rise;                 ///< [K]
  Peak hoop_stress;          ///< [Pa]
  Peak weakness;             ///< Minus the critical current of tape without defects [A]
  double least_rise = HUGE_VAL, least_field = HUGE_VAL, most_field = 0;

  void add(const WindingReading& other);
};

/// What a survey needs of a solution. Vectors have their ghosts filled.
struct Solution {
  Vector x, rise, curvature;
  double source{}, background{};
};

/// One rank's share of each pancake's reading. Uses the material and losses that the conductors hold.
std::vector<WindingReading> survey_pancakes(const Conductors& conductors, const Array<PancakeFrame>& frames,
                                            const Solution& solution);

/// One rank's share of the hoop stress J B r in each physical turn, pancake by pancake.
struct TurnStresses {
  std::vector<double> integral, volume;  ///< Whose ratio is the mean [Pa]
  std::vector<double> peak;
};

/// `turns` has each pancake's count.
TurnStresses turn_stresses(const Conductors& conductors, const Array<PancakeFrame>& frames, const Solution& solution,
                           const std::vector<int>& turns);

}  // namespace volute
