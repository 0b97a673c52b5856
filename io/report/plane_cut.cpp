#include "io/report/plane_cut.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "discretization/elements/cell_shape.hpp"

namespace volute::report {
namespace {

double along(const Point& axis, const Point& from, const Point& to) {
  return axis[0] * (to[0] - from[0]) + axis[1] * (to[1] - from[1]) + axis[2] * (to[2] - from[2]);
}

Place mean_of(const std::vector<Place>& places) {
  Place mean{};
  for (const Place& place : places)
    for (int axis = 0; axis < 2; ++axis) mean[axis] += place[axis] / static_cast<double>(places.size());
  return mean;
}

std::vector<Place> right_of_axis(const std::vector<Place>& corners) {
  std::vector<Place> kept;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const Place &from = corners[k], &to = corners[(k + 1) % corners.size()];
    if (from[0] > 0) kept.push_back(from);
    if ((from[0] > 0) != (to[0] > 0)) kept.push_back({0, from[1] + (to[1] - from[1]) * from[0] / (from[0] - to[0])});
  }
  return kept;
}

/// Where the cell's edges pass through the plane, in order around it. Of two cells that share a side in the plane, one
/// gives that side and the other nothing.
std::vector<Place> outline_of(const FieldReader& file, CellType type, const int* nodes, const Plane& plane) {
  std::array<double, max_nodes> distances{};
  for (int k = 0; k < node_count(type); ++k) distances[k] = plane.distance_of(file.point(nodes[k]));
  std::vector<Place> corners;
  for (const auto& [a, b] : cell_shape(type).edges) {
    if ((distances[a] > 0) == (distances[b] > 0)) continue;
    const Place from = plane.place_of(file.point(nodes[a])), to = plane.place_of(file.point(nodes[b]));
    const double share = distances[a] / (distances[a] - distances[b]);
    const Place corner{from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])};
    if (std::isfinite(corner[0] + corner[1])) corners.push_back(corner);
  }
  const Place centre = mean_of(corners);
  const auto angle = [&](const Place& place) { return std::atan2(place[1] - centre[1], place[0] - centre[0]); };
  std::sort(corners.begin(), corners.end(), [&](const Place& a, const Place& b) { return angle(a) < angle(b); });
  return plane.half ? right_of_axis(corners) : corners;
}

struct Box {
  Place low{HUGE_VAL, HUGE_VAL}, high{-HUGE_VAL, -HUGE_VAL};

  void take(const std::vector<Place>& places) {
    for (const Place& place : places) {
      low = {std::min(low[0], place[0]), std::min(low[1], place[1])};
      high = {std::max(high[0], place[0]), std::max(high[1], place[1])};
    }
  }
};

void merge(PlaneCut& cut, std::size_t max_patches) {
  Box whole;
  for (const PlaneCut::Patch& patch : cut.patches) whole.take(patch.corners);
  const double squares = std::floor(std::sqrt(static_cast<double>(max_patches)));
  std::map<Place, int> numbers;  // By square
  std::vector<PlaneCut::Patch> patches;
  for (std::vector<PlaneCut::Member>& members : cut.members) {
    for (PlaneCut::Member& member : members) {
      const PlaneCut::Patch& old = cut.patches[member.patch];
      Place square = mean_of(old.corners);
      for (int axis = 0; axis < 2; ++axis)
        square[axis] = std::floor(squares * (square[axis] - whole.low[axis]) / (whole.high[axis] - whole.low[axis]));
      const auto [entry, is_new] = numbers.try_emplace(square, static_cast<int>(patches.size()));
      if (is_new) patches.push_back({{}, old.block});
      member.patch = entry->second;
      Box box;
      box.take(old.corners);
      box.take(patches[member.patch].corners);
      patches[member.patch].corners = {box.low, {box.high[0], box.low[1]}, box.high, {box.low[0], box.high[1]}};
    }
  }
  cut.patches = std::move(patches);
  cut.merged = true;
}

}  // namespace

Place Plane::place_of(const Point& point) const { return {along(across, origin, point), along(up, origin, point)}; }

double Plane::distance_of(const Point& point) const {
  const Point normal{across[1] * up[2] - across[2] * up[1], across[2] * up[0] - across[0] * up[2],
                     across[0] * up[1] - across[1] * up[0]};
  return along(normal, origin, point);
}

PlaneCut cut_cells(const FieldReader& file, const std::vector<FieldReader::Slice>& slices, const Plane& plane,
                   std::size_t max_patches) {
  PlaneCut cut;
  for (const FieldReader::Slice& slice : slices) {
    const CellType type = file.blocks()[slice.block].type;
    const std::vector<int> nodes = file.nodes(slice);
    std::vector<PlaneCut::Member>& members = cut.members.emplace_back();
    for (int cell = 0; cell < slice.count; ++cell) {
      std::vector<Place> corners = outline_of(file, type, &nodes[cell * node_count(type)], plane);
      if (corners.size() < 3) continue;
      members.push_back({cell, static_cast<int>(cut.patches.size())});
      cut.patches.push_back({std::move(corners), slice.block});
    }
  }
  if (cut.patches.size() > max_patches) merge(cut, max_patches);
  return cut;
}

}  // namespace volute::report
