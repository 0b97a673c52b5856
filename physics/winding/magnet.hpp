#pragma once

#include <map>
#include <string>
#include <vector>

#include "discretization/core/convex_path.hpp"
#include "discretization/core/views.hpp"
#include "discretization/mesh/roles.hpp"
#include "physics/materials/cooling_law.hpp"
#include "physics/materials/critical_current.hpp"
#include "physics/materials/solid_table.hpp"
#include "physics/winding/round_winding.hpp"

namespace volute {

constexpr double mu0 = 4e-7 * pi;

struct ContactLaw {
  double resistance{};                        ///< [Ohm m^2]
  double conductance{};                       ///< [W/m^2/K]
  int temperature_factor = CurveTable::none;  ///< On the resistance, among the curves
  int field_factor = CurveTable::none;
};

/// Each piece of the cooled surface has its share by area of the cooler, its static load and its cold mass.
struct Cryocooler {
  SideKind sides{};  ///< That make up that surface
  double area{};     ///< [m^2]
  int load_map{};    ///< Among the curves: what it takes, less the static load [W]
  int solid{};       ///< Of the cold mass
  double volume{};   ///< [m^3]

  [[nodiscard]] bool cools(const SideRole& side) const { return side.is(sides) || side.on_cooler; }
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
  int tapes = 1;  ///< In hand
  ContactLaw tape_contact;
  /// Of its joints with crossovers at the inner and the outer end, times the tape's width [Ohm m].
  double end_resistances[2]{};
  CoolingLaw rim;  ///< Of a plate, and its real area over that in the mesh
  double rim_factor = 1;

  /// Of all the contacts in one turn of a bundle, in series [W/m^2/K].
  KOKKOS_INLINE_FUNCTION double turn_conductance() const {
    return tapes == 1 ? turn_contact.conductance
                      : 1 / (1 / turn_contact.conductance + (tapes - 1) / tape_contact.conductance);
  }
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

  bool tape_moves{};  ///< Its deformation feeds back

  std::vector<PancakeShape> coils;       ///< Lumped ones, whose currents follow those of the mesh's ports
  std::vector<double> coil_inductances;  ///< Between each pair of them [H]

  /// So good that two strands of one tape are as one, as far as any real contact can tell.
  static constexpr ContactLaw no_contact{0, 1e9};

  static bool is_between_turns(const SideRole& side) {
    return !side.has_own_law && !side.is(SideKind::terminal_contact) && side.surface == Surface::none;
  }

  [[nodiscard]] const ContactLaw& contact(int part, const SideRole& side) const {
    if (side.has_own_law) return own_contacts[side.own_law];
    if (side.surface == Surface::between_tapes) return parts[part].tape_contact;
    if (side.surface == Surface::within_tape) return no_contact;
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

/// Where a pancake lies. Its tape runs round an axis along z, round the two ends of a line along x, or beside a path.
struct PancakeFrame {
  double bottom{}, top{}, x{}, y{}, half_straight{};
  double mean_radius{}, turns{};

  ConvexPath path;

  /// From the centre of the bend, or the nearest point of the axis or line, at the same height.
  KOKKOS_INLINE_FUNCTION Vec3 outward(const Vec3& at) const {
    if (path.count > 0) {
      const ConvexPath::Foot foot = path.foot_of(at);
      const ConvexPath::Piece& piece = path.pieces[foot.piece];
      return (::fmax(piece.radius, path.least_radius) + foot.offset) * piece.normal(foot.part);
    }
    const double along = at.x - x;
    return {along - ::fmax(-half_straight, ::fmin(along, half_straight)), at.y - y, 0};
  }

  /// The length of that in the tightest bend, for a curve that runs beside the tape.
  KOKKOS_INLINE_FUNCTION double radius_of(const Vec3& at) const {
    return path.count > 0 ? path.least_radius + path.foot_of(at).offset : norm(outward(at));
  }

  KOKKOS_INLINE_FUNCTION bool on_straight(const Vec3& at) const {
    return path.count > 0 ? path.pieces[path.foot_of(at).piece].angle == 0 : ::fabs(at.x - x) < half_straight;
  }
};

/// In a list of all physical turns, pancake by pancake, where each pancake's begin; and then their count.
inline std::vector<int> first_turn_rows(const std::vector<PancakeFrame>& frames) {
  std::vector<int> rows{0};
  for (const PancakeFrame& frame : frames) rows.push_back(rows.back() + static_cast<int>(std::ceil(frame.turns)));
  return rows;
}

}  // namespace volute
