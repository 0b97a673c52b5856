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
      const bool needs_other =
          role.is(SideKind::any_contact) || !(role.is(SideKind::any_port) ? conducts : is_thermal)(cell.region);
      if (is_part && needs_other && cell.neighbours[side.side] < 0) continue;
      if (role.is(SideKind::any_contact)) {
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
  const std::vector<double>& centres = mesh.nodal_fields.at(nodal_field::centre);
  constexpr double on_axis = 1e-12;  // [m]
  for (std::size_t node = 0; node < centres.size(); ++node) {
    Polar& at = polar_.emplace_back(polar_of(vec3_of(mesh.points[node]), centres[node]));
    if (at.radius < on_axis) at.radius = 0;
  }
}

CellGeometry Topology::geometry(int cell) const {
  CellGeometry result;
  result.curved = !polar_.empty();
  std::optional<double> first;
  for (int a = 0; a < node_count(cells[cell].type); ++a) {
    result.corners[a] = vec3_of(mesh.points[cells[cell].nodes[a]]);
    if (!result.curved) continue;
    Polar& at = result.polar[a] = polar_[cells[cell].nodes[a]];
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
  for (const auto [cell, side] : {at, other}) {
    SideRole& own = cells[cell].sides[side];
    if (kind != SideKind::half_contact || cell == at.cell) own.kind = own.kind | kind;
    own = {own.kind, own.insulated || role.insulated, role.has_own_law, role.own_law, own.port};
  }
}

// A file may list a surface on the cell of either side.
void Topology::tag_surface(const std::string& set, SideRole role, Side at) {
  const bool port = role.is(SideKind::any_port);
  const auto suits = [&](int cell) { return cell >= 0 && (port ? conducts : is_thermal)(cells[cell].region); };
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
  result.follows_turns = std::all_of(result.layer, result.layer + nodes,
                                     [](double layer) { return std::abs(layer - std::round(layer)) < 1e-6; });
  std::array<double, 2> least{HUGE_VAL, HUGE_VAL};  // Before the wrap, and after
  for (int a = 0; a < nodes; ++a) {
    const int wrap = latest - result.angle[a] > 0.5 ? 1 : 0;
    result.layer[a] -= wrap;
    result.angle[a] += wrap;
    least[wrap] = std::min(least[wrap], result.layer[a]);
  }
  result.in_seam = result.follows_turns && least[1] < least[0] - 0.5;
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
