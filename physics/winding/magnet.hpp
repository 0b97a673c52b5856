#pragma once

#include <map>
#include <string>
#include <vector>

#include "discretization/core/vec3.hpp"
#include "discretization/core/views.hpp"
#include "discretization/mesh/roles.hpp"
#include "physics/materials/cooling_law.hpp"
#include "physics/materials/critical_current.hpp"
#include "physics/materials/solid_table.hpp"

namespace volute {

constexpr double mu0 = 4e-7 * pi;

struct ContactLaw {
  double resistance{};                        ///< [Ohm m^2]
  double conductance{};                       ///< [W/m^2/K]
  int temperature_factor = CurveTable::none;  ///< On the resistance, among the curves
};

/// Each piece of the cooled surface has its share by area of the cooler, its static load and its cold mass.
struct Cryocooler {
  SideKind sides{};  ///< That make up that surface
  double area{};     ///< [m^2]
  int load_map{};    ///< Among the curves: what it takes, less the static load [W]
  int solid{};       ///< Of the cold mass
  double volume{};   ///< [m^3]
};

/// What varies along a pancake's tape, as rows against the turn coordinate. Either may be empty.
struct TapeProfile {
  Rows critical_factor, contact_resistance;
  double exponent{};  ///< With which a cell takes the mean of the first
};

/// The laws of one kind of cell: a pancake's tape, the terminals, or a block of a mesh.
struct PartLaws {
  int solid{};         ///< In the table of solids
  int shape{};         ///< Among the shapes of the critical current
  double critical{};   ///< Times the shape, a tape's Ic over its width [A/m] or a bulk's Jc [A/m^2]
  double exponent{};   ///< Of the power law; 0 for that of the shape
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
  bool fixed_lead_ends{};
  bool two_point_conduction{};  ///< For a deck's own magnet, whose cells are upright and follow the tape
  Cryocooler cooler;
  CurveTable curves;
};

/// The laws of a magnet, on the host.
struct MagnetLaws : SharedLaws {
  std::vector<PartLaws> parts;
  ContactLaw terminal_contact;
  std::vector<ContactLaw> own_contacts;  ///< See SideRole

  std::map<int, TapeProfile> profiles;       ///< By pancake
  std::map<std::string, int> shape_of_tape;  ///< By its name in the deck

  static bool is_between_turns(const SideRole& side) {
    return !side.has_own_law && !side.is(SideKind::terminal_contact);
  }

  [[nodiscard]] const ContactLaw& contact(int part, const SideRole& side) const {
    if (side.has_own_law) return own_contacts[side.own_law];
    return is_between_turns(side) ? parts[part].turn_contact : terminal_contact;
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
  double start{}, duration{};  ///< [s]
};

struct Heater {
  int pancake{};
  double from{}, to{};    ///< Turn coordinates
  double power{};         ///< [W]
  double start{}, end{};  ///< [s]
};

/// Where a pancake lies. Its tape runs round an axis along z, or round the two ends of a line along x.
struct PancakeFrame {
  double bottom{}, top{}, x{}, y{}, half_straight{};
  double mean_radius{}, turns{};

  /// From the nearest point of the axis or line, at the same height.
  KOKKOS_INLINE_FUNCTION Vec3 outward(const Vec3& at) const {
    const double along = at.x - x;
    return {along - ::fmax(-half_straight, ::fmin(along, half_straight)), at.y - y, 0};
  }

  KOKKOS_INLINE_FUNCTION bool on_straight(const Vec3& at) const { return ::fabs(at.x - x) < half_straight; }
};

/// In a list of all physical turns, pancake by pancake, where each pancake's begin; and then their count.
inline std::vector<int> first_turn_rows(const std::vector<PancakeFrame>& frames) {
  std::vector<int> rows{0};
  for (const PancakeFrame& frame : frames) rows.push_back(rows.back() + static_cast<int>(std::ceil(frame.turns)));
  return rows;
}

}  // namespace volute
