#include "physics/magnetic/inductance.hpp"

#include "physics/winding/magnet.hpp"

namespace volute {
namespace {

struct EdgeMatrix {
  double at[max_edges][max_edges]{};
};

KOKKOS_INLINE_FUNCTION EdgeMatrix edge_inductance(const ReferenceCell& reference, const Vec3* corners) {
  EdgeMatrix result;
  for (int q = 0; q < reference.points; ++q) {
    const Mat3 jacobian = reference.jacobian(q, corners), map = inverse_transpose(jacobian);
    const double weight = mu0 * reference.weight[q] * determinant(jacobian);
    double x[max_edges], y[max_edges], z[max_edges];
    for (int e = 0; e < max_edges; ++e) {
      const Vec3 function = map * reference.edge_function[q][e];
      x[e] = function.x;
      y[e] = function.y;
      z[e] = function.z;
    }
    for (int e = 0; e < reference.edges; ++e) {
      for (int f = 0; f < max_edges; ++f) result.at[e][f] += weight * (x[e] * x[f] + y[e] * y[f] + z[e] * z[f]);
    }
  }
  return result;
}

}  // namespace

// This runs once, so it scatters with atomics rather than keep what a gather would need for the air.
Inductance assemble_inductance(const Cells& cells, const Pattern& pattern, bool also_regular) {
  const Vector matrix("inductance::matrix", pattern.entries()), with_cut("inductance::with_cut", pattern.rows());
  const Vector regular_matrix("inductance::regular_matrix", also_regular ? pattern.entries() : 0);
  double of_cut = 0;
  Kokkos::parallel_reduce(
      "inductance::assemble", Range(0, cells.count),
      KOKKOS_LAMBDA(int c, double& cut_sum) {
        const EdgeMatrix edges = edge_inductance(cells.reference(c), cells.records(c).corners);
        for (int t = cells.term_start(c); t < cells.term_start(c + 1); ++t) {
          const EdgeTerm row = cells.terms(t);
          double flux[max_edges]{};
          for (int e = 0; e < max_edges; ++e) {
            const int sign = Cells::sign_on(row, e);
            for (int f = 0; sign != 0 && f < max_edges; ++f) flux[f] += sign * edges.at[e][f];
          }
          for (int s = cells.term_start(c); s < cells.term_start(c + 1); ++s) {
            const EdgeTerm column = cells.terms(s);
            double value = 0;
            for (int f = 0; f < max_edges; ++f) value += Cells::sign_on(column, f) * flux[f];
            value *= row.weight * column.weight;
            if (row.unknown == prescribed) {
              if (column.unknown == prescribed) cut_sum += value;
            } else if (column.unknown == prescribed) {
              Kokkos::atomic_add(&with_cut(row.unknown), cells.per_ampere * value);
            } else {
              const std::size_t entry = pattern.find(row.unknown, column.unknown);
              Kokkos::atomic_add(&matrix(entry), value);
              if (also_regular && cells.records(c).regular) Kokkos::atomic_add(&regular_matrix(entry), value);
            }
          }
        }
      },
      of_cut);
  return {matrix, regular_matrix, with_cut, cells.per_ampere * cells.per_ampere * of_cut};
}

}  // namespace volute
