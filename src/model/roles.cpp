#include "src/model/roles.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "discretization/core/vec3.hpp"
#include "io/text/strings.hpp"
#include "src/model/fittings.hpp"
#include "src/model/netlist.hpp"

namespace volute {
namespace {

/// Such as `"a" and "b"`.
std::string listed(std::vector<std::string> names) {
  constexpr std::size_t most = 30;
  if (names.empty()) return "none";
  for (std::string& name : names) name = text::in_quotes(name);
  if (names.size() > most) {
    names[most] = fmt::format("{} more", names.size() - most);
    names.resize(most + 1);
  }
  return text::join(names, "and");
}

[[noreturn]] void report_absent(const char* kind, const std::string& name, const std::string& key,
                                const std::vector<std::string>& present) {
  const auto guess = text::nearest(name, present);
  throw MeshError(fmt::format("it has no {} {}, which {} names.{} It has {}", kind, text::in_quotes(name), key,
                              guess ? " Did you mean " + text::in_quotes(*guess) + "?" : "", listed(present)));
}

template <class Map>
std::vector<std::string> keys_of(const Map& map) {
  std::vector<std::string> keys;
  keys.reserve(map.size());
  for (const auto& entry : map) keys.push_back(entry.first);
  return keys;
}

/// Gives plates and overbands their laws, and checks that they and the crossovers are the deck's.
void fit_out(const deck::Deck& deck, Roles& roles) {
  std::set<int> parts;
  bool has_crossovers = false;
  for (BlockRole& role : roles.blocks) {
    has_crossovers = has_crossovers || role.fitting == Fitting::crossover;
    if (role.number == 0) continue;
    const bool is_plate = role.fitting == Fitting::plate;
    if (role.number > static_cast<int>(is_plate ? deck.plates.size() : deck.pancakes.size()) ||
        (!is_plate && !deck.pancakes[role.number - 1].overband))
      throw MeshError(fmt::format("it has {} that the deck has not", is_plate ? "a plate" : "an overband"));
    parts.insert(role.part = part_of(deck, role.fitting, role.number));
    if (is_insulator(is_plate ? deck.plates[role.number - 1].material
                              : deck.pancakes[role.number - 1].overband.value_or(deck::Overband{}).material))
      role.region = Region::solid;
  }
  if (parts.size() != deck.plates.size() + overbands_in(deck, deck.pancakes.size()))
    throw MeshError("it lacks some of the deck's plates or overbands");
  if (has_crossovers != has_terminals(deck, deck::TerminalKind::tape))
    throw MeshError("its terminals are not of the deck's kind");
  for (auto& [name, side] : roles.side_sets) {
    const std::size_t most =
        side.surface == Surface::rim ? deck.plates.size() : 2 * deck.plates.size() + deck.pancakes.size();
    if ((side.surface == Surface::bond || side.surface == Surface::rim) && side.port >= most)
      throw MeshError("side set " + text::in_quotes(name) + " belongs to no plate or overband of the deck");
    if (side.surface == Surface::bond) side.has_own_law = true, side.own_law = side.port;
    if (side.surface == Surface::rim)
      side.on_cooler = deck.plates[side.port].cooling.coolant == deck::Coolant::cryocooler;
  }
}

Roles roles_of_pancakes(const deck::Deck& deck, const Mesh& mesh) {
  Roles roles = roles_by_name(mesh);
  std::set<int> pancakes;
  for (BlockRole& role : roles.blocks) {
    if (is_winding(role.region)) pancakes.insert(role.part = role.pancake);
  }
  if (pancakes.size() != deck.pancakes.size() || *pancakes.rbegin() != static_cast<int>(pancakes.size())) {
    throw MeshError(fmt::format("it has {} pancakes, and magnet.pancakes{} gives {}", pancakes.size(),
                                deck.magnet.nested.empty() ? "" : " with magnet.nested", deck.pancakes.size()));
  }
  for (BlockRole& role : roles.blocks) {
    if (role.pancake == 0) continue;
    const deck::Pancake& pancake = deck.pancakes[role.pancake - 1];
    role.insulated = !pancake.contact.conducting;
    role.tapes = pancake.tapes;
    role.tapes_insulated = !pancake.tape_contact.conducting;
  }
  roles.strands = deck.strands();
  fit_out(deck, roles);
  const auto terminals = roles.side_sets.find(side_set_name(SideKind::terminal_contact));
  if (terminals != roles.side_sets.end()) terminals->second.insulated = !deck.magnet.terminals.contact.conducting;
  return roles;
}

std::function<LayerPlace(int)> layers_of(const deck::Deck& deck, const deck::BlockUse& use, const Mesh& mesh,
                                         const Block& block) {
  if (use.spiral) {
    return [&mesh, spiral = *use.spiral, pitch = deck.tape_named(use.tape).thickness()](int node) {
      const double x = mesh.points[node][0] - spiral.x, y = mesh.points[node][1] - spiral.y;
      const double turned = (spiral.clockwise ? -1 : 1) * (std::atan2(y, x) - spiral.start) / (2 * pi);
      const double angle = turned - std::floor(turned + 1e-9);  // Rounding must not part the nodes at the start
      return LayerPlace{(std::hypot(x, y) - spiral.inner_radius) / pitch - angle, angle};
    };
  }
  for (const std::string& field : {use.layer, use.angle.empty() ? use.layer : use.angle}) {
    if (mesh.nodal_fields.count(field) == 0)
      report_absent("nodal field", field, "the winding " + text::in_quotes(block.name), keys_of(mesh.nodal_fields));
  }
  return layers_from_fields(mesh, use.layer, use.angle);
}

/// A block's name in the deck. Mixed cells come in several blocks, whose names end in their types.
std::string name_in_deck(const deck::Deck& deck, const Block& block) {
  const std::string suffix = "_" + type_suffix(block.type);
  const std::string stem = block.name.substr(0, block.name.size() - std::min(suffix.size(), block.name.size()));
  const bool by_stem =
      deck.mesh.blocks.count(block.name) == 0 && stem + suffix == block.name && deck.mesh.blocks.count(stem) > 0;
  return by_stem ? stem : block.name;
}

void add_blocks(const deck::Deck& deck, const Mesh& mesh, Roles& roles) {
  const auto& uses = deck.mesh.blocks;
  std::vector<std::string> names;
  names.reserve(mesh.blocks.size());
  for (const Block& block : mesh.blocks) names.push_back(name_in_deck(deck, block));
  for (const auto& use : uses) {
    if (std::count(names.begin(), names.end(), use.first) == 0) report_absent("block", use.first, "mesh.blocks", names);
  }
  for (std::size_t b = 0; b < names.size(); ++b) {
    const auto use = uses.find(names[b]);
    if (use == uses.end()) {
      throw MeshError(fmt::format("block {} has no role. Give each of {} one under mesh.blocks",
                                  text::in_quotes(names[b]), listed(names)));
    }
    const deck::BlockUse& given = use->second;
    const std::array regions{Region::air, Region::terminal, Region::bulk, Region::solid,
                             given.resolved ? Region::resolved : Region::bundled};
    const Region region = regions[static_cast<int>(given.kind)];
    roles.blocks.push_back({region, given.pancake, static_cast<int>(std::distance(uses.begin(), use))});
    roles.layers.push_back(is_winding(region) ? layers_of(deck, given, mesh, mesh.blocks[b]) : nullptr);
  }
  if (std::none_of(roles.blocks.begin(), roles.blocks.end(),
                   [](const BlockRole& role) { return conducts(role.region); }))
    throw MeshError("mesh.blocks makes none of it a conductor, a superconductor or a winding");
}

void add_side_sets(const deck::Deck& deck, const Mesh& mesh, Roles& roles) {
  const std::map<deck::SideKind, SideKind> kinds{
      {deck::SideKind::inlet, SideKind::inlet},         {deck::SideKind::outlet, SideKind::outlet},
      {deck::SideKind::contact, SideKind::any_contact}, {deck::SideKind::bores, SideKind::bore},
      {deck::SideKind::faces, SideKind::face},          {deck::SideKind::lead_ends, SideKind::lead_end}};
  std::uint16_t place = 0;
  for (const auto& [name, use] : deck.mesh.side_sets) {
    if (mesh.side_sets.count(name) == 0) report_absent("side set", name, "mesh.side_sets", keys_of(mesh.side_sets));
    const bool contact = use.kind == deck::SideKind::contact;
    roles.side_sets[name] = {kinds.at(use.kind), contact && !use.contact.conducting, contact, place++};
  }
}

}  // namespace

std::string role_of_name(const deck::Deck& deck, const std::string& name) {
  if (!deck.mesh.has_roles) {
    try {
      const BlockRole role = block_role(name);
      return block_name(role, CellType::hexahedron);
    } catch (const MeshError&) {
      return {};
    }
  }
  const auto& uses = deck.mesh.blocks;
  if (const auto use = uses.find(name); use != uses.end()) {
    const deck::BlockUse& given = use->second;
    if (given.kind == deck::BlockKind::winding || given.kind == deck::BlockKind::superconductor) return "as " + name;
    return fmt::format("{} {} {}", static_cast<int>(given.kind), given.material.name, given.material.rrr);
  }
  for (const CellType type : {CellType::hexahedron, CellType::wedge, CellType::pyramid, CellType::tetrahedron}) {
    if (uses.count(name + "_" + type_suffix(type)) > 0) return "as " + name;
  }
  return {};
}

void check_side_sets(const deck::Deck& deck, const Mesh& mesh) {
  for (const auto& use : deck.mesh.side_sets) {
    if (mesh.side_sets.at(use.first).empty())
      throw MeshError("side set " + text::in_quotes(use.first) + " has no sides");
  }
  for (int stack = 0; !deck.mesh.has_roles && stack <= deck.pancakes.back().stack; ++stack) {
    const std::string inlet = side_set_name(SideKind::inlet, stack);
    if (mesh.side_sets.count(inlet) == 0 || mesh.side_sets.at(inlet).empty())
      throw MeshError("it needs the side set \"" + inlet + "\", where the current enters");
  }
  if (deck.mesh.has_roles) return;
  const int ports = ports_of(deck);
  for (int port = deck.pancakes.back().stack + 1; port <= ports; ++port) {
    if ((mesh.side_sets.count(side_set_name(Surface::tap, port)) > 0) != (port < ports))
      throw MeshError("its taps are not those between the magnets of circuit.elements");
  }
  if (has_terminals(deck, deck::TerminalKind::slit) && mesh.side_sets.count(side_set_name(Surface::insulation)) == 0)
    throw MeshError("its rings have no slits");
}

Roles roles_of(const deck::Deck& deck, const Mesh& mesh) {
  if (!deck.mesh.has_roles) return roles_of_pancakes(deck, mesh);
  Roles roles;
  add_blocks(deck, mesh, roles);
  add_side_sets(deck, mesh, roles);
  return roles;
}

}  // namespace volute
