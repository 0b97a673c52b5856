#pragma once

#include <vector>

#include "discretization/fem/vec3.hpp"
#include "discretization/fem/views.hpp"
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

/// The laws of one kind of cell: a pancake's tape, the terminals, or a block of a mesh.
struct PartLaws {
  int solid{};         ///< In the table of solids
  int shape{};         ///< Among the shapes of the critical current
  double critical{};   ///< Times the shape, a tape's Ic over its width [A/m] or a bulk's Jc [A/m^2]
  double exponent{};   ///< Of the power law
  double criterion{};  ///< The electric field at the critical current [V/m]
  ContactLaw turn_contact;
};

/// The laws that all parts draw on.
struct SharedLaws {
  static constexpr int max_shapes = 8;

  SolidTable solids;
  Kokkos::Array<CriticalCurrent, max_shapes> shapes;
  double initial_temperature{};  ///< Also of the coolant and the lead ends [K]
  CoolingLaw bores, faces;
};

/// The laws of a magnet, on the host.
struct MagnetLaws : SharedLaws {
  std::vector<PartLaws> parts;
  std::vector<ContactLaw> contacts;  ///< That of the terminals, and then those that side sets have of their own

  /// `law` is a SideRole's index.
  [[nodiscard]] const ContactLaw& contact(int part, std::uint8_t tag, int law) const {
    return law > 0 || (tag & side_tag::terminal_contact) != 0 ? contacts[law] : parts[part].turn_contact;
  }
};

/// The same as a value for kernels to capture.
struct KernelLaws : SharedLaws {
  explicit KernelLaws(const MagnetLaws& laws) : SharedLaws(laws), parts(to_device("laws::parts", laws.parts)) {}

  Array<PartLaws> parts;
};

/// A stretch of tape whose critical current is scaled from some time on.
struct Defect {
  int pancake{};
  double from{}, to{};  ///< Turn coordinates
  double jc_factor{};
  double start{};  ///< [s]
};

}  // namespace volute
