#pragma once

#include <stdexcept>

#include "discretization/core/collectives.hpp"
#include "physics/mechanics/deformation.hpp"
#include "physics/mechanics/ring_solver.hpp"

namespace volute {

/// What acts at one node of a ring, as a mean over the angle.
struct RingLoad {
  double free_stress{};  ///< The outward force density times the radius, J B r [Pa]
  double axial_force{};  ///< [N/m^3]
  double axial_field{};  ///< [T]
  Expansion expansion;
};

/// Thrown on every rank.
struct ContactFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// From the loads on a magnet's rings to its stresses. Every rank has all rings, and solves its share of the pancakes.
/// It refers to the ranks.
class ElasticMagnet {
 public:
  /// `needed` are, by pancake, the whole turns at which a ring must end.
  ElasticMagnet(std::vector<ElasticPancake> given, const std::vector<std::vector<int>>& needed,
                const Collectives& ranks);

  /// With the loads by ring, and then by node. Collective.
  [[nodiscard]] Deformation solve(const std::vector<RingLoad>& loads) const;

  /// Those of a magnet with no current, all at one temperature.
  [[nodiscard]] std::vector<RingLoad> at_rest(double temperature) const;

  /// Of a ring's middle, in its pancake.
  [[nodiscard]] double layer_of(int pancake, int ring) const;

  const std::vector<ElasticPancake> pancakes;
  Groups<Ring> rings;  ///< By pancake

 private:
  [[nodiscard]] std::vector<double> axial_stresses(const std::vector<RingLoad>& loads) const;
  [[nodiscard]] std::vector<RingForces> forces_of(const std::vector<RingLoad>& loads,
                                                  const std::vector<double>& axial) const;
  [[nodiscard]] std::vector<double> displacements_under(const std::vector<RingForces>& forces) const;
  [[nodiscard]] PancakeDeformation read(int pancake, const std::vector<RingLoad>& loads,
                                        const std::vector<double>& axial, const std::vector<RingForces>& forces,
                                        const std::vector<double>& u) const;
  void add_tilt_fields(int pancake, const std::vector<RingLoad>& loads, const std::vector<double>& u,
                       std::vector<double>& fields) const;
  /// Of its stack's mid-plane.
  [[nodiscard]] double rest_height(int pancake) const;

  const Collectives& ranks_;
  std::vector<int> own_;  ///< The pancakes that this rank solves
  std::optional<RingSolver> solver_;
};

}  // namespace volute
