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

Array<CellFields> cell_fields(const Conductors& conductors, const Solution& solution) {
  Array<CellFields> result("instruments::cell_fields", conductors.cells.count);
  Kokkos::parallel_for(
      "instruments::cell_fields", UnevenRange(0, conductors.cells.count), KOKKOS_LAMBDA(int c) {
        const Cells& cells = conductors.cells;
        const ReferenceCell& reference = cells.reference(c);
        const bool conductor = c < cells.conductor_count;
        double circulations[max_edges];
        cells.circulations(c, solution.h, circulations);
        const Modes modes = conductor ? conductors.currents.of_cell(c, solution.h) : Modes{};
        const AtNodes nodal = conductor ? cells.nodal_rise(c, solution.rise) : AtNodes{};
        double total = 0;
        for (int q = 0; q < reference.points; ++q) {
          total += reference.weight[q] * determinant(reference.jacobian(q, cells.records(c)));
        }
        const double middle = cells.records(c).arc().middle;
        CellFields mean;
        mean.temperature = conductors.laws.initial_temperature;
        for (int q = 0; q < reference.points; ++q) {
          const MappedPoint point = reference.map(q, cells.records(c));
          const double back = middle - point.theta;
          const Mat3 jacobian{turned_about_z(point.jacobian.a, back), turned_about_z(point.jacobian.b, back),
                              turned_about_z(point.jacobian.c, back)};
          const double share = reference.weight[q] * determinant(jacobian) / total;
          const Vec3 of_coils = inverse_transpose(jacobian) * conductors.coils.at_point<double>(c, q, solution.h);
          const Vec3 b =
              mu0 * (edge_field(reference, q, jacobian, circulations) + of_coils) + Vec3{0, 0, solution.background};
          const Vec3 j = current_density(reference, q, jacobian, modes);
          mean.b += share * b;
          mean.j += share * j;
          mean.force_density += share * cross(j, b);
          mean.temperature += share * reference.value_of(q, nodal.at);
          if (conductor) mean.j_over_jc += share * current_ratio(conductors, c, q, modes);
        }
        for (int a = 0; conductor && a < max_nodes; ++a) mean.loss_density += conductors.joule_heat(c).at[a] / total;
        result(c) = mean;
      });
  return result;
}

std::vector<CellVariable> cell_variables(bool with_mechanics) {
  using F = const CellFields&;
  std::vector<CellVariable> variables{{"B_x", [](F f) { return f.b.x; }},
                                      {"B_y", [](F f) { return f.b.y; }},
                                      {"B_z", [](F f) { return f.b.z; }},
                                      {"J_x", [](F f) { return f.j.x; }},
                                      {"J_y", [](F f) { return f.j.y; }},
                                      {"J_z", [](F f) { return f.j.z; }},
                                      {"T", [](F f) { return f.temperature; }},
                                      {"loss_density", [](F f) { return f.loss_density; }},
                                      {"J_over_Jc", [](F f) { return f.j_over_jc; }},
                                      {"force_density_x", [](F f) { return f.force_density.x; }},
                                      {"force_density_y", [](F f) { return f.force_density.y; }},
                                      {"force_density_z", [](F f) { return f.force_density.z; }}};
  if (!with_mechanics) return variables;
  variables.insert(variables.end(), {{"hoop_stress", [](F f) { return f.mechanics[0]; }},
                                     {"radial_stress", [](F f) { return f.mechanics[1]; }},
                                     {"axial_stress", [](F f) { return f.mechanics[2]; }},
                                     {"hoop_strain", [](F f) { return f.mechanics[3]; }},
                                     {"displacement", [](F f) { return f.mechanics[4]; }},
                                     {"parted", [](F f) { return f.mechanics[5]; }}});
  return variables;
}

}  // namespace volute
