#pragma once

#include "discretization/mesh/mesh_part.hpp"
#include "discretization/mesher/cross_section.hpp"
#include "discretization/mesher/sweep_path.hpp"

namespace volute {

/// A cross-section and the planes that it is swept through. It is no larger than these, and makes any part of their
/// mesh. The seam, in the last sectors, closes every line of the spiral into a ring.
class SweptMesh {
 public:
  SweptMesh(const MagnetPlan& plan, CrossSection cross_section);

  CrossSection section;
  SweepPath shape;
  std::vector<SweepPlane> path;
  bool curved;

  /// The seam's first plane.
  [[nodiscard]] int seam_start() const { return static_cast<int>(path.size()) - strands(); }
  [[nodiscard]] int strands() const { return path.back().steps_back + 1; }

  [[nodiscard]] Mesh whole() const;

  /// `ranks` are those of the section's patches.
  [[nodiscard]] MeshPart part(const std::vector<int>& ranks, int rank) const;

  /// The same mesh with each run of like sectors made into one, and its axis drawn in to a line. It has the same holes,
  /// but its cells need not be sound.
  [[nodiscard]] SweptMesh skeleton() const;

  /// Where a node falls in the skeleton; and of the nodes that fall on one of its own, the first.
  [[nodiscard]] int to_skeleton(const SweptMesh& skeleton, int node) const;
  [[nodiscard]] int from_skeleton(const SweptMesh& skeleton, int node) const;

 private:
  void count_nodes();

  std::vector<int> first_node_;  ///< Of each ring, and then of the centres of the fans
  std::vector<int> planes_;      ///< Of a skeleton: those of the whole mesh that it keeps
};

}  // namespace volute
