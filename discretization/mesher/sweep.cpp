#include "discretization/mesher/sweep.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "discretization/mesher/sweeper.hpp"

namespace volute {
namespace {

using Counts = std::map<Sweeper::BlockKey, int>;

bool has_fan(const CrossSection& section, int patch) {
  return section.quad(patch) == nullptr && section.triangle(patch).split != 0;
}

/// Of each patch, by block. One patch of each kind is swept to find out.
class CellCounts {
 public:
  explicit CellCounts(const SweptMesh& swept) : swept_(swept) {}

  const Counts& of(int patch) {
    const CrossSection& section = swept_.section;
    const auto nodes = section.nodes_of(patch);
    const CrossSection::Quad* const quad = section.quad(patch);
    const auto on_axis = std::count_if(nodes.begin(), nodes.end(), [&](int n) { return section.nodes[n].r == 0; });
    const Kind kind = quad != nullptr ? Kind{quad->role.region, quad->role.pancake + quad->role.number, quad->reach,
                                             quad->role.fitting}
                                      : Kind{Region::air, on_axis, has_fan(section, patch), Fitting::none};
    const auto [entry, is_new] = known_.try_emplace(kind);
    if (is_new) entry->second = Sweeper(swept_, {patch}).cell_counts();
    return entry->second;
  }

 private:
  using Kind = std::tuple<Region, long, double, Fitting>;

  const SweptMesh& swept_;
  std::map<Kind, Counts> known_;
};

/// A rank's own patches, and those that touch them or a fitting that they are bonded to.
std::vector<int> patches_around(const CrossSection& section, const std::vector<int>& ranks, int rank) {
  std::vector<bool> is_own(section.nodes.size());
  for (int patch = 0; patch < section.patches(); ++patch) {
    for (const int node : section.nodes_of(patch)) is_own[node] = is_own[node] || ranks[patch] == rank;
  }
  std::set<int> bonds;
  for (const bool of_fittings : {false, true}) {
    for (std::size_t patch = 0; patch < section.quads.size(); ++patch) {
      const CrossSection::Quad& quad = section.quads[patch];
      for (const CrossSection::Mark& mark : quad.marks) {
        if (mark.surface != Surface::bond || (quad.role.fitting != Fitting::none) != of_fittings) continue;
        if (!of_fittings && ranks[patch] == rank) bonds.insert(mark.number);
        for (const int node : quad.nodes) is_own[node] = is_own[node] || (of_fittings && bonds.count(mark.number) > 0);
      }
    }
  }
  std::vector<int> patches;
  for (int patch = 0; patch < section.patches(); ++patch) {
    const auto nodes = section.nodes_of(patch);
    if (std::any_of(nodes.begin(), nodes.end(), [&](int node) { return is_own[node]; })) patches.push_back(patch);
  }
  return patches;
}

bool are_alike(const TapeEnds& a, const TapeEnds& b) {
  return a.sectors_left == b.sectors_left && a.inner_joint == b.inner_joint && a.outer_joint == b.outer_joint;
}

/// The last of a rising list that is not above a value.
int last_up_to(const std::vector<int>& sorted, int value) { return place_in(sorted, value + 1) - 1; }

}  // namespace

SweptMesh::SweptMesh(const MagnetPlan& plan, CrossSection cross_section)
    : section(std::move(cross_section)), shape(plan), path(shape.planes(plan.planes)), curved(plan.curved) {
  count_nodes();
}

void SweptMesh::count_nodes() {
  int on_axis = 0;
  for (const SweepPlane& plane : path) on_axis = std::max(on_axis, plane.axis_place + 1);
  first_node_ = {0};
  for (const CrossSection::Node& at : section.nodes)
    first_node_.push_back(first_node_.back() + (at.r == 0 ? on_axis : static_cast<int>(path.size())));
}

Mesh SweptMesh::whole() const {
  std::vector<int> patches(section.patches());
  std::iota(patches.begin(), patches.end(), 0);
  return Sweeper(*this, patches).finish();
}

MeshPart SweptMesh::part(const std::vector<int>& ranks, int rank) const {
  const std::vector<int> patches = patches_around(section, ranks, rank);
  Sweeper sweeper(*this, patches);
  CellCounts counts(*this);
  struct Tally {
    int total = 0;
    std::vector<int> cells, ranks;  ///< Of the part
  };
  std::map<Sweeper::BlockKey, Tally> blocks;
  std::vector<bool> has_ring(section.nodes.size());
  std::vector<int> fan_centres;
  for (int patch = 0, centre = first_node_.back(); patch < section.patches(); ++patch) {
    const bool is_here = std::binary_search(patches.begin(), patches.end(), patch);
    for (const auto& [key, count] : counts.of(patch)) {
      Tally& block = blocks[key];
      for (int k = 0; is_here && k < count; ++k)
        block.cells.push_back(block.total + k), block.ranks.push_back(ranks[patch]);
      block.total += count;
    }
    for (const int ring : section.nodes_of(patch)) has_ring[ring] = has_ring[ring] || is_here;
    for (int k = 0; has_fan(section, patch) && k < strands(); ++k, ++centre) {
      if (is_here) fan_centres.push_back(centre);
    }
  }

  PartIds ids;
  int first = 0;
  for (const auto& [key, block] : blocks) {
    sweeper.add_block(key);
    for (const int cell : block.cells) ids.cells.push_back(first + cell);
    ids.ranks.insert(ids.ranks.end(), block.ranks.begin(), block.ranks.end());
    first += block.total;
  }
  for (std::size_t ring = 0; ring < has_ring.size(); ++ring) {
    for (int node = first_node_[ring]; has_ring[ring] && node < first_node_[ring + 1]; ++node)
      ids.nodes.push_back(node);
  }
  ids.nodes.insert(ids.nodes.end(), fan_centres.begin(), fan_centres.end());
  MeshPart part{sweeper.finish(), std::move(ids)};
  for (const CrossSection::Quad& quad : section.quads) {  // Every part knows of every port
    for (const SideKind kind : quad.sides) {
      if (SideRole{kind}.is(SideKind::any_port)) part.mesh.side_sets[side_set_name(kind, quad.stack)];
    }
  }
  return part;
}

SweptMesh SweptMesh::skeleton() const {
  constexpr double longest = 0.45;  // A cell that spans half a turn is taken for the seam's
  const int last = seam_start();
  SweptMesh result = *this;
  result.path.clear();
  for (int plane = 0; plane < static_cast<int>(path.size()); ++plane) {
    const auto changes = [&](const CrossSection::Quad& quad) {
      return quad.role.region == Region::resolved &&
             !are_alike(tape_ends(*this, quad, plane - 1), tape_ends(*this, quad, plane));
    };
    if (plane > 0 && plane < last && path[plane + 1].turn - result.path.back().turn < longest &&
        std::none_of(section.quads.begin(), section.quads.end(), changes))
      continue;
    result.planes_.push_back(plane);
    result.path.emplace_back(path[plane]).axis_place = 0;
  }
  result.count_nodes();
  return result;
}

int SweptMesh::to_skeleton(const SweptMesh& skeleton, int node) const {
  const std::size_t ring = last_up_to(first_node_, node);
  const int offset = node - first_node_[ring];
  if (ring == section.nodes.size()) return skeleton.first_node_[ring] + offset;
  return skeleton.first_node_[ring] + (section.nodes[ring].r == 0 ? 0 : last_up_to(skeleton.planes_, offset));
}

int SweptMesh::from_skeleton(const SweptMesh& skeleton, int node) const {
  const std::size_t ring = last_up_to(skeleton.first_node_, node);
  const int offset = node - skeleton.first_node_[ring];
  return first_node_[ring] + (ring == section.nodes.size() ? offset : skeleton.planes_[offset]);
}

Mesh mesh_magnet(const MagnetPlan& plan) { return SweptMesh(plan, mesh_cross_section(plan)).whole(); }

}  // namespace volute
