#pragma once

#include "discretization/fem/cells.hpp"
#include "discretization/fem/element_graph.hpp"
#include "physics/thermal/conductances.hpp"
#include "physics/thermal/lumps.hpp"

namespace volute {

/// The thermal weak form: equation (2) in section 2 of the paper. For all test functions T',
///
///     (dh/dt, T')  +  (k grad T, grad T')  +  <K [T], [T']>  +  <q(T), T'>  =  (Joule heat + heaters, T')
///       storage         conduction              contacts         cooling
///
/// where h is the enthalpy per volume, and [T] the jump across a contact. In bundles k holds their contacts, as in
/// section 3.1. The unknown is the rise above the initial temperature. Storage, contacts and cooling are lumped at the
/// nodes; with two-point conduction, that makes it monotone.
///
/// Vectors that are read need their ghosts filled, and those that are written are one rank's share.
struct HeatForm {
  HeatForm(const Subdomain& subdomain, const Cells& mesh_cells, const MagnetLaws& magnet_laws);

  /// Gained since the start [J].
  void enthalpy(const Vector& rise, const Vector& result) const;

  /// Freezes the conductivity, at these temperatures and this |B|.
  void update_conductivity(const Vector& rise, const Array<AtPoints>& field) const;

  /// `rate` * enthalpy + `history` stands for dh/dt.
  void residual(const Vector& rise, double rate, const Vector& history, const Array<AtNodes>& joule_heat,
                const Vector& result) const;

  /// The residual's Jacobian, less any fall of the boiling curve, so that it stays positive definite.
  void jacobian(const Vector& rise, double rate, bool regular_only, const Vector& values) const;
  /// Brings the storage and cooling in the latest whole Jacobian up to date, and keeps its conduction.
  void renew_slopes(const Vector& rise, double rate, const Vector& values) const;

  /// This rank's shares of the cold mass's mean rise [K], and of what the cryocooler takes beyond its static load [W].
  [[nodiscard]] Sums<2> cooler_state(const Vector& rise) const;

  /// Among the first `rows`: the largest of a residual's entries over the node's slope of storage and cooling [K].
  [[nodiscard]] static double adiabatic_change(const Vector& residual, const Vector& whole_slopes, int rows);

  struct Link {
    int unknowns[2]{};
    double conductance{};  ///< [W/K]
    bool regular{};
  };

  Cells cells;
  KernelLaws laws;
  double seam_turns = 1.0 / 40;  ///< Its length, or the usual one where the mesh does not tell
  ElementGraph graph;            ///< Of the conductor cells, and then the contact links
  Array<Link> links;
  Array<Lump> lumps, regular_lumps;
  Array<Filling> fillings;
  Array<Conductances> conductances;
  Array<AtNodes> outflows;  ///< Conducted away from each node, less its Joule heat [W]
  Vector heating;           ///< What heaters give each node [W]
  Vector slopes;            ///< Of storage and cooling, as the latest whole Jacobian has them [W/K]
};

}  // namespace volute
