#include "discretization/mesh/roles.hpp"

#include <array>
#include <cstdio>

namespace volute {
namespace {

std::string stem(BlockRole role) {
  static const std::array<std::string, 7> regions{"air", "lead", "solid", "terminal", "bulk", "resolved", "bundled"};
  const std::string& region = regions[static_cast<int>(role.region)];
  return is_winding(role.region) ? "winding_" + std::to_string(role.pancake) + "_" + region : region;
}

const std::vector<double>& winding_field(const Mesh& mesh, const std::string& name) {
  const auto field = mesh.nodal_fields.find(name);
  if (field == mesh.nodal_fields.end()) throw MeshError("a winding needs the nodal field \"" + name + "\"");
  return field->second;
}

}  // namespace

Roles roles_by_name(const Mesh& mesh) {
  Roles roles;
  for (const Block& block : mesh.blocks) {
    const BlockRole role = roles.blocks.emplace_back(block_role(block.name));
    roles.layers.push_back(is_winding(role.region) ? layers_from_fields(mesh, nodal_field::layer, nodal_field::angle)
                                                   : nullptr);
  }
  for (int bit = 0; bit < 8; ++bit) {
    const auto tag = static_cast<std::uint8_t>(1 << bit);
    const int stacks = (tag & side_tag::any_port) != 0 ? UINT16_MAX : 1;
    for (std::uint16_t stack = 0; stack < stacks && mesh.side_sets.count(side_set_name(tag, stack)) > 0; ++stack)
      roles.side_sets[side_set_name(tag, stack)] = {tag, stack};
  }
  return roles;
}

std::function<LayerPlace(int node)> layers_from_fields(const Mesh& mesh, const std::string& layer,
                                                       const std::string& angle) {
  const double* const layers = winding_field(mesh, layer).data();
  const double* const angles = angle.empty() ? nullptr : winding_field(mesh, angle).data();
  return [=](int node) { return LayerPlace{layers[node], angles != nullptr ? angles[node] : 0}; };
}

std::string type_suffix(CellType type) {
  static const std::array<std::string, 4> types{"hex", "wedge", "pyramid", "tet"};
  return types[static_cast<int>(type)];
}

std::string block_name(BlockRole role, CellType type) { return stem(role) + "_" + type_suffix(type); }

BlockRole block_role(const std::string& name) {
  int pancake = 0;
  const bool numbered = std::sscanf(name.c_str(), "winding_%6d", &pancake) == 1 && pancake > 0;
  for (const Region region : {Region::air, Region::lead, Region::terminal, Region::resolved, Region::bundled}) {
    const BlockRole role{region, pancake, numbered ? 1 : 0};
    if (is_winding(region) == numbered && (name + "_").rfind(stem(role) + "_", 0) == 0) return role;
  }
  throw MeshError("block \"" + name +
                  "\" has no role. Give each block one under mesh.blocks. Without that, a name starts with air, lead, "
                  "terminal, winding_N_resolved or winding_N_bundled, as `volute mesh` writes them");
}

std::string side_set_name(std::uint8_t tag, int stack) {
  static const std::array<std::string, 8> names{
      "whole_contacts", "half_contacts", "terminal_contacts", "bores", "faces", "lead_ends", "inlet", "outlet"};
  int bit = 0;
  while ((tag >> bit) > 1) ++bit;
  return stack > 0 ? names[bit] + "_" + std::to_string(stack + 1) : names[bit];
}

}  // namespace volute
