#pragma once

#include <vector>

#include "discretization/core/vectors.hpp"
#include "discretization/fem/subdomain.hpp"

namespace volute {

/// H on one rank, less the background: each unknown times its function, plus each port's current times its cut. The
/// same type holds a change of H, and its rate of change. A copy shares the memory.
struct MagneticField {
  MagneticField() = default;
  MagneticField(Vector values, const std::vector<double>& currents)
      : unknowns(std::move(values)), port_currents(to_device("field::port_currents", currents)) {}

  /// Zero.
  MagneticField(int unknown_count, int ports)
      : unknowns("field::unknowns", unknown_count), port_currents("field::port_currents", ports) {}

  Vector unknowns;       ///< With their ghosts filled [A]
  Vector port_currents;  ///< [A]

  /// What multiplies a term. A port's terms carry 1 A for the value `per_ampere`.
  KOKKOS_INLINE_FUNCTION double coefficient(int term, double per_ampere) const {
    return is_port(term) ? per_ampere * port_currents(port_of(term)) : unknowns(term);
  }
};

/// result = a x + b y. The result may be x or y.
inline void combine(const MagneticField& result, double a, const MagneticField& x, double b, const MagneticField& y) {
  combine(result.unknowns, a, x.unknowns, b, y.unknowns);
  combine(result.port_currents, a, x.port_currents, b, y.port_currents);
}

}  // namespace volute
