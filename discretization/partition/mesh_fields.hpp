#pragma once

#include <vector>

#include "discretization/partition/numbering.hpp"

// Fields as values on the mesh itself, which do not depend on how the unknowns were chosen or numbered: the circulation
// of H along every edge, and the temperature at corners of cells.
namespace volute {

/// On the first cell that has each edge or temperature, in the order of the mesh's edges and of the thermal unknowns.
struct FieldSites {
  std::vector<EdgeSite> edges;
  std::vector<CornerSite> corners;
};

FieldSites sites_of(const Topology& topology, const ThermalNumbering& thermal);

/// Turns a numbering's unknowns into the circulations along some edges [A], and back.
class EdgeCirculations {
 public:
  EdgeCirculations(const MagneticNumbering& numbering, const std::vector<EdgeSite>& edges);

  [[nodiscard]] std::vector<double> of(const std::vector<double>& unknowns,
                                       const std::vector<double>& port_currents) const;

  /// Throws MeshError if no unknowns give them: the field is then of another mesh.
  [[nodiscard]] std::vector<double> unknowns_for(const std::vector<double>& circulations,
                                                 const std::vector<double>& port_currents) const;

 private:
  struct Term {
    int unknown;
    double weight;
  };

  void eliminate(const std::vector<double>& left, const std::vector<bool>& known, std::vector<double>& unknowns) const;

  int unknown_count_;
  Groups<Term> terms_;  ///< By edge, with each unknown once
};

}  // namespace volute
