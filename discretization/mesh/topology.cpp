#include "discretization/mesh/topology.hpp"

#include <algorithm>
#include <climits>
#include <cmath>
#include <optional>
#include <sstream>
#include <tuple>
#include <utility>

#include "discretization/core/host_threads.hpp"
#include "discretization/elements/reference_cell.hpp"

namespace volute {
namespace {

bool suits(const SideRole& role, Region region) {
  if (role.surface == Surface::insulation) return region != Region::air;
  return role.is(SideKind::any_port) || role.surface == Surface::tap ? conducts(region) : is_thermal(region);
}

}  // namespace

Topology::Topology(const Mesh& source, Roles source_roles, bool is_part)
    : mesh(source), roles(std::move(source_roles)) {
  cells.reserve(mesh.cell_count());
  for (std::size_t b = 0; b < mesh.blocks.size(); ++b) {
    const Block& block = mesh.blocks[b];
    const BlockRole role = roles.blocks[b];
    for (int c = 0; c < block.size(); ++c) {
      cells.push_back(
          {&block.nodes[c * node_count(block.type)], block.type, role.region, role.pancake, static_cast<int>(b)});
    }
  }
  read_sweep(is_part ? INT_MAX : static_cast<double>(mesh.points.size()));
  read_curvature();
  for_each_on_host(2, [&](int task) { task == 0 ? find_edges() : find_neighbours(); });
  for (const auto& [name, role] : roles.side_sets) {
    for (const Side side : mesh.side_sets.at(name)) {
      const Cell& cell = cells[side.cell];
      const bool is_contact = role.is(SideKind::any_contact) && role.surface != Surface::tape_end;
      const bool needs_other = is_contact || !suits(role, cell.region);
      if (is_part && needs_other && cell.neighbours[side.side] < 0) continue;
      if (is_contact) {
        tag_contact(name, role, side);
      } else {
        tag_surface(name, role, side);
      }
    }
  }
}

void Topology::read_sweep(double most) {
  ring.assign(mesh.points.size(), -1);
  plane = ring;
  const auto rings = mesh.nodal_fields.find(nodal_field::ring), planes = mesh.nodal_fields.find(nodal_field::plane);
  if (rings == mesh.nodal_fields.end() || planes == mesh.nodal_fields.end() || ring.empty()) return;
  const auto index = [&](double value) {
    if (value < -1 || value > most) {
      throw MeshError("the nodal fields \"ring\" and \"plane\" must hold indices from -1 up, or be left out");
    }
    return static_cast<int>(value);
  };
  std::transform(rings->second.begin(), rings->second.end(), ring.begin(), index);
  std::transform(planes->second.begin(), planes->second.end(), plane.begin(), index);
  sectors = *std::max_element(plane.begin(), plane.end()) + 1;
}

void Topology::read_curvature() {
  if (!mesh.is_curved()) return;
  const auto read = [&](std::vector<Polar>& places, bool behind) {
    constexpr double on_axis = 1e-12;  // [m]
    for (std::size_t node = 0; node < mesh.points.size(); ++node) {
      Polar& at = places.emplace_back(polar_of(vec3_of(mesh.points[node]), vec3_of(mesh.centre_of(node, behind))));
      if (at.radius < on_axis) at.radius = 0;
    }
  };
  read(polar_, false);
  if (mesh.nodal_fields.count(nodal_field::centre_x_behind) > 0) read(polar_behind_, true);
}

CellGeometry Topology::geometry(int cell) const {
  CellGeometry result;
  result.curved = !polar_.empty();
  std::optional<double> first;
  const int *const nodes = cells[cell].nodes, *const last = nodes + node_count(cells[cell].type);
  const auto ends_on = [&](int own) {
    const auto has = [&](int wanted) {
      return std::any_of(nodes, last, [&](int node) { return plane[node] == wanted; });
    };
    return own == 0 ? !has(1) : own > 0 && has(own - 1);
  };
  for (int a = 0; a < node_count(cells[cell].type); ++a) {
    result.corners[a] = vec3_of(mesh.points[cells[cell].nodes[a]]);
    if (!result.curved) continue;
    Polar& at = result.polar[a] =
        (!polar_behind_.empty() && ends_on(plane[nodes[a]]) ? polar_behind_ : polar_)[nodes[a]];
    if (at.radius == 0) continue;
    if (!first) first = at.theta;
    if (std::abs(at.theta - *first) > pi) at.theta -= std::copysign(2 * pi, at.theta - *first);
  }
  return result;
}

void Topology::find_edges() {
  struct Use {
    int head, slot;
  };
  const auto order = [&](int node) { return std::tuple(ring[node], plane[node], node); };
  const Groups<Use> by_tail = group_by<Use>(static_cast<int>(mesh.points.size()), [&](const auto& add) {
    for (int c = 0; c < static_cast<int>(cells.size()); ++c) {
      const auto& ends = cell_shape(cells[c].type).edges;
      for (int e = 0; e < static_cast<int>(ends.size()); ++e) {
        int tail = cells[c].nodes[ends[e][0]], head = cells[c].nodes[ends[e][1]];
        if (tail == head) throw MeshError(describe(c) + " has the same node twice");
        if (order(head) < order(tail)) std::swap(tail, head);
        add(tail, Use{head, c * max_edges + e});
      }
    }
  });
  std::vector<int> latest(mesh.points.size(), -1);
  for (int tail = 0; tail < by_tail.size(); ++tail) {
    const int first = static_cast<int>(edges.size());
    for (const Use& use : by_tail[tail]) {
      if (latest[use.head] < first) {
        latest[use.head] = static_cast<int>(edges.size());
        edges.push_back({tail, use.head});
      }
      cells[use.slot / max_edges].edges[use.slot % max_edges] = latest[use.head];
    }
  }
}

void Topology::find_neighbours() {
  struct Use {
    std::array<int, 3> others;
    int slot;
  };
  Groups<Use> by_least = group_by<Use>(static_cast<int>(mesh.points.size()), [&](const auto& add) {
    for (int c = 0; c < static_cast<int>(cells.size()); ++c) {
      const auto& sides = cell_shape(cells[c].type).sides;
      for (int s = 0; s < static_cast<int>(sides.size()); ++s) {
        std::array<int, 4> nodes{INT_MAX, INT_MAX, INT_MAX, INT_MAX};
        for (std::size_t k = 0; k < sides[s].size(); ++k) nodes[k] = cells[c].nodes[sides[s][k]];
        std::sort(nodes.begin(), nodes.end());
        add(nodes[0], Use{{nodes[1], nodes[2], nodes[3]}, c * max_sides + s});
      }
    }
  });
  for (Cell& cell : cells) cell.neighbours.fill(-1);
  for (int node = 0; node < by_least.size(); ++node) {
    const auto first = by_least.items.begin() + by_least.start[node], last = first + by_least[node].size();
    std::sort(first, last, [](const Use& a, const Use& b) { return a.others < b.others; });
    for (auto use = first; last - use > 1; ++use) {
      if (use[0].others != use[1].others) continue;
      const int a = use[0].slot, b = use[1].slot;
      int& across = cells[a / max_sides].neighbours[a % max_sides];
      if (across >= 0) throw MeshError(describe(a / max_sides) + " shares one side with two other cells");
      across = b / max_sides;
      cells[b / max_sides].neighbours[b % max_sides] = a / max_sides;
    }
  }
}

Surface Topology::contact_within_turn(Side at) const {
  const Cell& cell = cells[at.cell];
  if (roles.strands == 1 || cell.region != Region::resolved) return Surface::none;
  const long strand = std::lround(roles.strands * layers(at.cell).layer[cell_shape(cell.type).sides[at.side][0]]);
  if (strand % roles.strands == 0) return Surface::none;
  return strand * roles.blocks[cell.block].tapes % roles.strands == 0 ? Surface::between_tapes : Surface::within_tape;
}

void Topology::tag_contact(const std::string& set, SideRole role, Side at) {
  const int across = cells[at.cell].neighbours[at.side];
  if (across < 0 || !is_thermal(cells[at.cell].region) || !is_thermal(cells[across].region)) {
    throw MeshError("side set \"" + set + "\" has a side of " + describe(at.cell) +
                    ", which is not between two cells that carry heat, as a contact must be");
  }
  Side other{across, facing_side(at.cell, at.side)};
  SideKind kind = role.kind;
  if (kind == SideKind::any_contact) {
    if (cells[across].region == Region::resolved) std::swap(at, other);
    const Cell &first = cells[at.cell], &second = cells[other.cell];
    kind = first.region == second.region ? SideKind::whole_contact : SideKind::half_contact;
    if (first.pancake == 0 || first.pancake != second.pancake) kind = SideKind::terminal_contact;
  }
  // Stored meshes may list the first turn's seam among the terminals' contacts, though it lies between two tapes.
  const auto is_turn = [&](int cell) { return cells[cell].region == Region::resolved; };
  if (is_turn(at.cell) && is_turn(other.cell) && cells[at.cell].pancake == cells[other.cell].pancake)
    kind = SideKind::whole_contact;
  if (kind == SideKind::whole_contact) role.surface = contact_within_turn(at);
  if (role.surface == Surface::between_tapes) role.insulated = roles.blocks[cells[at.cell].block].tapes_insulated;
  for (const auto [cell, side] : {at, other}) {
    SideRole& own = cells[cell].sides[side];
    if (kind != SideKind::half_contact || cell == at.cell) own.kind = own.kind | kind;
    own = {own.kind, own.insulated || role.insulated, role.has_own_law, role.own_law, own.port, false, role.surface};
  }
}

// A file may list a surface on the cell of either side.
void Topology::tag_surface(const std::string& set, SideRole role, Side at) {
  const bool port = role.is(SideKind::any_port);
  const auto suits = [&](int cell) { return cell >= 0 && volute::suits(role, cells[cell].region); };
  const auto refuse = [&](const char* reason) {
    throw MeshError("side set \"" + set + "\" has a side of " + describe(at.cell) + ", which " + reason);
  };
  const int across = cells[at.cell].neighbours[at.side];
  if (!suits(at.cell) && !suits(across)) refuse(port ? "is not on a conductor" : "is not on a solid that carries heat");
  if (port && suits(at.cell) && suits(across)) refuse("lies between two conductors, where a port must end one");
  if (!suits(at.cell)) at = {across, facing_side(at.cell, at.side)};
  SideRole& own = cells[at.cell].sides[at.side];
  own.kind = own.kind | role.kind;
  own.soldered = own.soldered || role.soldered;
  if (own.is(SideKind::inlet) && own.is(SideKind::outlet)) refuse("is in both the inlet and the outlet");
  if (port) own.port = role.port;
  if (role.surface == Surface::insulation) {
    own.insulated = true;
    if (const int other = cells[at.cell].neighbours[at.side]; other >= 0)
      cells[other].sides[facing_side(at.cell, at.side)].insulated = true;
  } else if (role.surface != Surface::none) {
    own = {own.kind,  own.insulated, role.has_own_law, role.own_law,
           role.port, own.soldered,  role.surface,     role.on_cooler};
  }
}

CellLayers Topology::layers(int cell) const {
  CellLayers result;
  if (!is_winding(cells[cell].region)) return result;
  const int nodes = node_count(cells[cell].type);
  for (int a = 0; a < nodes; ++a) {
    const LayerPlace place = roles.layers[cells[cell].block](cells[cell].nodes[a]);
    result.layer[a] = place.layer;
    result.angle[a] = place.angle;
  }
  const double latest = *std::max_element(result.angle, result.angle + nodes);
  const int strands = result.strands = roles.strands;
  result.follows_turns = std::all_of(result.layer, result.layer + nodes, [&](double layer) {
    return std::abs(std::remainder(strands * layer, 1.0)) < 1e-6;
  });
  const double earliest = *std::min_element(result.angle, result.angle + nodes);
  const bool steps_early = strands > 1 && latest - earliest < 0.5;  // In a sector of the seam before the last
  std::array<double, 2> least{HUGE_VAL, HUGE_VAL};                  // Before the step back, and after
  for (int a = 0; a < nodes; ++a) {
    const int wrap = latest - result.angle[a] > 0.5 ? 1 : 0;
    result.layer[a] -= wrap;
    result.angle[a] += wrap;
    const int after = steps_early ? static_cast<int>(result.angle[a] > earliest) : wrap;
    least[after] = std::min(least[after], result.layer[a]);
  }
  result.in_seam = result.follows_turns && least[1] < least[0] - 0.5 / strands;
  return result;
}

Point Topology::side_centre(int cell, int side) const {
  const Vec3 centre = reference_cell(cells[cell].type).side_centre(side, geometry(cell));
  return {centre.x, centre.y, centre.z};
}

double Topology::side_area(int cell, int side) const {
  return reference_cell(cells[cell].type).side_area(side, geometry(cell));
}

int Topology::facing_side(int cell, int side) const {
  const auto& around = cells[cells[cell].neighbours[side]].neighbours;
  return static_cast<int>(std::find(around.begin(), around.end(), cell) - around.begin());
}

std::string Topology::describe(int cell) const {
  const Block& block = mesh.blocks[cells[cell].block];
  return block.describe(static_cast<int>(cells[cell].nodes - block.nodes.data()) / node_count(block.type));
}

std::string describe_place(const Point& place) {
  std::ostringstream text;
  text << '(' << place[0] << ", " << place[1] << ", " << place[2] << ") m";
  return text.str();
}

}  // namespace volute
