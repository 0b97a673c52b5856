#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include <Kokkos_Macros.hpp>

#include "discretization/mesh/mesh.hpp"

// What a mesh's blocks, side sets and nodal fields mean to the solver.
namespace volute {

/// A mesh that cannot be solved on. The message names the block and cell, or the cause.
class MeshError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// `lead` is the ideal part of a lead, outside the thermal domain. `solid` carries only heat. `terminal` is any normal
/// conductor, and `bulk` an isotropic superconductor. `bundled` turns hold their contacts in their bulk.
/// Checkpoints depend on this order.
enum class Region : std::uint8_t { air, lead, solid, terminal, bulk, resolved, bundled };

KOKKOS_INLINE_FUNCTION constexpr bool conducts(Region region) {
  return region != Region::air && region != Region::solid;
}
KOKKOS_INLINE_FUNCTION constexpr bool is_thermal(Region region) { return region >= Region::solid; }
KOKKOS_INLINE_FUNCTION constexpr bool superconducts(Region region) { return region >= Region::bulk; }
KOKKOS_INLINE_FUNCTION constexpr bool is_winding(Region region) { return region >= Region::resolved; }

/// The layer coordinate s, and the angle from the seam in turns, in the winding's own sense.
struct LayerPlace {
  double layer{}, angle{};
};

/// A `crossover` is a lead with no resistance at all, which joins two tapes. The others are normal conductors or
/// solids.
enum class Fitting : std::uint8_t { none, crossover, plate, overband };

struct BlockRole {
  Region region{};
  int pancake = 0;         ///< From 1 in a winding
  int part = 0;            ///< Whose laws it obeys
  bool insulated = false;  ///< A winding whose turns pass no current to each other, nor to the rings
  Fitting fitting{};
  int number = 0;  ///< Of a plate, or of an overband's pancake, from 1
  int tapes = 1;   ///< In hand
  bool tapes_insulated = false;
};

/// What a side is. It may be several things at once, which | joins. A half contact belongs to the resolved cell.
enum class SideKind : std::uint8_t {
  plain = 0,
  whole_contact = 1,
  half_contact = 2,
  terminal_contact = 4,
  bore = 8,
  face = 16,
  lead_end = 32,
  inlet = 64,
  outlet = 128,
  any_contact = whole_contact | half_contact | terminal_contact,
  any_port = inlet | outlet
};

KOKKOS_INLINE_FUNCTION constexpr SideKind operator|(SideKind a, SideKind b) {
  return static_cast<SideKind>(static_cast<unsigned>(a) | static_cast<unsigned>(b));
}

/// What two sides have in common.
KOKKOS_INLINE_FUNCTION constexpr SideKind operator&(SideKind a, SideKind b) {
  return static_cast<SideKind>(static_cast<unsigned>(a) & static_cast<unsigned>(b));
}

/// What else a side of a generated mesh may be.
enum class Surface : std::uint8_t {
  none,
  insulation,     ///< It passes heat as if it were not there, and no current
  tap,            ///< Where a wire from the outer boundary feeds a port's current into a stack
  tape_end,       ///< Its joint with a crossover
  bond,           ///< It exchanges heat with the other sides of its number, across a thin layer of air
  rim,            ///< A plate's outer one
  band_contact,   ///< Between a ring and its overband
  between_tapes,  ///< A contact inside a turn. No side set has this or the next
  within_tape,    ///< No contact at all, where other pancakes have more tapes in hand
};

/// Of a side set, or of a cell's side. A set of any_contact leaves the kind to the cells on its two sides.
struct SideRole {
  SideKind kind{};
  bool insulated{};         ///< A contact that passes only heat
  bool has_own_law{};       ///< A contact that does not follow its winding's law, or the terminals'
  std::uint16_t own_law{};  ///< Then its side set's place in the deck
  std::uint16_t port{};     ///< Of an inlet, an outlet or a tap; or the number of a bond. From 0
  bool soldered{};          ///< Of tape in a joint, outside the seam. It meets its ring with no resistance
  Surface surface{};
  bool on_cooler{};  ///< A rim that the cryocooler cools

  KOKKOS_INLINE_FUNCTION bool is(SideKind any_of) const { return (kind & any_of) != SideKind::plain; }
};

struct Roles {
  std::vector<BlockRole> blocks;
  std::vector<std::function<LayerPlace(int node)>> layers;  ///< By block, and only of windings
  std::map<std::string, SideRole> side_sets;
  int strands = 1;  ///< The layers of cells in a resolved turn, and the sectors of the seam

  /// Then the current leaves wherever a conductor reaches the outer boundary.
  [[nodiscard]] bool names_only_inlets() const;
};

/// The roles that the names in a generated mesh stand for. Terminals are part 0, and windings part 1. It refers to the
/// mesh.
Roles roles_by_name(const Mesh& mesh);

/// From two of the mesh's nodal fields, to which it refers. An angle that has no name is 0.
std::function<LayerPlace(int node)> layers_from_fields(const Mesh& mesh, const std::string& layer,
                                                       const std::string& angle);

/// Such as "hex" or "wedge".
std::string type_suffix(CellType type);

/// Such as "air_wedge", "terminal_hex", "plate_1_hex" or "winding_2_bundled_hex".
std::string block_name(BlockRole role, CellType type);
BlockRole block_role(const std::string& name);

constexpr const char* soldered_set = "volute_joints";

/// Of one kind. Ports after the first are numbered, as in "inlet_2".
std::string side_set_name(SideKind kind, int port = 0);
/// Taps and bonds are all numbered, from 1.
std::string side_set_name(Surface surface, int number = 0);

namespace nodal_field {
/// In windings: see LayerPlace.
constexpr const char *layer = "layer", *angle = "angle";
/// In swept meshes: the node of the cross-section, and the plane (-1 on the axis and between planes).
constexpr const char *ring = "ring", *plane = "plane";
}  // namespace nodal_field

}  // namespace volute
