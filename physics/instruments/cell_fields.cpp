#include "physics/instruments/cell_fields.hpp"

namespace volute {
namespace {

KOKKOS_INLINE_FUNCTION double current_ratio(const Conductors& conductors, int cell, int point, const Modes& modes) {
  const Vec3 j = current_density(conductors.cells.reference(cell), point,
                                 at<double>(conductors.cells.jacobians(cell), point), modes);
  const double size = norm(conductors.in_superconductor(cell, j));
  double sum = 0, length = 0;
  for (int s = conductors.segment_start(cell); s < conductors.segment_start(cell + 1) && size > 0; ++s) {
    const double jc = conductors.tape_law<double>(cell, point, s).jc;
    sum += conductors.segments(s).fraction * (size < largest_j_over_jc * jc ? size / jc : largest_j_over_jc);
    length += conductors.segments(s).fraction;
  }
  return length > 0 ? sum / length : 0;
}

}  // namespace

double central_field(const Conductors& conductors, const Vector& x, double source) {
  double total = 0;
  Kokkos::parallel_reduce(
      "observables::central_field", Range(0, conductors.cells.conductor_count),
      KOKKOS_LAMBDA(int c, double& sum) {
        const ReferenceCell& reference = conductors.cells.reference(c);
        const Vec3* corners = conductors.cells.records(c).corners;
        const Modes modes = conductors.currents.of_cell(c, x, source);
        for (int q = 0; q < reference.points; ++q) {
          const Mat3 jacobian = reference.jacobian(q, corners);
          const Vec3 at = reference.position(q, corners);
          const double distance = norm(at), volume = reference.weight[q] * determinant(jacobian);
          if (distance == 0) continue;
          sum +=
              volume * cross(at, current_density(reference, q, jacobian, modes)).z / (distance * distance * distance);
        }
      },
      total);
  return mu0 / (4 * pi) * total;
}

Array<CellFields> cell_fields(const Conductors& conductors, const Vector& x, double source, const Vector& rise,
                              double background) {
  Array<CellFields> result("observables::cell_fields", conductors.cells.count);
  Kokkos::parallel_for(
      "observables::cell_fields", Range(0, conductors.cells.count), KOKKOS_LAMBDA(int c) {
        const Cells& cells = conductors.cells;
        const ReferenceCell& reference = cells.reference(c);
        const bool conductor = c < cells.conductor_count;
        double circulations[max_edges];
        cells.circulations(c, x, source, circulations);
        const Modes modes = conductor ? conductors.currents.of_cell(c, x, source) : Modes{};
        const AtNodes nodal = conductor ? cells.nodal_rise(c, rise) : AtNodes{};
        double total = 0;
        for (int q = 0; q < reference.points; ++q) {
          total += reference.weight[q] * determinant(reference.jacobian(q, cells.records(c).corners));
        }
        CellFields mean;
        mean.temperature = conductors.laws.initial_temperature;
        for (int q = 0; q < reference.points; ++q) {
          const Mat3 jacobian = reference.jacobian(q, cells.records(c).corners);
          const double share = reference.weight[q] * determinant(jacobian) / total;
          const Vec3 b = mu0 * edge_field(reference, q, jacobian, circulations) + Vec3{0, 0, background};
          const Vec3 j = current_density(reference, q, jacobian, modes);
          mean.b += share * b;
          mean.j += share * j;
          mean.force_density += share * cross(j, b);
          mean.temperature += share * reference.value_of(q, nodal.at);
          if (conductor) mean.j_over_jc += share * current_ratio(conductors, c, q, modes);
        }
        for (int a = 0; conductor && a < max_nodes; ++a) mean.loss_density += conductors.heat(c).at[a] / total;
        result(c) = mean;
      });
  return result;
}

}  // namespace volute
