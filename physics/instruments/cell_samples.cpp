#include "physics/instruments/cell_samples.hpp"

namespace volute {

Array<CellSample> sample_cells(const Conductors& conductors, const Solution& solution) {
  Array<CellSample> samples("instruments::samples", conductors.cells.conductor_count);
  Kokkos::parallel_for(
      "instruments::samples", UnevenRange(0, conductors.cells.conductor_count), KOKKOS_LAMBDA(int c) {
        constexpr double usual_field = 1e-2;  // Of a ramp, over the criterion of Jc
        const Cells& cells = conductors.cells;
        CellSample& sample = samples(c);
        sample.cell = cells.records(c).id;
        sample.loss = conductors.losses(c).winding + conductors.losses(c).contact;
        const AtNodes rise = cells.nodal_rise(c, solution.rise);
        for (int a = 0; a < max_nodes; ++a) sample.rise[a] = rise.at[a];
        if (!is_winding(cells.records(c).region)) return;

        const PackedBases& bases = cells.bases(c);
        const Modes modes = conductors.currents.of_cell(c, solution.h);
        double circulations[max_edges];
        cells.circulations(c, solution.h, circulations);
        double volume = 0, along = 0, critical = 0, across = 0, width = 0, factor = 1;
        for (int q = 0; q < bases.points; q += pack_width) {
          const Mat3Of<Pack> jacobian = at(cells.jacobians(c), q);
          const Pack weight = at(bases.weight, q) * determinant(jacobian);
          Vec3Of<Pack> h = conductors.coils.at_point(c, q, solution.h);
          for (int e = 0; e < max_edges; ++e) h += circulations[e] * at(bases.edge_function[e], q);
          h = inverse_transpose(jacobian) * h;
          volume += sum_of_lanes(weight);
          along += sum_of_lanes(weight * current_density(bases, q, jacobian, modes).y);
          critical += sum_of_lanes(weight * at(conductors.material(c).jc, q));
          across += sum_of_lanes(weight * h.x);
          width += sum_of_lanes(weight * h.z);
        }
        for (int s = conductors.segment_start(c); s < conductors.segment_start(c + 1); ++s)
          factor = ::fmin(factor, conductors.segments(s).jc_factor * conductors.segments(s).tape_factor);
        sample.j_along = along / volume;
        sample.j_saturated = factor * critical / volume * ::pow(usual_field, 1 / conductors.material(c).exponent);
        sample.b_across = mu0 * across / volume;
        sample.b_width = mu0 * width / volume + solution.background;
      });
  return samples;
}

}  // namespace volute
