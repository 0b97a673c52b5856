#pragma once

#include "discretization/fem/element_graph.hpp"
#include "physics/magnetic/contacts.hpp"
#include "physics/magnetic/currents.hpp"
#include "physics/magnetic/tape_law.hpp"
#include "physics/winding/segments.hpp"

namespace volute {

/// [W]
struct Losses {
  double winding{}, contact{}, terminal{};
};

/// What B and T make of a conductor cell.
struct CellMaterial {
  AtPoints jc;          ///< Of sound tape, over its whole section [A/m^2]
  AtPoints rho_along;   ///< Of the normal metal [Ohm m]
  AtPoints rho_across;  ///< Beside the superconductor's law, and without a bundle's contacts [Ohm m]
  double exponent{};
};

/// The resistive terms of the H-phi form on one rank,
///   (E(curl H), curl H') + <R n.curl H, n.curl H'> on contacts,
/// with the material frozen between calls of update_material. They are then the gradient of a convex energy.
/// The tape's law is replaced by its tangent at a load that each Gauss point keeps. Vectors need their ghosts filled.
struct Conductors {
  Conductors(const Subdomain& subdomain, const Cells& mesh_cells, const MagnetLaws& magnet_laws,
             const std::vector<Defect>& defects);

  /// Turns on the defects that start before `started`, as they are at `time`.
  void start_defects(const std::vector<Defect>& defects, double started, double time) const;

  /// `rise` is the temperature above the initial one, and `background` the field along z [T].
  void update_material(const Vector& x, double source, const Vector& rise, double background) const;

  /// Moves each load to the present J.
  void share_current(const Vector& x, double source) const;

  struct Settled {
    Losses losses;
    double mismatch{};  ///< The integral of |E on the old tangent - E on the law| |J| [W]
  };

  /// Moves each load to where the law meets a line through the tangent's (J, E). The line stands for the cell's own
  /// inductance, at `rate` = d/dt of a step [1/s]; with a rate of 0 it keeps J, as in the plain Newton method.
  /// Then works out the losses, and `heat`.
  [[nodiscard]] Settled settle(const Vector& x, double source, double rate) const;

  /// How far the law bends away from its tangents at x + length * direction: the integral of (E on the law - E on the
  /// tangent) . the direction's J [W].
  [[nodiscard]] double bend(const Vector& x, double source, const Vector& direction, double length,
                            double source_direction = 0) const;

  /// Works out each cell's resistances and voltages, for the two functions below. Returns this rank's share of the
  /// resistive voltage between the ports.
  [[nodiscard]] double linearise(const Vector& x, double source) const;

  /// Puts in place of those voltages what they gain for a change of the unknowns and the source, and likewise returns
  /// the ports' gain.
  [[nodiscard]] double respond(const Vector& change, double source_change) const;

  /// The graph is that of magnetic_graph.
  void add_residual(const ElementGraph& graph, const Vector& residual) const;

  /// values = rate * inductance + the Jacobian, from all cells or the regular ones.
  void assemble(const ElementGraph& graph, double rate, const Vector& inductance, bool regular_only,
                const Vector& values) const;

  template <class Real = Pack>
  KOKKOS_FORCEINLINE_FUNCTION TapeLawOf<Real> tape_law(int cell, int point, int segment) const {
    const PartLaws& part = laws.parts(cells.records(cell).part);
    return {at<Real>(material(cell).jc, point) * (segments(segment).jc_factor * segments(segment).tape_factor),
            1 / at<Real>(material(cell).rho_along, point), part.criterion, material(cell).exponent};
  }

  /// The part of a vector in the tape's frame that the superconductor acts on: a tape has no way across.
  template <class Real>
  KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Real> in_superconductor(int cell, const Vec3Of<Real>& v) const {
    return {cells.records(cell).region == Region::bulk ? v.x : Real{}, v.y, v.z};
  }

  KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Pack> load(int segment, int point) const {
    const AtPoints* const kept = &loads(segment * load_axes);
    return {load_axes == 3 ? at(kept[2], point) : Pack{}, at(kept[0], point), at(kept[1], point)};
  }

  KOKKOS_FORCEINLINE_FUNCTION void keep_load(int segment, int point, const Vec3Of<Pack>& value) const {
    AtPoints* const kept = &loads(segment * load_axes);
    store(kept[0], point, value.y);
    store(kept[1], point, value.z);
    if (load_axes == 3) store(kept[2], point, value.x);
  }

  struct Resistances {
    Modes row[max_sides];
  };

  Cells cells;
  KernelLaws laws;
  Currents currents;
  Contacts contacts;
  Array<int> segment_start;
  Array<Segment> segments;
  int load_axes;          ///< 3 where there is a bulk superconductor, and else 2, which saves memory
  Array<AtPoints> loads;  ///< By segment, and then by axis
  Array<CellMaterial> material;
  Array<AtPoints> field;  ///< |B| [T]
  Array<Resistances> resistances;
  Array<Modes> voltages;
  Array<AtNodes> heat;  ///< Joule heat, weighted by each node's function [W]
  Array<Losses> losses;
};

}  // namespace volute
