#pragma once

#include "discretization/mesh/mesh.hpp"

namespace volute {

/// Where a rank's part of a mesh lies in the whole. A part has the rank's own cells, and as its ghosts all others that
/// share a node with those. It keeps the order of the whole, and all its blocks.
struct PartIds {
  PartIds() = default;
  /// Of a mesh that the root has to itself.
  explicit PartIds(const Mesh& whole);

  std::vector<int> nodes, cells;  ///< In the whole mesh
  std::vector<int> ranks;         ///< That own the cells
};

struct MeshPart {
  Mesh mesh;
  PartIds ids;
};

/// Of some cells, in their order. Every side set keeps its name.
MeshPart part_of(const Mesh& whole, const std::vector<int>& cells, const std::vector<int>& ranks_of_all);

/// The place of a value in a rising list that has it.
int place_in(const std::vector<int>& sorted, int value);

}  // namespace volute
