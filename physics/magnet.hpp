#pragma once

#include <vector>

#include "discretization/fem/vec3.hpp"
#include "discretization/mesh/roles.hpp"
#include "physics/materials/cooling_law.hpp"
#include "physics/materials/critical_current.hpp"
#include "physics/materials/solid_table.hpp"

namespace volute {

constexpr double mu0 = 4e-7 * pi;

struct ContactLaw {
  double resistance{};   ///< [Ohm m^2]
  double conductance{};  ///< [W/m^2/K]
};

/// The laws of a magnet, as a value for kernels to capture.
struct MagnetLaws {
  static constexpr int tape = 0, terminal = 1, solid_count = 2;

  SolidTable solids;
  CriticalCurrent critical_current;
  double tape_width{};  ///< [m]
  double exponent{};    ///< Of the power law
  double criterion{};   ///< The electric field at the critical current [V/m]
  ContactLaw turn_contact, terminal_contact;
  double background_field{};     ///< Along z [T]
  double initial_temperature{};  ///< Also of the coolant and the lead ends [K]
  CoolingLaw bores, faces;

  KOKKOS_INLINE_FUNCTION static int solid_of(Region region) { return region == Region::terminal ? terminal : tape; }
};

/// A stretch of tape whose critical current is scaled from some time on.
struct Defect {
  int pancake{};
  double from{}, to{};  ///< Turn coordinates
  double jc_factor{};
  double start{};  ///< [s]
};

}  // namespace volute
