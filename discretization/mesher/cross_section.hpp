#pragma once

#include <array>
#include <vector>

#include "discretization/mesh/roles.hpp"
#include "discretization/mesher/magnet_plan.hpp"

namespace volute {

/// The (r, z) half-plane, half way round the spiral. Cells run anticlockwise.
struct CrossSection {
  struct Node {
    double r{}, z{};
    double swing{};  ///< Radial travel over one revolution anticlockwise: in a winding, plus or minus the pitch
    int line = -1;   ///< In a winding, the number of turns inside it
  };

  /// Of a quadrilateral.
  enum Edge { lower, outer, upper, inner };

  /// Nodes from the lower inner corner.
  struct Quad {
    std::array<int, 4> nodes{};
    BlockRole role;
    std::array<SideKind, 4> sides{};  ///< By Edge
    int stack = 0;                    ///< Of a lead
    double reach = 1;                 ///< The part of the way round that its tape goes; its ring fills the rest
    std::array<double, 2> joints{};   ///< Of a first and a last turn: see PancakePlan
  };

  struct Triangle {
    std::array<int, 3> nodes{};
    /// Not 0 where its first edge lies on a resolved turn, whose seam is split: that pancake's winding sense.
    int split = 0;
  };

  std::vector<Node> nodes;
  std::vector<Quad> quads;
  std::vector<Triangle> triangles;
};

CrossSection mesh_cross_section(const MagnetPlan& plan);

}  // namespace volute
