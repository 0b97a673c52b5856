#include "discretization/mesh/roles.hpp"

#include <array>
#include <cstdio>
#include <cstdlib>

namespace volute {
namespace {

const std::map<SideKind, std::string> side_names{{SideKind::whole_contact, "whole_contacts"},
                                                 {SideKind::half_contact, "half_contacts"},
                                                 {SideKind::terminal_contact, "terminal_contacts"},
                                                 {SideKind::bore, "bores"},
                                                 {SideKind::face, "faces"},
                                                 {SideKind::lead_end, "lead_ends"},
                                                 {SideKind::inlet, "inlet"},
                                                 {SideKind::outlet, "outlet"}};

// Format 1 of the mesh form leaves all other names to users, so these keep out of their way.
const std::map<Surface, std::string> surface_names{
    {Surface::insulation, "volute_slits"},   {Surface::tap, "volute_tap_"},
    {Surface::tape_end, "volute_tape_ends"}, {Surface::bond, "volute_bond_"},
    {Surface::rim, "volute_rims_"},          {Surface::band_contact, "volute_overband_contacts"}};

bool is_numbered(Surface surface) { return surface_names.at(surface).back() == '_'; }

SideRole role_of(Surface surface, int number) {
  SideRole role;
  role.surface = surface;
  role.port = static_cast<std::uint16_t>(number);
  role.insulated = surface == Surface::insulation || surface == Surface::band_contact;
  if (surface == Surface::tape_end || surface == Surface::band_contact) role.kind = SideKind::terminal_contact;
  return role;
}

std::string stem(BlockRole role) {
  if (role.fitting == Fitting::crossover) return "lead_crossover";
  if (role.fitting != Fitting::none)
    return (role.fitting == Fitting::plate ? "plate_" : "overband_") + std::to_string(role.number);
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
  for (const auto& entry : side_names) {
    SideRole role{entry.first};
    const int most = role.is(SideKind::any_port) ? UINT16_MAX : 1;
    for (; role.port < most && mesh.side_sets.count(side_set_name(role.kind, role.port)) > 0; ++role.port)
      roles.side_sets[side_set_name(role.kind, role.port)] = role;
  }
  for (const auto& set : mesh.side_sets) {
    const int number = std::atoi(set.first.c_str() + set.first.rfind('_') + 1) - 1;
    for (const auto& entry : surface_names) {
      const Surface surface = entry.first;
      if (set.first == side_set_name(surface, number) &&
          (!is_numbered(surface) || (number >= 0 && number < UINT16_MAX)))
        roles.side_sets[set.first] = role_of(surface, is_numbered(surface) ? number : 0);
    }
  }
  if (mesh.side_sets.count(soldered_set) > 0) roles.side_sets[soldered_set].soldered = true;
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
  BlockRole fitted{Region::terminal};
  if (std::sscanf(name.c_str(), "plate_%6d", &fitted.number) == 1) fitted.fitting = Fitting::plate;
  if (std::sscanf(name.c_str(), "overband_%6d", &fitted.number) == 1) fitted.fitting = Fitting::overband;
  if (name.rfind("lead_crossover_", 0) == 0) fitted.region = Region::lead, fitted.fitting = Fitting::crossover;
  if (fitted.number > 0 || fitted.fitting == Fitting::crossover) return fitted;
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

std::string side_set_name(SideKind kind, int port) {
  return side_names.at(kind) + (port > 0 ? "_" + std::to_string(port + 1) : "");
}

std::string side_set_name(Surface surface, int number) {
  return surface_names.at(surface) + (is_numbered(surface) ? std::to_string(number + 1) : "");
}

bool Roles::names_only_inlets() const {
  SideKind named{};
  for (const auto& set : side_sets) named = named | set.second.kind;
  return (named & SideKind::any_port) == SideKind::inlet;
}

}  // namespace volute
