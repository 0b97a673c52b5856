#pragma once

#include <array>
#include <vector>

#include "discretization/core/groups.hpp"
#include "discretization/mesh/roles.hpp"
#include "discretization/mesher/magnet_plan.hpp"

namespace volute {

/// The (r, z) half-plane, half way round the spiral. Cells run anticlockwise.
struct CrossSection {
  struct Node {
    double r{}, z{};
    double swing{};    ///< Radial travel over one revolution anticlockwise: in a winding, plus or minus the pitch
    double line = -1;  ///< In a winding, the number of turns inside it
  };

  /// Of a quadrilateral.
  enum Edge { lower, outer, upper, inner };

  /// What else an edge is. Insulation may leave the seam open, for the current to pass there.
  struct Mark {
    Surface surface{};
    int number{};
    bool leaves_seam{};
  };

  /// Where a ring is cut: at the end of a tape that goes a part of the way round, in a sense of 1 or -1.
  struct Slit {
    int sense = 0;  ///< 0 for no cut
    double reach = 1;
  };

  /// How a first or a last turn ends in the seam.
  enum class End : std::uint8_t { on_ring, on_crossover, on_lead };

  /// Nodes from the lower inner corner.
  struct Quad {
    std::array<int, 4> nodes{};
    BlockRole role;
    std::array<SideKind, 4> sides{};  ///< By Edge
    int stack = 0;                    ///< Of a lead
    double reach = 1;                 ///< The part of the way round that its tape goes; its ring fills the rest
    std::array<double, 2> joints{};   ///< Of a first and a last turn: see PancakePlan
    std::array<Mark, 4> marks{};      ///< By Edge
    Slit slit;
    std::array<End, 2> ends{};  ///< Inner and outer
  };

  struct Triangle {
    std::array<int, 3> nodes{};
    /// Not 0 where its first edge lies on a resolved turn, whose seam is split: that pancake's winding sense.
    int split = 0;
  };

  std::vector<Node> nodes;
  std::vector<Quad> quads;
  std::vector<Triangle> triangles;

  /// A patch is a quadrilateral or, after those, a triangle.
  [[nodiscard]] int patches() const { return static_cast<int>(quads.size() + triangles.size()); }
  [[nodiscard]] const Quad* quad(std::size_t patch) const { return patch < quads.size() ? &quads[patch] : nullptr; }
  [[nodiscard]] const Triangle& triangle(std::size_t patch) const { return triangles[patch - quads.size()]; }
  [[nodiscard]] Groups<int>::Range nodes_of(int patch) const {
    const int* const first = quad(patch) != nullptr ? quad(patch)->nodes.data() : triangle(patch).nodes.data();
    return {first, first + (quad(patch) != nullptr ? 4 : 3)};
  }
};

CrossSection mesh_cross_section(const MagnetPlan& plan);

}  // namespace volute
