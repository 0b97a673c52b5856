#pragma once

#include <vector>

#include "physics/mechanics/width_grid.hpp"

namespace volute {

/// At a place in a winding. Tension is positive.
struct Stresses {
  double hoop{}, radial{}, axial{};  ///< The first is over the turn's solid section [Pa]
  double strain{};                   ///< Of the tape, along it, less its free thermal strain
  double displacement{};             ///< Outward, since it was wound [m]
  double parted{};                   ///< 1 where it touches neither of its neighbours, and 0 where it touches both

  void add(double weight, const Stresses& other);
};

/// Of one physical turn.
struct TurnMechanics {
  Stresses mean;  ///< Over the width
  double peak_hoop{}, peak_strain{};
  double tilt{};  ///< Positive where the upper edge leans outward [rad]
};

struct PancakeDeformation {
  /// Evenly over the build, with both of its ends.
  static constexpr int tilt_points = 17;

  double turns{}, width{};
  std::vector<double> layers;  ///< The layer coordinate of the middle of each of the winding's rings
  std::vector<AcrossWidth<Stresses>> rings;
  double peak_strain{}, peak_turn{};
  double axial_pressure{};  ///< The mean on the face that is nearer to the stack's mid-plane [Pa]
  double parted{};          ///< The mean over the winding

  /// At a layer coordinate, and a part of the width.
  [[nodiscard]] Stresses at(double layer, double place) const;
  [[nodiscard]] double tilt_at(double layer, double place) const;
  [[nodiscard]] TurnMechanics of_turn(int turn) const;

 private:
  [[nodiscard]] Stresses at_node(double layer, int node) const;
};

/// The mechanical state of a magnet. It needs no mesh to be read.
struct Deformation {
  std::vector<PancakeDeformation> pancakes;
  double largest_load{};  ///< Of J B r, as a mean over the angle [Pa]
  /// By pancake and tilt point: tilt times the axial field, which the field across the tape loses. It is smoothed over
  /// a third of the width along the radius [T].
  std::vector<double> tilt_fields;
};

}  // namespace volute
