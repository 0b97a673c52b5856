#pragma once

#include "physics/magnetic/currents.hpp"

namespace volute {

/// Lumped coils on the z axis, as one rank's cells see them. Each is a port that has no cut, after those of the mesh.
/// Its field is not part of H, and acts as the background does.
struct CoilFields {
  CoilFields() = default;
  CoilFields(const Subdomain& subdomain, const MagnetLaws& laws);

  /// Of all coils, at a Gauss point or a Pack of them, to be added to the sum of the edge functions there [A].
  template <class Real = Pack>
  KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Real> at_point(int cell, int point, const MagneticField& h) const {
    Vec3Of<Real> sum;
    for (int k = 0; k < count; ++k) sum += h.port_currents(first_port + k) * at<Real>(fields(cell * count + k), point);
    return sum;
  }

  int count = 0, first_port = 0;
  Array<Vec3Of<AtPoints>> fields;  ///< By cell, and then by coil, for 1 A
  Array<Modes> linkages;           ///< Likewise for conductors: the flux that an ampere in each mode links [H]
  /// This rank's share of the inductances between the coils [H], and of their moments for 1 A [m^2].
  Vector inductances, moments;
};

/// Of one ampere [T].
Vec3 coil_field(const PancakeShape& coil, const Vec3& at);

}  // namespace volute
