#include "discretization/transfer/swept_cells.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace volute {
namespace {

using Place = std::array<double, 2>;

/// By ring: its least radius, and its z.
std::vector<Place> ring_places(const SweptCells& swept, const Mesh& mesh, const SweepPath& path) {
  const std::vector<double>& planes = swept.planes;
  std::vector<SweepPlane> on_path;
  on_path.reserve(planes.size());
  for (const double turn : planes) on_path.push_back(path.at(turn));
  std::vector<Place> places(*std::max_element(swept.ring_of.begin(), swept.ring_of.end()) + 1, {HUGE_VAL, 0});
  for (std::size_t node = 0; node < swept.ring_of.size(); ++node) {
    const int ring = swept.ring_of[node], plane = swept.plane_of[node];
    const Point& at = mesh.points[node];
    if (ring >= 0)
      places[ring] = {std::min(places[ring][0], plane < 0 ? 0 : path.radius_of(on_path[plane], at)), at[2]};
  }
  return places;
}

/// How far inside a convex patch a place is, or below 0 outside.
double depth_in(const SweptCells::Patch& patch, const Place& at) {
  const std::size_t count = patch.corners.size();
  const auto corner = [&](std::size_t k) { return patch.corners[count == 4 && k >= 2 ? 5 - k : k]; };  // In a loop
  const auto left_of = [](const Place& a, const Place& b, const Place& c) {
    return ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) /
           std::sqrt((b[0] - a[0]) * (b[0] - a[0]) + (b[1] - a[1]) * (b[1] - a[1]));
  };
  const double sense = std::copysign(1.0, left_of(corner(0), corner(1), corner(2)));
  double depth = HUGE_VAL;
  for (std::size_t k = 0; k < count; ++k)
    depth = std::min(depth, sense * left_of(corner(k), corner((k + 1) % count), at));
  return depth;
}

bool stands_on_first_plane(const SweptCells& swept, int wedge) {
  int on_second = 0;
  for (int a = 0; a < node_count(CellType::wedge); ++a) on_second += swept.ends_of(wedge, a)[SweptCells::around];
  return on_second == 2;
}

}  // namespace

std::array<double, 2> SweptCells::Patch::span(Axis axis) const {
  if (axis == axial) return {corners[0][1], corners[2][1]};
  return {(corners[0][0] + corners[2][0]) / 2, (corners[1][0] + corners[3][0]) / 2};
}

SweptCells::SweptCells(const Mesh& mesh, const SweepPath& path) : patch_of(mesh.cell_count()), sector_of(patch_of) {
  if (patch_of.empty()) return;
  for (const Block& block : mesh.blocks) {
    const bool is_air = block_role(block.name).region == Region::air;
    for (int c = 0; c < block.size(); ++c)
      cells.push_back({&block.nodes[c * node_count(block.type)], block.type, is_air});
  }
  for (const double ring : mesh.nodal_fields.at(nodal_field::ring)) ring_of.push_back(static_cast<int>(ring));
  for (const double plane : mesh.nodal_fields.at(nodal_field::plane)) plane_of.push_back(static_cast<int>(plane));
  planes.assign(*std::max_element(plane_of.begin(), plane_of.end()) + 2, 1);
  const std::size_t nodes = plane_of.size();
  for (std::size_t node = 0; node < nodes; ++node) {
    if (plane_of[node] >= 0 && planes[plane_of[node]] == 1) planes[plane_of[node]] = path.turn_of(mesh.points[node]);
  }
  const std::vector<Place> places = ring_places(*this, mesh, path);
  std::map<int, std::vector<int>> fans;  // The rings around each centroid
  std::map<int, int> fan_sectors;
  const auto add_rings = [&](const Cell& cell, std::vector<int>& rings) {
    for (int a = 0; a < node_count(cell.type); ++a) {
      const int ring = ring_of[cell.nodes[a]];
      if (ring >= 0 && std::count(rings.begin(), rings.end(), ring) == 0) rings.push_back(ring);
    }
  };
  const auto apex_of = [](const Cell& cell) { return cell.nodes[node_count(cell.type) - 1]; };
  for (const Cell& cell : cells) {
    const int apex = apex_of(cell);
    if (ring_of[apex] >= 0) continue;
    add_rings(cell, fans[apex]);
    if (fan_sectors.count(apex) == 0) fan_sectors[apex] = sector_at(path.turn_of(mesh.points[apex]));
  }
  std::map<std::vector<int>, int> known;
  std::vector<int> rings;
  for (int c = 0; c < static_cast<int>(cells.size()); ++c) {
    const Cell& cell = cells[c];
    const bool in_fan = ring_of[apex_of(cell)] < 0;
    rings.clear();
    if (in_fan) rings = fans[apex_of(cell)];
    add_rings(cell, rings);
    std::sort(rings.begin(), rings.end(), [&](int a, int b) {
      return std::pair(places[a][1], places[a][0]) < std::pair(places[b][1], places[b][0]);
    });
    const bool goes_on = c > 0 && patches[patch_of[c - 1]].rings == rings;
    patch_of[c] = goes_on ? patch_of[c - 1] : known.try_emplace(rings, static_cast<int>(patches.size())).first->second;
    if (patch_of[c] == static_cast<int>(patches.size())) {
      patches.push_back({{}, rings, cell.is_air, {static_cast<std::size_t>(sectors()), {-1, -1}}});
      for (const int ring : rings) patches.back().corners.push_back(places[ring]);
    }
    int first = sectors(), last = 0;
    for (int a = 0; a < node_count(cell.type); ++a) {
      const int plane = plane_of[cell.nodes[a]];
      if (plane >= 0) first = std::min(first, plane), last = std::max(last, plane);
    }
    sector_of[c] = in_fan ? fan_sectors[apex_of(cell)] : (last > first + 1 ? sectors() - 1 : first);
    int outer_nodes = 0;
    for (int a = 0; !cell.is_air && a < node_count(cell.type); ++a) outer_nodes += ends_of(c, a)[radial];
    patches[patch_of[c]].cells[sector_of[c]][2 * outer_nodes > node_count(cell.type) ? 1 : 0] = c;
  }
  sort_into_bands();
}

void SweptCells::sort_into_bands() {
  std::vector<double> heights;
  heights.reserve(patches.size());
  for (const Patch& patch : patches) heights.push_back(patch.corners.back()[1]);
  std::sort(heights.begin(), heights.end());
  constexpr std::size_t patches_in_band = 64;
  for (std::size_t k = patches_in_band; k < heights.size(); k += patches_in_band) band_tops_.push_back(heights[k]);
  const auto band_of = [&](double z) {
    return static_cast<int>(std::lower_bound(band_tops_.begin(), band_tops_.end(), z) - band_tops_.begin());
  };
  bands_ = group_by<int>(static_cast<int>(band_tops_.size()) + 1, [&](const auto& add) {
    for (int p = 0; p < static_cast<int>(patches.size()); ++p) {
      for (int band = band_of(patches[p].corners.front()[1]); band <= band_of(patches[p].corners.back()[1]); ++band)
        add(band, p);
    }
  });
}

std::vector<int> SweptCells::patches_between(double low, double high) const {
  if (patches.empty()) return {};
  const auto start_of = [&](double z, int after) {
    const auto band = std::lower_bound(band_tops_.begin(), band_tops_.end(), z) - band_tops_.begin();
    return bands_.items.begin() + bands_.start[band + after];
  };
  std::vector<int> found(start_of(low, 0), start_of(high, 1));
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

int SweptCells::sector_at(double turn) const {
  return static_cast<int>(std::upper_bound(planes.begin() + 1, planes.end() - 1, turn) - planes.begin()) - 1;
}

std::array<int, 3> SweptCells::ends_of(int cell, int corner) const {
  const std::vector<int>& rings = patches[patch_of[cell]].rings;
  const int node = cells[cell].nodes[corner];
  const int place = static_cast<int>(std::find(rings.begin(), rings.end(), ring_of[node]) - rings.begin());
  return {place % 2, plane_of[node] == sector_of[cell] ? 0 : 1, place / 2};
}

std::vector<int> holding_cells(const SweptCells& from, const SweptCells& to) {
  std::vector<int> holders;
  holders.reserve(to.patches.size());
  for (const SweptCells::Patch& patch : to.patches) {
    Place middle{};
    for (const Place& corner : patch.corners) {
      for (int d = 0; d < 2; ++d) middle[d] += corner[d] / static_cast<double>(patch.corners.size());
    }
    std::pair<double, int> best{-HUGE_VAL, 0};
    for (const int other : from.patches_between(middle[1], middle[1])) {
      const double apart = from.patches[other].is_air == patch.is_air ? 0 : 1e6;  // Further than any place [m]
      best = std::max(best, {depth_in(from.patches[other], middle) - apart, other});
    }
    holders.push_back(best.second);
  }
  std::vector<int> cells;
  for (int c = 0; c < static_cast<int>(to.patch_of.size()); ++c) {
    const int sector = to.sector_of[c];
    const auto [inner, outer] =
        from.patches[holders[to.patch_of[c]]].cells[from.sector_at((to.planes[sector] + to.planes[sector + 1]) / 2)];
    const std::array<int, 2>& own = to.patches[to.patch_of[c]].cells[sector];
    // Where `to` has a shorter seam, its turns go on from the wedges that stand on the longer seam's first plane.
    const bool takes_outer =
        outer >= 0 && (own[1] < 0 && sector + 1 < to.sectors() ? stands_on_first_plane(from, outer) : own[1] == c);
    cells.push_back(takes_outer ? outer : inner);
  }
  return cells;
}

}  // namespace volute
