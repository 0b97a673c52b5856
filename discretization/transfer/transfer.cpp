#include "discretization/transfer/transfer.hpp"

#include <algorithm>
#include <cmath>

namespace volute {
namespace {

using Axis = SweptCells::Axis;
constexpr Axis radial = SweptCells::radial, around = SweptCells::around, axial = SweptCells::axial;
using Cells = std::array<int, 2>;  ///< Of a box, which is a patch in one sector

/// What a new box and an old one share along one axis.
struct Overlap {
  std::array<double, 2> ends{};   ///< From 0 to 1 in the old box
  std::array<bool, 2> is_face{};  ///< Whether the new box ends there
  double part{};                  ///< Of the new box

  Overlap() = default;
  Overlap(std::array<double, 2> old_span, std::array<double, 2> new_span) {
    const double old_size = old_span[1] - old_span[0], new_size = new_span[1] - new_span[0];
    const double low = std::max(old_span[0], new_span[0]), high = std::min(old_span[1], new_span[1]);
    const double rounding = 1e-6 * std::min(old_size, new_size);
    if (high - low < rounding) return;
    ends = {(low - old_span[0]) / old_size, (high - old_span[0]) / old_size};
    is_face = {low - new_span[0] < rounding, new_span[1] - high < rounding};
    part = (high - low) / new_size;
  }

  [[nodiscard]] double old_part() const { return ends[1] - ends[0]; }
};

struct Piece {
  Cells cells;  ///< Of the old box
  std::array<Overlap, 3> along;
};

/// Calls visit(its cells, the pieces of old boxes that fill it) for each box of the new conductors.
template <class Visit>
void for_boxes(const SweptCells& from, const SweptCells& to, const Visit& visit) {
  if (from.patches.empty()) return;
  std::vector<std::vector<std::pair<int, Overlap>>> sectors(to.sectors());
  for (int s = 0; s < to.sectors(); ++s) {
    for (int old = from.sector_at(to.planes[s]); old <= from.sector_at(to.planes[s + 1]); ++old) {
      const Overlap overlap({from.planes[old], from.planes[old + 1]}, {to.planes[s], to.planes[s + 1]});
      if (overlap.part > 0) sectors[s].emplace_back(old, overlap);
    }
  }
  std::vector<Piece> pieces;
  for (const SweptCells::Patch& patch : to.patches) {
    if (patch.is_air) continue;
    std::vector<std::pair<const SweptCells::Patch*, std::array<Overlap, 2>>> olds;
    for (const int index : from.patches_between(patch.span(axial)[0], patch.span(axial)[1])) {
      const SweptCells::Patch& old = from.patches[index];
      if (old.is_air) continue;
      const Overlap across(old.span(radial), patch.span(radial)), up(old.span(axial), patch.span(axial));
      if (across.part > 0 && up.part > 0) olds.push_back({&old, {across, up}});
    }
    for (int s = 0; s < to.sectors(); ++s) {
      pieces.clear();
      for (const auto& [old, in_section] : olds) {
        for (const auto& [sector, overlap] : sectors[s])
          pieces.push_back({old->cells[sector], {in_section[0], overlap, in_section[1]}});
      }
      visit(patch.cells[s], pieces);
    }
  }
}

// ---- Currents

/// Through the two faces of a box on each axis, along that axis. A fourth pair is what an inner wedge's axial faces
/// carry more than the outer one's.
using BoxFlows = std::array<std::array<double, 2>, 4>;
constexpr int between_wedges = 3;

/// The axis on which a side lies, and at which end; or -1 for a wedge's diagonal.
std::array<int, 2> face_of(const SweptCells& swept, int cell, int side) {
  const std::vector<int>& corners = cell_shape(swept.cells[cell].type).sides[side];
  std::array<std::size_t, 3> sums{};
  for (const int corner : corners) {
    const std::array<int, 3> ends = swept.ends_of(cell, corner);
    for (int axis = 0; axis < 3; ++axis) sums[axis] += ends[axis];
  }
  for (int axis = 0; axis < 3; ++axis) {
    if (sums[axis] % corners.size() == 0) return {axis, sums[axis] > 0 ? 1 : 0};
  }
  return {-1, 0};
}

/// By the first cell of each box.
std::vector<BoxFlows> flows_of_boxes(const SweptCells& swept, const std::vector<SideFlows>& flows) {
  std::vector<BoxFlows> boxes(flows.size());
  for (int c = 0; c < static_cast<int>(flows.size()); ++c) {
    const SweptCells::Patch& patch = swept.patches[swept.patch_of[c]];
    const auto [first, second] = patch.cells[swept.sector_of[c]];
    for (int side = 0; !patch.is_air && side < side_count(swept.cells[c].type); ++side) {
      const auto [axis, end] = face_of(swept, c, side);
      if (axis < 0) continue;
      const double flow = (2 * end - 1) * flows[c][side];
      boxes[first][axis][end] += flow;
      if (axis == axial && second >= 0) boxes[first][between_wedges][end] += c == first ? flow : -flow;
    }
  }
  return boxes;
}

void share_among_sides(const SweptCells& swept, Cells cells, const BoxFlows& box, std::vector<SideFlows>& flows) {
  for (const int c : cells) {
    int diagonal = -1;
    double leaving = 0;
    for (int side = 0; c >= 0 && side < side_count(swept.cells[c].type); ++side) {
      const auto [axis, end] = face_of(swept, c, side);
      if (axis < 0) {
        diagonal = side;
        continue;
      }
      double flow = box[axis][end];
      if (axis == axial && cells[1] >= 0) flow = (flow + (c == cells[0] ? 1 : -1) * box[between_wedges][end]) / 2;
      leaving += flows[c][side] = (2 * end - 1) * flow;
    }
    if (diagonal >= 0) flows[c][diagonal] = -leaving;
  }
}

// ---- Densities

/// At a place from 0 to 1 in a box. A wedge's base is a right triangle there.
double value_in(const SweptCells& swept, Cells cells, const std::vector<AtNodes>& values, std::array<double, 3> at) {
  const auto linear = [&](int end, int axis) { return end == 1 ? at[axis] : 1 - at[axis]; };
  double value = 0;
  if (cells[1] < 0) {
    for (int a = 0; a < max_nodes; ++a) {
      const std::array<int, 3> ends = swept.ends_of(cells[0], a);
      value += values[cells[0]].at[a] * linear(ends[0], 0) * linear(ends[1], 1) * linear(ends[2], 2);
    }
    return value;
  }
  for (const int c : cells) {
    std::array<int, 3> sums{};
    for (int a = 0; a < 3; ++a) {
      for (const Axis axis : {radial, around}) sums[axis] += swept.ends_of(c, a)[axis];
    }
    const int right_r = sums[radial] / 2, right_t = sums[around] / 2;  // The ends of the corner with the right angle
    const double to_r = linear(1 - right_r, radial), to_t = linear(1 - right_t, around);
    if (c == cells[0] && to_r + to_t > 1) continue;
    for (int a = 0; a < 6; ++a) {
      const std::array<int, 3> ends = swept.ends_of(c, a);
      const double base = ends[radial] != right_r ? to_r : (ends[around] != right_t ? to_t : 1 - to_r - to_t);
      value += values[c].at[a] * base * linear(ends[axial], axial);
    }
    break;
  }
  return value;
}

/// Of the old field in a new cell. Wedges are only ever cut across the width, so three points of a base are exact.
double mean_over(const SweptCells& from, const SweptCells& to, int cell, const std::vector<Piece>& pieces,
                 const std::vector<AtNodes>& density) {
  using Place = std::array<double, 2>;
  std::vector<Place> places;
  const auto wedge_places = [](const SweptCells& swept, int wedge, std::vector<Place>& list) {
    for (int point = 0; point < 3; ++point) {
      Place& at = list.emplace_back();
      for (int a = 0; a < 3; ++a) {
        for (const Axis axis : {radial, around}) at[axis] += swept.ends_of(wedge, a)[axis] * (a == point ? 4 : 1) / 6.0;
      }
    }
  };
  double sum = 0, covered = 0;
  for (const auto& [old, along] : pieces) {
    places.clear();
    if (to.cells[cell].type == CellType::wedge) {
      wedge_places(to, cell, places);
    } else if (old[1] >= 0) {
      for (const int wedge : old) wedge_places(from, wedge, places);
    } else {
      places.push_back({0.5, 0.5});
    }
    const auto in_old = [&along = along](Axis axis, double at) {
      return along[axis].ends[0] + at * along[axis].old_part();
    };
    const double part = along[0].part * along[1].part * along[2].part;
    for (const Place& at : places) {
      sum += part / static_cast<double>(places.size()) *
             value_in(from, old, density, {in_old(radial, at[0]), in_old(around, at[1]), in_old(axial, 0.5)});
    }
    covered += part;
  }
  return sum / covered;
}

}  // namespace

std::vector<SideFlows> transfer_currents(const SweptCells& from, const SweptCells& to,
                                         const std::vector<SideFlows>& flows) {
  const std::vector<BoxFlows> boxes = flows_of_boxes(from, flows);
  std::vector<SideFlows> result(to.patch_of.size());
  for_boxes(from, to, [&](Cells cells, const std::vector<Piece>& pieces) {
    BoxFlows box{};
    for (const auto& [old, along] : pieces) {
      for (int kind = 0; kind < (pieces.front().along[radial].part > 0.999 ? 4 : 3); ++kind) {
        const int axis = std::min<int>(kind, axial);
        const double part = along[(axis + 1) % 3].old_part() * along[(axis + 2) % 3].old_part();
        const auto [first, last] = boxes[old[0]][kind];
        for (int end = 0; end < 2; ++end) {
          if (along[axis].is_face[end]) box[kind][end] += part * (first + along[axis].ends[end] * (last - first));
        }
      }
    }
    share_among_sides(to, cells, box, result);
  });
  return result;
}

std::vector<AtNodes> transfer_density(const SweptCells& from, const SweptCells& to,
                                      const std::vector<AtNodes>& density) {
  std::vector<AtNodes> result(to.patch_of.size());
  for_boxes(from, to, [&](Cells cells, const std::vector<Piece>& pieces) {
    for (const int c : cells) {
      if (c < 0 || pieces.empty()) continue;
      const double mean = mean_over(from, to, c, pieces, density);
      const int nodes = node_count(to.cells[c].type);
      std::array<double, 3> centre{};
      for (int a = 0; a < nodes; ++a) {
        for (int axis = 0; axis < 3; ++axis) centre[axis] += 1.0 * to.ends_of(c, a)[axis] / nodes;
      }
      double own_mean = 0;
      for (int a = 0; a < nodes; ++a) {
        const std::array<int, 3> ends = to.ends_of(c, a);
        result[c].at[a] = mean;
        for (const auto& [old, along] : pieces) {
          if (!along[0].is_face[ends[0]] || !along[1].is_face[ends[1]] || !along[2].is_face[ends[2]]) continue;
          std::array<double, 3> at{};  // Just inside the cell, since the field may jump at its corner
          for (int axis = 0; axis < 3; ++axis)
            at[axis] = along[axis].ends[ends[axis]] + 1e-9 * (centre[axis] - ends[axis]);
          result[c].at[a] = value_in(from, old, density, at);
        }
        own_mean += result[c].at[a] / nodes;
      }
      if (!(own_mean > 0)) continue;
      for (double& value : result[c].at) value *= mean / own_mean;
    }
  });
  return result;
}

}  // namespace volute
