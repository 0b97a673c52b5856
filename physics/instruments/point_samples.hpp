#pragma once

#include <vector>

#include "discretization/core/collectives.hpp"
#include "physics/instruments/solution.hpp"
#include "physics/magnetic/conductors.hpp"

namespace volute {

/// Reads one solution at any points, as probes would. Every rank gives the same points, and gets all the values.
class PointSamples {
 public:
  /// Refers to the laws and the ranks.
  PointSamples(const Conductors& conductors, const MagnetLaws& laws, const Solution& solution,
               const Collectives& ranks);

  /// With the background and the lumped coils [T].
  [[nodiscard]] std::vector<Vec3> flux_densities(const std::vector<Vec3>& points) const;

  /// Over the tape's whole section, and 0 outside the conductors [A/m^2].
  [[nodiscard]] std::vector<Vec3> current_densities(const std::vector<Vec3>& points) const;

  /// Not a number outside the solids [K].
  [[nodiscard]] std::vector<double> temperatures(const std::vector<Vec3>& points) const;

 private:
  struct Place {
    int cell = -1;  ///< None unless it is this rank's
    Vec3 in_cube;
  };

  /// Each point is given to at most one rank.
  [[nodiscard]] std::vector<Place> locate(const std::vector<Vec3>& points, bool (*is_wanted)(Region)) const;
  void sum(std::vector<Vec3>& vectors) const;

  const MagnetLaws& laws_;
  const Collectives& ranks_;
  double background_;
  std::vector<double> coil_currents_;
  std::vector<CellRecord> cells_;  ///< The conductors, like the next two
  std::vector<Modes> currents_;
  std::vector<AtNodes> rises_;
};

}  // namespace volute
