#include "discretization/mesher/sweeper.hpp"

#include <algorithm>
#include <cmath>

#include "discretization/core/vec3.hpp"

namespace volute {
namespace {

/// Where a swept quadrilateral's edges and its first plane lie among the sides of its hexahedron, and of a seam's
/// wedges.
constexpr int hex_start = 0, hex_outer = 1, hex_inner = 3, hex_lower = 4, hex_upper = 5;
constexpr int wedge_diagonal = 0, wedge_lower = 3, wedge_upper = 4;

/// From the start of the spiral, in turns.
double angle_of(const SweptMesh& swept, int plane, bool forward) {
  const double turn = swept.path[plane].turn;
  return forward ? turn : swept.path[swept.seam_start()].turn - turn + (plane > swept.seam_start() ? 1 : 0);
}

/// How many sectors a part of a turn takes: as near as may be, but at least one, and never the seam.
int sectors_within(const SweptMesh& swept, double reach, bool forward) {
  const int last = swept.seam_start();
  const auto miss = [&](int count) {
    return std::abs(angle_of(swept, forward ? count : last - count, forward) - reach);
  };
  int count = 1;
  while (count < last && miss(count + 1) < miss(count)) ++count;
  return count;
}

}  // namespace

TapeEnds tape_ends(const SweptMesh& swept, const CrossSection::Quad& quad, int sector) {
  TapeEnds ends;
  const int last = swept.seam_start();
  if (sector >= last) return ends;
  const bool forward = swept.section.nodes[quad.nodes[0]].swing > 0;
  const double angle = (angle_of(swept, sector, forward) + angle_of(swept, sector + 1, forward)) / 2;
  double end = 1;
  if (quad.reach < 1) {
    const int within = sectors_within(swept, quad.reach, forward);
    ends.sectors_left = std::clamp(within - (forward ? sector : last - 1 - sector), 0, 2);
    end = angle_of(swept, forward ? within : last - within, forward);
  }
  // The inner joint starts with the tapered tape in the seam.
  ends.inner_joint = angle + 1 - swept.path[last].turn < quad.joints[0];
  ends.outer_joint = angle < end && end - angle < quad.joints[1];
  return ends;
}

Sweeper::Sweeper(const SweptMesh& swept, const std::vector<int>& patches)
    : swept_(swept),
      section_(swept.section),
      path_(swept.path),
      sectors_(static_cast<int>(path_.size())),
      seam_start_(swept.seam_start()),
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
  const auto [is_air, pancake, fitting, number, region, type] = key;
  if (part.block.name.empty()) part.block = {block_name({region, pancake, 0, false, fitting, number}, type), type, {}};
  return part;
}

Mesh Sweeper::finish() {
  int first = 0;
  for (auto& entry : parts_) {
    Part& part = entry.second;
    for (const auto& [name, sides] : part.side_sets) {
      std::vector<Side>& set = mesh_.side_sets[name];
      for (const Side side : sides) set.push_back({first + side.cell, side.side});
    }
    first += part.block.size();
    mesh_.blocks.push_back(std::move(part.block));
  }
  mesh_.nodal_fields = {{nodal_field::ring, ring_},
                        {nodal_field::plane, plane_},
                        {nodal_field::layer, layer_},
                        {nodal_field::angle, angle_}};
  constexpr std::array names{nodal_field::centre, nodal_field::centre_y, nodal_field::centre_x_behind,
                             nodal_field::centre_y_behind};
  for (std::size_t k = 0; swept_.curved && k < (swept_.shape.has_path() ? names.size() : 1); ++k)
    mesh_.nodal_fields[names[k]] = std::move(centres_[k]);
  return std::move(mesh_);
}

void Sweeper::Part::tag(int side, SideKind kind, int stack) {
  if (kind != SideKind::plain) tag(side, side_set_name(kind, SideRole{kind}.is(SideKind::any_port) ? stack : 0));
}

void Sweeper::Part::tag(int side, const CrossSection::Mark& mark) {
  if (mark.surface != Surface::none) tag(side, side_set_name(mark.surface, mark.number));
}

void Sweeper::Part::tag(int side, CrossSection::End end) {
  if (end != CrossSection::End::on_ring) tag(side, side_set_name(Surface::tape_end));
  if (end == CrossSection::End::on_lead) tag(side, SideKind::lead_end);
}

int Sweeper::add_point(const SweepPlane& place, double r, double z, int ring, int plane, double layer, double angle) {
  const auto [point, centre, behind] = swept_.shape.place(place, r);
  mesh_.points.push_back({point.x, point.y, z});
  const std::array centres{centre.x, centre.y, behind.x, behind.y};
  for (std::size_t k = 0; k < (swept_.shape.has_path() ? centres.size() : 1); ++k) centres_[k].push_back(centres[k]);
  radius_.push_back(r);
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
    const double back = 1.0 * place.steps_back / swept_.strands();
    const double r = at.r + at.swing * (place.turn - back - path_[seam_start_].turn / 2);
    const bool forward = at.swing > 0;
    add_point(place, r, at.z, ring, on_axis(ring) ? -1 : plane,
              at.line < 0 ? 0 : at.line - (forward || back == 0 ? back : 1 - back),
              at.line < 0 ? 0 : angle_of(swept_, plane, forward));
  }
}

Sweeper::Part& Sweeper::add_cell(BlockRole role, CellType type, std::initializer_list<int> nodes) {
  Part& part = add_block({!conducts(role.region), role.pancake, role.fitting, role.number, role.region, type});
  part.block.nodes.insert(part.block.nodes.end(), nodes);
  return part;
}

/// -1 if there is none.
int Sweeper::slit_plane(const CrossSection::Slit& slit) const {
  if (slit.sense == 0) return -1;
  if (slit.reach == 1) return slit.sense > 0 ? 0 : seam_start_;
  const int within = sectors_within(swept_, slit.reach, slit.sense > 0);
  return slit.sense > 0 ? within : seam_start_ - within;
}

void Sweeper::sweep(const CrossSection::Quad& quad, int sector) {
  const auto [low_in, low_out, high_out, high_in] = quad.nodes;
  auto [lower, outer, upper, inner] = quad.sides;
  const std::array<int, 8> n{node(low_in, sector),       node(low_out, sector),    node(low_out, sector + 1),
                             node(low_in, sector + 1),   node(high_in, sector),    node(high_out, sector),
                             node(high_out, sector + 1), node(high_in, sector + 1)};
  const bool seam = sector >= seam_start_, forward = section_.nodes[low_in].swing > 0;
  if (seam && quad.role.region == Region::resolved) return split(quad, n, forward, sector == slit_plane(quad.slit));
  BlockRole role = quad.role;
  std::array<CrossSection::Mark, 4> marks = quad.marks;
  for (CrossSection::Mark& mark : marks) {
    if (seam && mark.leaves_seam) mark = {};
    if (mark.surface == Surface::tap && sector != seam_start_) mark = {};
  }
  if (!seam && role.fitting == Fitting::crossover) role.fitting = Fitting::none;
  const TapeEnds ends = tape_ends(swept_, quad, sector);
  if (ends.sectors_left <= 1)
    outer = SideKind::plain;  // The tape's last sector is its joint with the ring, as a seam is
  if (ends.sectors_left == 0)
    role = {Region::terminal}, lower = upper = SideKind::plain, inner = SideKind::terminal_contact, marks = {};
  Part& part = add_cell(role, CellType::hexahedron, {n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7]});
  if (sector == slit_plane(quad.slit)) part.tag(hex_start, side_set_name(Surface::insulation));
  part.tag(hex_lower, lower, quad.stack), part.tag(hex_lower, marks[CrossSection::lower]);
  part.tag(hex_upper, upper, quad.stack), part.tag(hex_upper, marks[CrossSection::upper]);
  if (seam && is_winding(role.region)) {  // Its radial faces cut across the tape
    part.tag(hex_inner, quad.ends[0]), part.tag(hex_outer, quad.ends[1]);
    return;
  }
  ends.outer_joint ? part.tag(hex_outer, soldered_set) : part.tag(hex_outer, outer);
  ends.inner_joint ? part.tag(hex_inner, soldered_set) : part.tag(hex_inner, inner);
  part.tag(hex_outer, marks[CrossSection::outer]), part.tag(hex_inner, marks[CrossSection::inner]);
}

/// A resolved turn's seam. The diagonal is the spiral's contact surface, and the outer wedge lists it first.
/// In the first turn too it lies between two tapes: a soldered joint there would close that turn on itself.
void Sweeper::split(const CrossSection::Quad& quad, const std::array<int, 8>& n, bool forward, bool is_slit) {
  const auto wedge = [&](BlockRole role, int a, int b, int c) -> Part& {
    Part& part = add_cell(role, CellType::wedge, {n[a], n[b], n[c], n[a + 4], n[b + 4], n[c + 4]});
    if (!is_winding(role.region)) return part;
    part.tag(wedge_lower, quad.sides[CrossSection::lower]), part.tag(wedge_lower, quad.marks[CrossSection::lower]);
    part.tag(wedge_upper, quad.sides[CrossSection::upper]), part.tag(wedge_upper, quad.marks[CrossSection::upper]);
    return part;
  };
  const BlockRole outside = quad.reach < 1 ? BlockRole{Region::terminal} : quad.role;
  wedge(quad.role, 0, forward ? 2 : 1, 3).tag(2, quad.ends[0]);
  Part& part = forward ? wedge(outside, 2, 0, 1) : wedge(outside, 3, 1, 2);
  part.tag(wedge_diagonal, quad.reach < 1 ? SideKind::terminal_contact : SideKind::whole_contact);
  part.tag(forward ? 2 : 1, quad.ends[1]);
  if (is_slit && forward) part.tag(1, side_set_name(Surface::insulation));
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
  } else if (triangle.split != 0 && sector >= seam_start_) {
    const bool outward = section_.nodes[t[0]].r < section_.nodes[t[1]].r;
    fan(n, sector, outward == (triangle.split > 0));
  } else {
    add_cell({}, CellType::wedge, {n[0], n[1], n[2], n[3], n[4], n[5]});
  }
}

/// Splits a wedge from its centroid, and its first side from node 1 to node 3 or else from 0 to 4.
void Sweeper::fan(const std::array<int, 6>& n, int sector, bool from_1_to_3) {
  Point centroid{};
  double radius = 0;
  for (const int corner : n) {
    for (int d = 0; d < 3; ++d) centroid[d] += mesh_.points[corner][d] / 6;
    radius += radius_[corner] / 6;
  }
  const double middle = (path_[sector].turn + (sector + 1 < sectors_ ? path_[sector + 1].turn : 1)) / 2;
  const int apex = add_point(swept_.shape.at(middle), radius, centroid[2], -1, -1);
  if (!swept_.curved) mesh_.points[apex] = centroid;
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
