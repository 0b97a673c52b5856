#pragma once

#include "physics/magnetic/coil_fields.hpp"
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

/// What its deformation does to the tape in a cell.
struct TapeMotion {
  double tilt{};  ///< [rad]
  double jc_factor = 1;
  double emf{};  ///< Along the tape, against the current [V/m]
};

/// The laws E(J) of one rank's conductors. The material is frozen between calls of update_material, and E is then the
/// gradient of a convex function of J. At each Gauss point the tape's law has a tangent, which touches it at a load.
struct Conductors {
  Conductors(const Subdomain& subdomain, const Cells& mesh_cells, const MagnetLaws& magnet_laws,
             const std::vector<Defect>& defects);

  /// Turns on the defects that start before `started`, as they are at `time`.
  void start_defects(const std::vector<Defect>& defects, double started, double time) const;

  /// `rise` is the temperature above the initial one, and `background` the field along z [T].
  void update_material(const MagneticField& h, const Vector& rise, double background) const;

  /// Shares the present J between superconductor and metal, and moves each load there.
  void share_current(const MagneticField& h) const;

  /// The loads of the last two states, for E to go on in a straight line by `reach` times the way between them.
  struct LoadTrend {
    Array<AtPoints> last, before;
    double reach{};
  };

  /// Moves each load to where the law meets the line of project_loads, through the present J and the trend's E.
  void predict_loads(const MagneticField& h, const LoadTrend& trend, double rate) const;

  struct Projection {
    Losses losses;
    double tangent_error{};  ///< The integral of |E on the old tangent - E on the law| |J| [W]
  };

  /// Moves each load to where the law meets a line through the tangent's (J, E). The line stands for the cell's own
  /// inductance, at `rate` = d/dt of a step [1/s]; with a rate of 0 it keeps J, as in the plain Newton method.
  /// Then works out `losses` and `joule_heat`.
  [[nodiscard]] Projection project_loads(const MagneticField& h, double rate) const;

  /// For the line search: at h + length * direction, the integral of (E on the law - E on the tangent) . the
  /// direction's J [W].
  [[nodiscard]] double work_beyond_tangents(const MagneticField& h, const MagneticField& direction,
                                            double length) const;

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

  KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Pack> load(int segment, int point) const { return load(loads, segment, point); }

  KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Pack> load(const Array<AtPoints>& among, int segment, int point) const {
    const AtPoints* const kept = &among(segment * load_axes);
    return {load_axes == 3 ? at(kept[2], point) : Pack{}, at(kept[0], point), at(kept[1], point)};
  }

  KOKKOS_FORCEINLINE_FUNCTION void store_load(int segment, int point, const Vec3Of<Pack>& value) const {
    AtPoints* const kept = &loads(segment * load_axes);
    store(kept[0], point, value.y);
    store(kept[1], point, value.z);
    if (load_axes == 3) store(kept[2], point, value.x);
  }

  KOKKOS_FORCEINLINE_FUNCTION TapeMotion motion(int cell) const {
    return motions.extent(0) > 0 ? motions(cell) : TapeMotion{};
  }

  Cells cells;
  KernelLaws laws;
  Currents currents;
  Contacts contacts;
  CoilFields coils;
  Array<int> segment_start;
  Array<Segment> segments;
  int load_axes;          ///< 3 where there is a bulk superconductor, and else 2, which saves memory
  Array<AtPoints> loads;  ///< By segment, and then by axis
  Array<CellMaterial> material;
  Array<AtPoints> field;      ///< |B| [T]
  Array<AtNodes> joule_heat;  ///< Weighted by each node's function [W]
  Array<Losses> losses;
  Array<TapeMotion> motions;  ///< Empty unless the deformation feeds back
};

}  // namespace volute
