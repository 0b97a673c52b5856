#pragma once

#include "discretization/core/views.hpp"
#include "discretization/elements/reference_cell.hpp"
#include "discretization/fem/magnetic_field.hpp"

namespace volute {

/// Orthonormal axes, as columns: across the tape, along it, and over its width.
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Mat3Of<Real> axes_of_tape(const Vec3Of<Real>& across) {
  const Real upright = across.z * across.z < 0.98 ? uniform<Real>(1) : Real{};
  Vec3Of<Real> along = cross(Vec3Of<Real>{Real{}, 1 - upright, upright}, across);
  along = (1 / norm(along)) * along;
  return {across, along, cross(across, along)};
}

/// Across is the direction in which the cell's own interpolant of the layer coordinate grows; outside windings it is z.
KOKKOS_INLINE_FUNCTION Mat3 tape_frame(const Vec3& layer_gradient) {
  const double size = norm(layer_gradient);
  return axes_of_tape(size > 0 ? (1 / size) * layer_gradient : Vec3{0, 0, 1});
}

/// Of a number below 4096 that is not zero. The 12 powers of two leave different remainders by 13.
KOKKOS_FORCEINLINE_FUNCTION int lowest_bit(unsigned bits) {
  constexpr std::uint64_t by_remainder = 0x67A83B5924100;
  return static_cast<int>((by_remainder >> (4 * ((bits & (0 - bits)) % 13))) & 15);
}

/// One rank's cells, on the device. Conductors come first.
struct Cells {
  Cells() = default;
  explicit Cells(const Subdomain& subdomain);

  int count = 0, conductor_count = 0;
  double per_ampere = 1;            ///< The value of a port's terms, for each ampere
  Array<ReferenceCell> references;  ///< By type
  Array<PackedBases> packed_bases;  ///< By type
  Array<CellRecord> records;
  Array<ConductorRecord> conductors;
  Array<int> term_start;
  Array<EdgeTerm> terms;
  /// Of conductors, from the reference cell to the tape's frame.
  Array<Mat3Of<AtPoints>> jacobians;
  /// Of conductors: the mean size of the layer coordinate's gradient [1/m]. A polygon's side is a little thinner than
  /// the tape, and this keeps each turn's critical current and contact resistance exact all the same.
  Array<double> turn_density;

  KOKKOS_INLINE_FUNCTION const ReferenceCell& reference(int cell) const {
    return references(static_cast<int>(records(cell).type));
  }

  KOKKOS_INLINE_FUNCTION const PackedBases& bases(int cell) const {
    return packed_bases(static_cast<int>(records(cell).type));
  }

  /// Of H along each edge [A].
  KOKKOS_INLINE_FUNCTION void circulations(int cell, const MagneticField& h, double* result) const {
    for (int e = 0; e < max_edges; ++e) result[e] = 0;
    for (int t = term_start(cell); t < term_start(cell + 1); ++t) {
      const EdgeTerm term = terms(t);
      const double value = term.weight * h.coefficient(term.unknown, per_ampere);
      for (unsigned bits = term.plus; bits != 0; bits &= bits - 1) result[lowest_bit(bits)] += value;
      for (unsigned bits = term.minus; bits != 0; bits &= bits - 1) result[lowest_bit(bits)] -= value;
    }
  }

  /// The rise above the prescribed temperature at a conductor's nodes.
  KOKKOS_INLINE_FUNCTION AtNodes nodal_rise(int cell, const Vector& rise) const {
    AtNodes result;
    for (int a = 0; a < max_nodes; ++a) {
      const int unknown = conductors(cell).temperature[a];
      result.at[a] = unknown == prescribed ? 0 : rise(unknown);
    }
    return result;
  }
};

/// At each site, the circulation of H [A], and the rise [K].
std::vector<double> sample(const Cells& cells, const Array<EdgeSite>& sites, const MagneticField& h);
std::vector<double> sample(const Cells& cells, const Array<CornerSite>& sites, const Vector& rise);

/// An edge field at a Gauss point, in the axes that the Jacobian maps to.
KOKKOS_INLINE_FUNCTION Vec3 edge_field(const ReferenceCell& reference, int point, const Mat3& jacobian,
                                       const double* circulations) {
  Vec3 sum;
  for (int e = 0; e < max_edges; ++e) sum += circulations[e] * reference.edge_function[point][e];
  return inverse_transpose(jacobian) * sum;
}

}  // namespace volute
