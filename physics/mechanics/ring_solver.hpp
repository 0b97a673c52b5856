#pragma once

#include "discretization/core/views.hpp"
#include "physics/mechanics/rings.hpp"
#include "physics/mechanics/width_grid.hpp"

namespace volute {

/// At one node of a ring: the outward force on it, and the force in its link, while nothing has moved [N/m].
struct RingForces {
  double load{}, link{};
};

/// The equilibrium of chains of rings that press on each other, one chain to a thread. It is the least of a convex
/// energy, found by Newton's method on the set of closed links. Each step solves a block tridiagonal system.
class RingSolver {
 public:
  struct Block {
    double at[width_nodes][width_nodes];
  };
  struct Row {
    double at[width_nodes];
  };
  struct Chain {
    int first, count;
    Block shells[body_count];  ///< See shell_stiffness
  };

  struct Arrays {
    Array<Chain> chains;
    Array<Ring> rings;
    Array<RingForces> forces;  ///< By ring, and then by node
    Array<Row> displacements, trials;
    Array<Block> inverses;
    Row weights;
  };

  RingSolver(const std::vector<Chain>& chains, const std::vector<Ring>& rings);

  /// Starts from its last solution, and allows each chain so many steps. Returns the first that did not settle, or -1.
  [[nodiscard]] int solve(const std::vector<RingForces>& forces, int most_steps = 500) const;

  /// By ring [m].
  [[nodiscard]] std::vector<Row> displacements() const { return to_host(arrays_.displacements); }

 private:
  Arrays arrays_;
};

}  // namespace volute
