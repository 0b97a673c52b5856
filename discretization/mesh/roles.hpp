#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

#include <Kokkos_Macros.hpp>

#include "discretization/mesh/mesh.hpp"

// What the names of a mesh's blocks, side sets and nodal fields mean to the solver.
namespace volute {

/// A mesh that cannot be solved on. The message names the block and cell, or the cause.
class MeshError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// `lead` is the ideal part of a lead, outside the thermal domain. `bundled` turns hold their contacts in their bulk.
enum class Region : std::uint8_t { air, lead, terminal, resolved, bundled };

KOKKOS_INLINE_FUNCTION constexpr bool conducts(Region region) { return region != Region::air; }
KOKKOS_INLINE_FUNCTION constexpr bool is_thermal(Region region) { return region >= Region::terminal; }
KOKKOS_INLINE_FUNCTION constexpr bool is_winding(Region region) { return region >= Region::resolved; }

struct BlockRole {
  Region region{};
  int pancake = 0;  ///< From 1 in a winding
};

/// Such as "air_wedge", "terminal_hex" or "winding_2_bundled_hex".
std::string block_name(BlockRole role, CellType type);
BlockRole block_role(const std::string& name);

/// One bit for each side set. A half contact belongs to the resolved cell.
namespace side_tag {
constexpr std::uint8_t whole_contact = 1, half_contact = 2, terminal_contact = 4, bore = 8, face = 16, lead_end = 32,
                       inlet = 64, outlet = 128;
constexpr std::uint8_t any_contact = whole_contact | half_contact | terminal_contact;
}  // namespace side_tag

std::string side_set_name(std::uint8_t tag);

namespace nodal_field {
/// In windings: the layer coordinate s, and the angle from the seam in turns, in the pancake's winding sense.
constexpr const char *layer = "layer", *angle = "angle";
/// In swept meshes: the node of the cross-section, and the plane (-1 on the axis and between planes).
constexpr const char *ring = "ring", *plane = "plane";
}  // namespace nodal_field

}  // namespace volute
