#include "physics/instruments/width_lines.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "discretization/elements/reference_cell.hpp"

namespace volute {
namespace {

/// Names a line on every rank: its pancake, and two whole numbers.
using LineKey = std::array<double, 3>;

/// Points nearer than this in x and y are on one line. It is no round number, so that round sizes do not tie [m].
constexpr double resolution = pi * 1e-8;

LineKey column_key(int pancake, const Vec3& at) {
  return {1.0 * pancake, std::round(at.x / resolution), std::round(at.y / resolution)};
}

/// Whether each corner has another straight above or below it.
bool is_upright(const CellRecord& cell) {
  const Vec3 *first = cell.corners, *last = first + node_count(cell.type);
  return std::all_of(first, last, [&](const Vec3& a) {
    return std::count_if(first, last, [&](const Vec3& b) { return std::hypot(a.x - b.x, a.y - b.y) < resolution; }) ==
           2;
  });
}

/// About the pancake's axis, from -1/2 to 1/2.
double polar_turn(const PancakeFrame& frame, const Vec3& at) {
  return std::atan2(at.y - frame.y, at.x - frame.x) / (2 * pi);
}

/// Calls visit(index, cell, its pancake's frame) for each winding cell.
template <class Visit>
void for_winding_cells(const Subdomain& subdomain, const std::vector<PancakeFrame>& frames, const Visit& visit) {
  for (std::size_t c = 0; c < subdomain.conductors.size(); ++c) {
    const CellRecord& cell = subdomain.cells[c];
    if (is_winding(cell.region)) visit(c, cell, frames[cell.pancake - 1]);
  }
}

/// The part of the tape's width that each line covers.
using Coverage = std::map<LineKey, double>;

bool is_whole(double covered) { return std::abs(covered - 1) < 1e-4; }

Coverage columns_of(const Subdomain& subdomain, const std::vector<PancakeFrame>& frames) {
  Coverage columns;
  for_winding_cells(subdomain, frames, [&](std::size_t, const CellRecord& cell, const PancakeFrame& frame) {
    if (!is_upright(cell)) return;
    const ReferenceCell& reference = reference_cell(cell.type);
    const auto [low, high] = std::minmax_element(cell.corners, cell.corners + reference.nodes,
                                                 [](const Vec3& a, const Vec3& b) { return a.z < b.z; });
    constexpr double points_in_height = 2;
    for (int q = 0; q < reference.points; ++q) {
      columns[column_key(cell.pancake, reference.position(q, cell))] +=
          (high->z - low->z) / (frame.top - frame.bottom) / points_in_height;
    }
  });
  return columns;
}

/// The lines of which some rank has only a part, with what all ranks cover of them.
Coverage pool_partial(const Coverage& mine, const Collectives& ranks) {
  std::vector<double> rows;
  for (const auto& [key, covered] : mine) {
    if (!is_whole(covered)) rows.insert(rows.end(), {key[0], key[1], key[2], covered});
  }
  rows = ranks.concatenate(rows);
  Coverage pooled;
  for (std::size_t k = 0; k < rows.size(); k += 4) pooled[{rows[k], rows[k + 1], rows[k + 2]}] += rows[k + 3];
  return pooled;
}

/// How a pancake's points are gathered.
struct Patches {
  bool used{};
  double layers{}, sectors{};  ///< How many there are in each direction
};

std::vector<Patches> patches_of(const Subdomain& subdomain, const std::vector<PancakeFrame>& frames,
                                const Coverage& columns, const Collectives& ranks) {
  const std::size_t count = frames.size();
  std::vector<double> irregular(count), layer_span(count), angle_span(count);
  for (const auto& [key, covered] : pool_partial(columns, ranks)) {
    if (!is_whole(covered)) irregular[static_cast<int>(key[0]) - 1] = 1;
  }
  for_winding_cells(subdomain, frames, [&](std::size_t c, const CellRecord& cell, const PancakeFrame& frame) {
    const int p = cell.pancake - 1;
    if (!is_upright(cell)) irregular[p] = 1;
    const double* const layer = subdomain.conductors[c].layer;
    for (int a = 0; a < node_count(cell.type); ++a) {
      for (int b = 0; b < a; ++b) {
        const double apart = polar_turn(frame, cell.corners[a]) - polar_turn(frame, cell.corners[b]);
        layer_span[p] = std::max(layer_span[p], std::abs(layer[a] - layer[b]));
        angle_span[p] = std::max(angle_span[p], std::abs(std::remainder(apart, 1.0)));
      }
    }
  });
  for (std::vector<double>* values : {&irregular, &layer_span, &angle_span})
    ranks.max(values->data(), static_cast<int>(count));
  std::vector<Patches> patches;
  patches.reserve(count);
  for (std::size_t p = 0; p < count; ++p) {
    patches.push_back({irregular[p] > 0, std::max(1.0, std::floor(frames[p].turns / (2 * layer_span[p]))),
                       std::max(1.0, std::floor(1 / (2 * angle_span[p])))});
  }
  return patches;
}

}  // namespace

WidthLines::WidthLines(const Subdomain& subdomain, const std::vector<PancakeFrame>& frames, const Collectives& ranks)
    : line_of_(subdomain.conductors.size() * max_points, -1) {
  const Coverage columns = columns_of(subdomain, frames);
  const std::vector<Patches> patches = patches_of(subdomain, frames, columns, ranks);
  std::map<LineKey, int> lines;
  Coverage covered;
  for_winding_cells(subdomain, frames, [&](std::size_t c, const CellRecord& cell, const PancakeFrame& frame) {
    const ReferenceCell& reference = reference_cell(cell.type);
    const Patches& patch = patches[cell.pancake - 1];
    const auto among = [](double part, double count) { return std::clamp(std::floor(part * count), 0.0, count - 1); };
    for (int q = 0; q < reference.points; ++q) {
      const Vec3 at = reference.position(q, cell);
      const double layer = reference.value_of(q, subdomain.conductors[c].layer);
      const LineKey key = patch.used ? LineKey{1.0 * cell.pancake, among(layer / frame.turns, patch.layers),
                                               among(polar_turn(frame, at) + 0.5, patch.sectors)}
                                     : column_key(cell.pancake, at);
      const auto [entry, is_new] = lines.try_emplace(key, static_cast<int>(lines.size()));
      line_of_[c * max_points + q] = entry->second;
      if (is_new) covered[key] = patch.used ? 0 : columns.at(key);  // Any rank may have a part of a patch
    }
  });
  place_among_shared_.assign(lines.size(), -1);
  for (const auto& entry : pool_partial(covered, ranks)) {
    if (const auto line = lines.find(entry.first); line != lines.end())
      place_among_shared_[line->second] = shared_count_;
    ++shared_count_;
  }
}

void WidthLines::complete(std::vector<double>& sums, const Collectives& ranks) const {
  if (shared_count_ == 0) return;
  std::vector<double> shared(shared_count_);
  for (int line = 0; line < size(); ++line) {
    if (place_among_shared_[line] >= 0) shared[place_among_shared_[line]] = sums[line];
  }
  ranks.sum(shared.data(), shared_count_);
  for (int line = 0; line < size(); ++line) {
    if (place_among_shared_[line] >= 0) sums[line] = shared[place_among_shared_[line]];
  }
}

}  // namespace volute
