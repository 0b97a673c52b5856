#pragma once

#include "physics/instruments/cell_fields.hpp"
#include "physics/instruments/winding_loads.hpp"
#include "physics/mechanics/elastic_magnet.hpp"

namespace volute {

/// By pancake, the whole turns at which its layers of cells meet. Collective.
std::vector<std::vector<int>> layer_lines(const Subdomain& subdomain, const std::vector<ElasticPancake>& pancakes,
                                          const Collectives& ranks);

/// Between one rank's cells and a magnet's rings. It refers to the magnet and the ranks.
class CellCoupling {
 public:
  CellCoupling(const Subdomain& subdomain, const ElasticMagnet& magnet, const Collectives& ranks);

  /// Under the cells' loads and temperatures. Collective.
  [[nodiscard]] Deformation deform(const Array<CellLoads>& loads, const Conductors& conductors,
                                   const Vector& rise) const;

  /// Gives the tape its tilt and its strain, and the emf of tilt fields that change at these rates [T/s].
  void impose(const Deformation& deformation, const std::vector<double>& rates, const Conductors& conductors) const;

  /// That this emf takes from the currents. Collective [W].
  [[nodiscard]] double power_of(const std::vector<double>& rates, const Array<CellLoads>& loads) const;

  /// To the fields of the winding's cells.
  void add_stresses(const Deformation& deformation, std::vector<CellFields>& fields) const;

 private:
  struct Share {
    int ring{};
    double part{}, turn{};  ///< Of the volume, and the mean turn of that
  };

  /// The cells that differ only in their angle.
  struct Patch {
    int pancake{};  ///< From 0
    Body body{};
    double layer{}, spread{};  ///< Its middle, and the root mean square of the distance from there
    double place{};            ///< Its middle, as a part of the width
    AcrossWidth<double> nodes{};
    std::vector<Share> shares;
  };

  [[nodiscard]] Patch winding_patch(int pancake, const std::vector<std::pair<int, double>>& turns) const;
  [[nodiscard]] Patch band_patch(int pancake, Body body) const;
  [[nodiscard]] double emf_in(const Patch& patch, const std::vector<double>& rates) const;

  const ElasticMagnet& magnet_;
  const Collectives& ranks_;
  std::vector<Patch> patches_;
  std::vector<int> patch_of_;  ///< By conductor cell; -1 if it is in no ring
  std::vector<double> volumes_;
};

}  // namespace volute
