#pragma once

#include "physics/mechanics/laminate.hpp"

// A pancake as a chain of thin rings. Forces are for each metre of width and each radian: a stress times a radius
// [N/m].
namespace volute {

enum class Body { inner_ring, winding, outer_ring, overband };
constexpr int body_count = 4;

/// A round pancake, with what lies inside and around it.
struct ElasticPancake {
  double turns{}, inner_radius{}, pitch{}, width{}, bottom{};
  int stack{};
  bool bonded{};
  Rows tension;                                  ///< Against the turn [N]
  double overband_tension{};                     ///< Of each layer, which is as thick as a turn [N]
  std::array<Laminate, body_count> materials;    ///< By Body
  std::array<double, body_count> thicknesses{};  ///< 0 where there is none

  [[nodiscard]] const Laminate& material(Body body) const { return materials[static_cast<int>(body)]; }
  [[nodiscard]] double thickness(Body body) const { return thicknesses[static_cast<int>(body)]; }
};

/// Its link is with the ring inside it. Their gap opens by `own` times its displacement, less `other` times that one's.
struct Ring {
  Body body{};
  double radius{}, thickness{};
  double hoop_stiffness{};  ///< [Pa]
  double link_stiffness{}, own{}, other{};
  bool is_bonded{};                     ///< Its link can pull
  double wound_strain{}, wound_link{};  ///< What winding has left: its hoop strain, and the force in its link
};

/// From the bore outwards. The winding is divided at `lines`: whole turns that rise from 0 to its turns, rounded up.
std::vector<Ring> rings_of(const ElasticPancake& pancake, const std::vector<int>& lines);

/// Lines that have the `needed` ones among them, and enough others for an error well below 1 %.
std::vector<int> ring_lines(double turns, const std::vector<int>& needed);

}  // namespace volute
