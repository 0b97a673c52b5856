#include "physics/mechanics/ring_solver.hpp"

#include <algorithm>

namespace volute {
namespace {

using Arrays = RingSolver::Arrays;
using Block = RingSolver::Block;
using Chain = RingSolver::Chain;
using Row = RingSolver::Row;

constexpr int n = width_nodes;
constexpr double negligible_stress = 100;  ///< A link may be this far on the wrong side of closing [Pa]
constexpr int whole_steps = 40;            ///< They are quicker, but could go round in a circle

/// That a link would have if it could pull.
KOKKOS_INLINE_FUNCTION double link_force(const Arrays& a, const Array<Row>& u, int i, int j) {
  const Ring& ring = a.rings(i);
  return a.forces(i * n + j).link + ring.link_stiffness * (ring.own * u(i).at[j] - ring.other * u(i - 1).at[j]);
}

KOKKOS_INLINE_FUNCTION bool is_closed(const Arrays& a, int i, int j) {
  return a.rings(i).is_bonded || link_force(a, a.displacements, i, j) <= 0;
}

/// In place, of a positive definite matrix.
KOKKOS_INLINE_FUNCTION void invert(Block& m) {
  for (int p = 0; p < n; ++p) {
    const double inverse = 1 / m.at[p][p];
    m.at[p][p] = 1;
    double row[n];
    for (int k = 0; k < n; ++k) row[k] = m.at[p][k] *= inverse;
    for (int j = 0; j < n; ++j) {
      if (j == p) continue;
      const double factor = m.at[j][p];
      m.at[j][p] = 0;
      for (int k = 0; k < n; ++k) m.at[j][k] -= factor * row[k];
    }
  }
}

KOKKOS_INLINE_FUNCTION Row times(const Block& m, const Row& x) {
  Row y{};
  for (int k = 0; k < n; ++k) {
    for (int j = 0; j < n; ++j) y.at[j] += m.at[k][j] * x.at[k];  // It is symmetric
  }
  return y;
}

/// Of a ring's link at each node, times the node's weight; 0 where it is open, or there is none.
KOKKOS_INLINE_FUNCTION Row closed_weights(const Arrays& a, const Chain& chain, int i) {
  Row closed{};
  for (int j = 0; i > chain.first && i < chain.first + chain.count && j < n; ++j)
    closed.at[j] = is_closed(a, i, j) ? a.weights.at[j] : 0;
  return closed;
}

/// The equilibrium if the links that are closed now stayed so, and the others open.
KOKKOS_INLINE_FUNCTION void find_trial(const Arrays& a, const Chain& chain) {
  const int last = chain.first + chain.count - 1;
  Row inner{};
  for (int i = chain.first; i <= last; ++i) {
    const int next = i < last ? i + 1 : i;
    const Ring &ring = a.rings(i), &outside = a.rings(next);
    const Row outer = closed_weights(a, chain, i + 1);
    const Block& shell = chain.shells[static_cast<int>(ring.body)];
    const double pull = ring.link_stiffness * ring.own * ring.other;
    Block m;
    Row right;
    for (int j = 0; j < n; ++j) {
      for (int k = 0; k < n; ++k) m.at[j][k] = ring.radius * ring.thickness * shell.at[j][k];
      m.at[j][j] += a.weights.at[j] * ring.hoop_stiffness + inner.at[j] * ring.link_stiffness * ring.own * ring.own +
                    outer.at[j] * outside.link_stiffness * outside.other * outside.other;
      right.at[j] = a.weights.at[j] * a.forces(i * n + j).load - inner.at[j] * ring.own * a.forces(i * n + j).link +
                    outer.at[j] * outside.other * a.forces(next * n + j).link;
      if (inner.at[j] == 0) continue;
      right.at[j] += pull * inner.at[j] * a.trials(i - 1).at[j];
      for (int k = 0; k < n; ++k) m.at[j][k] -= pull * pull * inner.at[j] * inner.at[k] * a.inverses(i - 1).at[j][k];
    }
    invert(m);
    a.inverses(i) = m;
    a.trials(i) = times(m, right);
    inner = outer;
  }
  for (int i = last; i > chain.first; --i) {
    const Ring& ring = a.rings(i);
    Row force = closed_weights(a, chain, i);
    for (int j = 0; j < n; ++j) force.at[j] *= ring.link_stiffness * ring.own * ring.other * a.trials(i).at[j];
    const Row shift = times(a.inverses(i - 1), force);
    for (int j = 0; j < n; ++j) a.trials(i - 1).at[j] += shift.at[j];
  }
}

KOKKOS_INLINE_FUNCTION bool trial_holds(const Arrays& a, const Chain& chain) {
  for (int i = chain.first; i < chain.first + chain.count; ++i) {
    for (int j = 0; j < n; ++j) {
      if (!(::fabs(a.trials(i).at[j]) < HUGE_VAL)) return false;
      if (i == chain.first || a.rings(i).is_bonded) continue;
      const double stress = link_force(a, a.trials, i, j) / a.rings(i).radius;
      if ((is_closed(a, i, j) ? stress : -stress) > negligible_stress) return false;
    }
  }
  return true;
}

/// Of the energy, at a part of the way to the trial.
KOKKOS_INLINE_FUNCTION double slope_at(const Arrays& a, const Chain& chain, double part) {
  double slope = 0;
  for (int i = chain.first; i < chain.first + chain.count; ++i) {
    const Ring& ring = a.rings(i);
    Row u, way;
    for (int j = 0; j < n; ++j) {
      way.at[j] = a.trials(i).at[j] - a.displacements(i).at[j];
      u.at[j] = a.displacements(i).at[j] + part * way.at[j];
    }
    const Row bent = times(chain.shells[static_cast<int>(ring.body)], u);
    for (int j = 0; j < n; ++j) {
      slope += way.at[j] * (ring.radius * ring.thickness * bent.at[j] +
                            a.weights.at[j] * (ring.hoop_stiffness * u.at[j] - a.forces(i * n + j).load));
      if (i == chain.first) continue;
      const double start = link_force(a, a.displacements, i, j), change = link_force(a, a.trials, i, j) - start;
      if (const double force = start + part * change; ring.is_bonded || force < 0)
        slope += a.weights.at[j] * force * change / ring.link_stiffness;
    }
  }
  return slope;
}

/// Just past the least energy, so that a link which closes there counts as closed.
KOKKOS_INLINE_FUNCTION double best_part(const Arrays& a, const Chain& chain) {
  double low = 0, high = 1;
  for (int k = 0; k < 40; ++k) (slope_at(a, chain, (low + high) / 2) < 0 ? low : high) = (low + high) / 2;
  return high;
}

KOKKOS_INLINE_FUNCTION bool settle(const Arrays& a, const Chain& chain, int most_steps) {
  for (int step = 0; step < most_steps; ++step) {
    find_trial(a, chain);
    const bool holds = trial_holds(a, chain);
    const double part = holds || step < whole_steps ? 1 : best_part(a, chain);
    for (int i = chain.first; i < chain.first + chain.count; ++i) {
      for (int j = 0; j < n; ++j) a.displacements(i).at[j] += part * (a.trials(i).at[j] - a.displacements(i).at[j]);
    }
    if (holds) return true;
  }
  return false;
}

void settle_all(const Arrays& a, int most_steps, const Array<int>& settled) {
  Kokkos::parallel_for(
      "mechanics::settle", UnevenRange(0, a.chains.extent_int(0)),
      KOKKOS_LAMBDA(int c) { settled(c) = settle(a, a.chains(c), most_steps) ? 1 : 0; });
}

}  // namespace

RingSolver::RingSolver(const std::vector<Chain>& chains, const std::vector<Ring>& rings)
    : arrays_{to_device("mechanics::chains", chains),
              to_device("mechanics::rings", rings),
              Array<RingForces>("mechanics::forces", n * rings.size()),
              Array<Row>("mechanics::displacements", rings.size()),
              Array<Row>("mechanics::trials", rings.size()),
              Array<Block>("mechanics::inverses", rings.size()),
              {}} {
  std::copy_n(width_grid().weights.begin(), n, arrays_.weights.at);
}

int RingSolver::solve(const std::vector<RingForces>& forces, int most_steps) const {
  assign(arrays_.forces, forces);
  const Array<int> settled("mechanics::settled", arrays_.chains.extent(0));
  settle_all(arrays_, most_steps, settled);
  const std::vector<int> flags = to_host(settled);
  const auto failed = std::find(flags.begin(), flags.end(), 0);
  return failed == flags.end() ? -1 : static_cast<int>(failed - flags.begin());
}

}  // namespace volute
