#include "discretization/mesher/sweeper.hpp"

#include <algorithm>
#include <cmath>

#include "discretization/core/vec3.hpp"

namespace volute {
namespace {

/// Where a swept quadrilateral's edges lie among the sides of its hexahedron, and of a seam's wedges.
constexpr int hex_outer = 1, hex_inner = 3, hex_lower = 4, hex_upper = 5;
constexpr int wedge_diagonal = 0, wedge_lower = 3, wedge_upper = 4;

/// From the start of the spiral, in turns.
double angle_of(const std::vector<SweepPlane>& path, int plane, bool forward) {
  return forward ? path[plane].turn : path.back().turn - path[plane].turn;
}

/// How many sectors a part of a turn takes: as near as may be, but at least one, and never the seam.
int sectors_within(const std::vector<SweepPlane>& path, double reach, bool forward) {
  const int sectors = static_cast<int>(path.size());
  const auto miss = [&](int count) {
    return std::abs(angle_of(path, forward ? count : sectors - 1 - count, forward) - reach);
  };
  int count = 1;
  while (count + 1 < sectors && miss(count + 1) < miss(count)) ++count;
  return count;
}

}  // namespace

TapeEnds tape_ends(const std::vector<SweepPlane>& path, const CrossSection& section, const CrossSection::Quad& quad,
                   int sector) {
  const int sectors = static_cast<int>(path.size());
  const bool forward = section.nodes[quad.nodes[0]].swing > 0;
  const double angle = (angle_of(path, sector, forward) + angle_of(path, (sector + 1) % sectors, forward)) / 2;
  TapeEnds ends;
  double end = 1;
  if (quad.reach < 1) {
    const int within = sectors_within(path, quad.reach, forward);
    ends.sectors_left = std::clamp(within - (forward ? sector : sectors - 2 - sector), 0, 2);
    end = angle_of(path, forward ? within : sectors - 1 - within, forward);
  }
  // The inner joint starts with the tapered tape in the seam.
  ends.inner_joint = angle + 1 - path.back().turn < quad.joints[0];
  ends.outer_joint = angle < end && end - angle < quad.joints[1];
  return ends;
}

Sweeper::Sweeper(const SweptMesh& swept, const std::vector<int>& patches)
    : section_(swept.section),
      path_(swept.path),
      curved_(swept.curved),
      sectors_(static_cast<int>(path_.size())),
      first_node_(section_.nodes.size(), -1) {
  for (const int patch : patches) {
    for (const int ring : section_.nodes_of(patch)) first_node_[ring] = 0;
  }
  for (int ring = 0; ring < static_cast<int>(first_node_.size()); ++ring) {
    if (first_node_[ring] == 0) add_ring(ring);
  }
  for (const int patch : patches) {
    for (int sector = 0; sector < sectors_; ++sector)
      section_.quad(patch) != nullptr ? sweep(*section_.quad(patch), sector) : sweep(section_.triangle(patch), sector);
  }
}

std::map<Sweeper::BlockKey, int> Sweeper::cell_counts() const {
  std::map<BlockKey, int> counts;
  for (const auto& [key, part] : parts_) counts[key] = part.block.size();
  return counts;
}

Sweeper::Part& Sweeper::add_block(BlockKey key) {
  Part& part = parts_[key];
  const auto [is_air, pancake, region, type] = key;
  if (part.block.name.empty()) part.block = {block_name({region, pancake}, type), type, {}};
  return part;
}

Mesh Sweeper::finish() {
  int first = 0;
  for (auto& entry : parts_) {
    Part& part = entry.second;
    for (const auto& [role, side] : part.sides)
      mesh_.side_sets[role.soldered ? soldered_set : side_set_name(role.kind, role.port)].push_back(
          {first + side.cell, side.side});
    first += part.block.size();
    mesh_.blocks.push_back(std::move(part.block));
  }
  mesh_.nodal_fields = {{nodal_field::ring, ring_},
                        {nodal_field::plane, plane_},
                        {nodal_field::layer, layer_},
                        {nodal_field::angle, angle_}};
  if (curved_) mesh_.nodal_fields[nodal_field::centre] = centre_;
  return std::move(mesh_);
}

void Sweeper::Part::tag(int side, SideKind kind, int stack) {
  SideRole role{kind};
  if (role.is(SideKind::any_port)) role.port = static_cast<std::uint16_t>(stack);
  if (kind != SideKind::plain) sides.emplace_back(role, Side{block.size() - 1, side});
}

void Sweeper::Part::solder(int side) {
  sides.emplace_back(SideRole{}, Side{block.size() - 1, side}).first.soldered = true;
}

int Sweeper::add_point(const Point& point, double centre, int ring, int plane, double layer, double angle) {
  mesh_.points.push_back(point);
  centre_.push_back(centre);
  ring_.push_back(ring);
  plane_.push_back(plane);
  layer_.push_back(layer);
  angle_.push_back(angle);
  return static_cast<int>(mesh_.points.size()) - 1;
}

void Sweeper::add_ring(int ring) {
  const CrossSection::Node& at = section_.nodes[ring];
  first_node_[ring] = static_cast<int>(mesh_.points.size());
  for (int plane = 0; plane < sectors_; ++plane) {
    if (node(ring, plane) < static_cast<int>(mesh_.points.size())) continue;
    const SweepPlane& place = path_[plane];
    const double r = at.r + at.swing * (place.turn - path_.back().turn / 2);
    add_point({place.axis_x + r * std::cos(place.theta), r * std::sin(place.theta), at.z}, place.axis_x, ring,
              on_axis(ring) ? -1 : plane, std::max(at.line, 0), at.line < 0 ? 0 : angle_of(path_, plane, at.swing > 0));
  }
}

Sweeper::Part& Sweeper::add_cell(BlockRole role, CellType type, std::initializer_list<int> nodes) {
  Part& part = add_block({!conducts(role.region), role.pancake, role.region, type});
  part.block.nodes.insert(part.block.nodes.end(), nodes);
  return part;
}

void Sweeper::sweep(const CrossSection::Quad& quad, int sector) {
  const auto [low_in, low_out, high_out, high_in] = quad.nodes;
  auto [lower, outer, upper, inner] = quad.sides;
  const std::array<int, 8> n{node(low_in, sector),       node(low_out, sector),    node(low_out, sector + 1),
                             node(low_in, sector + 1),   node(high_in, sector),    node(high_out, sector),
                             node(high_out, sector + 1), node(high_in, sector + 1)};
  const bool seam = sector == sectors_ - 1 && is_winding(quad.role.region), forward = section_.nodes[low_in].swing > 0;
  if (seam && quad.role.region == Region::resolved) return split(quad, n, forward);
  BlockRole role = quad.role;
  const TapeEnds ends = tape_ends(path_, section_, quad, sector);
  if (ends.sectors_left <= 1)
    outer = SideKind::plain;  // The tape's last sector is its joint with the ring, as a seam is
  if (ends.sectors_left == 0)
    role = {Region::terminal}, lower = upper = SideKind::plain, inner = SideKind::terminal_contact;
  Part& part = add_cell(role, CellType::hexahedron, {n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7]});
  part.tag(hex_lower, lower, quad.stack);
  part.tag(hex_upper, upper, quad.stack);
  if (seam) return;  // Its radial faces cut across the tape
  ends.outer_joint ? part.solder(hex_outer) : part.tag(hex_outer, outer);
  ends.inner_joint ? part.solder(hex_inner) : part.tag(hex_inner, inner);
}

/// A resolved turn's seam. The diagonal is the spiral's contact surface, and the outer wedge lists it first.
/// In the first turn too it lies between two tapes: a soldered joint there would close that turn on itself.
void Sweeper::split(const CrossSection::Quad& quad, const std::array<int, 8>& n, bool forward) {
  const auto wedge = [&](BlockRole role, int a, int b, int c) -> Part& {
    Part& part = add_cell(role, CellType::wedge, {n[a], n[b], n[c], n[a + 4], n[b + 4], n[c + 4]});
    if (!is_winding(role.region)) return part;
    part.tag(wedge_lower, quad.sides[CrossSection::lower]);
    part.tag(wedge_upper, quad.sides[CrossSection::upper]);
    return part;
  };
  const BlockRole outside = quad.reach < 1 ? BlockRole{Region::terminal} : quad.role;
  wedge(quad.role, 0, forward ? 2 : 1, 3);
  (forward ? wedge(outside, 2, 0, 1) : wedge(outside, 3, 1, 2))
      .tag(wedge_diagonal, quad.reach < 1 ? SideKind::terminal_contact : SideKind::whole_contact);
}

void Sweeper::sweep(const CrossSection::Triangle& triangle, int sector) {
  std::array<int, 3> t = triangle.nodes;
  const auto stays = [&](int ring) { return node(ring, sector) == node(ring, sector + 1); };
  const auto axis_nodes = std::count_if(t.begin(), t.end(), stays);
  // Bring the odd one out to the end.
  while (axis_nodes > 0 && on_axis(t[2]) != (axis_nodes == 1)) std::rotate(t.begin(), t.begin() + 1, t.end());
  const std::array<int, 6> n{node(t[0], sector + 1), node(t[1], sector + 1), node(t[2], sector + 1),
                             node(t[0], sector),     node(t[1], sector),     node(t[2], sector)};
  if (axis_nodes == 2) {
    add_cell({}, CellType::tetrahedron, {n[0], n[1], n[2], n[5]});
  } else if (axis_nodes == 1) {
    add_cell({}, CellType::pyramid, {n[0], n[3], n[4], n[1], n[2]});
  } else if (triangle.split != 0 && sector == sectors_ - 1) {
    const bool outward = section_.nodes[t[0]].r < section_.nodes[t[1]].r;
    fan(n, outward == (triangle.split > 0));
  } else {
    add_cell({}, CellType::wedge, {n[0], n[1], n[2], n[3], n[4], n[5]});
  }
}

/// Splits a wedge from its centroid, and its first side from node 1 to node 3 or else from 0 to 4.
void Sweeper::fan(const std::array<int, 6>& n, bool from_1_to_3) {
  const double theta = path_.back().theta / 2 + pi, centre = path_.back().axis_x;  // The seam lies in a bend
  Point centroid{};
  double radius = 0;
  for (const int corner : n) {
    for (int d = 0; d < 3; ++d) centroid[d] += mesh_.points[corner][d] / 6;
    radius += std::hypot(mesh_.points[corner][0] - centre, mesh_.points[corner][1]) / 6;
  }
  if (curved_) centroid = {centre + radius * std::cos(theta), radius * std::sin(theta), centroid[2]};
  const int apex = add_point(centroid, centre, -1, -1);
  std::vector<std::vector<int>> sides = cell_shape(CellType::wedge).sides;
  sides[0] = {0, 1, from_1_to_3 ? 3 : 4};
  sides.push_back({from_1_to_3 ? 1 : 0, 4, 3});
  for (const std::vector<int>& s : sides) {
    if (s.size() == 3) {
      add_cell({}, CellType::tetrahedron, {n[s[2]], n[s[1]], n[s[0]], apex});
    } else {
      add_cell({}, CellType::pyramid, {n[s[3]], n[s[2]], n[s[1]], n[s[0]], apex});
    }
  }
}

}  // namespace volute
