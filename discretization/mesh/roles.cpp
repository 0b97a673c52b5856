#include "discretization/mesh/roles.hpp"

#include <array>
#include <cstdio>

namespace volute {
namespace {

std::string stem(BlockRole role) {
  static const std::array<std::string, 5> regions{"air", "lead", "terminal", "resolved", "bundled"};
  const std::string& region = regions[static_cast<int>(role.region)];
  return is_winding(role.region) ? "winding_" + std::to_string(role.pancake) + "_" + region : region;
}

}  // namespace

std::string block_name(BlockRole role, CellType type) {
  static const std::array<std::string, 4> types{"hex", "wedge", "pyramid", "tet"};
  return stem(role) + "_" + types[static_cast<int>(type)];
}

BlockRole block_role(const std::string& name) {
  int pancake = 0;
  const bool numbered = std::sscanf(name.c_str(), "winding_%6d", &pancake) == 1 && pancake > 0;
  for (const Region region : {Region::air, Region::lead, Region::terminal, Region::resolved, Region::bundled}) {
    const BlockRole role{region, pancake};
    if (is_winding(region) == numbered && (name + "_").rfind(stem(role) + "_", 0) == 0) return role;
  }
  throw MeshError("block \"" + name +
                  "\" has no role. A block's name starts with air, lead, terminal, winding_N_resolved or "
                  "winding_N_bundled, as `volute mesh` writes them");
}

std::string side_set_name(std::uint8_t tag) {
  static const std::array<std::string, 8> names{
      "whole_contacts", "half_contacts", "terminal_contacts", "bores", "faces", "lead_ends", "inlet", "outlet"};
  int bit = 0;
  while ((tag >> bit) > 1) ++bit;
  return names[bit];
}

}  // namespace volute
