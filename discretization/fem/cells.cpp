#include "discretization/fem/cells.hpp"

namespace volute {
namespace {

void map_to_tape_frames(const Cells& cells) {
  Kokkos::parallel_for(
      "cells::tape_frames", Range(0, cells.conductor_count), KOKKOS_LAMBDA(int c) {
        const ReferenceCell& reference = cells.reference(c);
        double volume = 0, turns = 0;
        for (int q = 0; q < reference.points; ++q) {
          const Mat3 m = reference.jacobian(q, cells.records(c).corners);
          const Vec3 gradient = inverse_transpose(m) * reference.gradient_of(q, cells.conductors(c).layer);
          const Mat3 frame = tape_frame(gradient);
          cells.jacobians(c)[q] = {transposed_times(frame, m.a), transposed_times(frame, m.b),
                                   transposed_times(frame, m.c)};
          volume += reference.weight[q] * determinant(m);
          turns += reference.weight[q] * determinant(m) * norm(gradient);
        }
        cells.turn_density(c) = turns / volume;
      });
}

}  // namespace

Cells::Cells(const Subdomain& subdomain)
    : count(static_cast<int>(subdomain.cells.size())),
      conductor_count(static_cast<int>(subdomain.conductors.size())),
      references(to_device<ReferenceCell>("cells::references",
                                          {reference_cell(CellType::hexahedron), reference_cell(CellType::wedge),
                                           reference_cell(CellType::pyramid), reference_cell(CellType::tetrahedron)})),
      records(to_device("cells::records", subdomain.cells)),
      conductors(to_device("cells::conductors", subdomain.conductors)),
      term_start(to_device("cells::term_start", subdomain.terms.start)),
      terms(to_device("cells::terms", subdomain.terms.items)),
      jacobians("cells::jacobians", conductor_count),
      turn_density("cells::turn_density", conductor_count) {
  map_to_tape_frames(*this);
}

}  // namespace volute
