#include "physics/magnetic/background.hpp"

namespace volute {
namespace {

/// The vector potential of a unit field along z.
KOKKOS_INLINE_FUNCTION Vec3 potential(const Vec3& at) { return {-at.y / 2, at.x / 2, 0}; }

/// Its integral along a straight line.
KOKKOS_INLINE_FUNCTION double along_line(const Vec3& from, const Vec3& to) { return dot(potential(from), to); }

}  // namespace

BackgroundLinkage link_background(const Subdomain& subdomain, const Conductors& conductors) {
  const Vector of_unknowns("background::of_unknowns", subdomain.magnetic.indices.size());
  const Vec3 inlet = subdomain.port_centres[0], outlet = subdomain.port_centres[1];
  double of_cut = 0;
  Kokkos::parallel_reduce(
      "background::link", Range(0, conductors.cells.conductor_count),
      KOKKOS_LAMBDA(int c, double& cut_sum) {
        const CellRecord& cell = conductors.cells.records(c);
        const ReferenceCell& reference = conductors.cells.reference(c);
        Modes flux;
        for (int q = 0; q < reference.points; ++q) {
          const Vec3 weighted = reference.weight[q] * transposed_times(reference.jacobian(q, cell.corners),
                                                                       potential(reference.position(q, cell.corners)));
          for (int m = 0; m < max_modes; ++m) flux[m] += dot(weighted, reference.current_mode[q][m]);
        }
        for (int side = 0; side < reference.sides; ++side) {
          if ((cell.tags[side] & side_tag::any_port) == 0) continue;
          Vec3 centre;
          for (int k = 0; k < reference.side_size[side]; ++k)
            centre += (1.0 / reference.side_size[side]) * cell.corners[reference.side_nodes[side][k]];
          const double closing = (cell.tags[side] & side_tag::inlet) != 0
                                     ? along_line(centre, inlet)
                                     : along_line(centre, outlet) + along_line(outlet, inlet);
          for (int m = 0; m < max_modes; ++m) flux[m] += mode_on_side(reference, m, side) * closing;
        }
        for (int k = conductors.currents.path_start(c); k < conductors.currents.path_start(c + 1); ++k) {
          const CurrentPath path = conductors.currents.paths(k);
          if (path.unknown == prescribed) {
            cut_sum += path.drop(flux);
          } else {
            Kokkos::atomic_add(&of_unknowns(path.unknown), path.drop(flux));
          }
        }
      },
      of_cut);
  return {of_unknowns, conductors.cells.per_ampere * of_cut};
}

}  // namespace volute
