#include "discretization/fem/cells.hpp"

namespace volute {
namespace {

void map_to_tape_frames(const Cells& cells) {
  Kokkos::parallel_for(
      "cells::tape_frames", Range(0, cells.conductor_count), KOKKOS_LAMBDA(int c) {
        const ReferenceCell& reference = cells.reference(c);
        double volume = 0, turns = 0;
        for (int point = 0; point < max_points; ++point) {
          const int q = point < reference.points ? point : 0;
          const Mat3 m = reference.jacobian(q, cells.records(c));
          const Vec3 gradient = inverse_transpose(m) * reference.gradient_of(q, cells.conductors(c).layer);
          const Mat3 frame = tape_frame(gradient);
          store(cells.jacobians(c).a, point, transposed_times(frame, m.a));
          store(cells.jacobians(c).b, point, transposed_times(frame, m.b));
          store(cells.jacobians(c).c, point, transposed_times(frame, m.c));
          volume += reference.weight[point] * determinant(m);
          turns += reference.weight[point] * determinant(m) * norm(gradient);
        }
        cells.turn_density(c) = turns / volume;
      });
}

template <class Table>
Array<Table> by_type(const std::string& label) {
  std::vector<Table> tables;
  for (const CellType type : {CellType::hexahedron, CellType::wedge, CellType::pyramid, CellType::tetrahedron})
    tables.emplace_back(reference_cell(type));
  return to_device(label, tables);
}

}  // namespace

Cells::Cells(const Subdomain& subdomain)
    : count(static_cast<int>(subdomain.cells.size())),
      conductor_count(static_cast<int>(subdomain.conductors.size())),
      per_ampere(1.0 / subdomain.port_amperes),
      references(by_type<ReferenceCell>("cells::references")),
      packed_bases(by_type<PackedBases>("cells::packed_bases")),
      records(to_device("cells::records", subdomain.cells)),
      conductors(to_device("cells::conductors", subdomain.conductors)),
      term_start(to_device("cells::term_start", subdomain.terms.start)),
      terms(to_device("cells::terms", subdomain.terms.items)),
      jacobians("cells::jacobians", conductor_count),
      turn_density("cells::turn_density", conductor_count) {
  map_to_tape_frames(*this);
}

std::vector<double> sample(const Cells& cells, const Array<EdgeSite>& sites, const MagneticField& h) {
  const Vector values("cells::edge_values", sites.extent(0));
  Kokkos::parallel_for(
      "cells::sample_edges", Range(0, sites.extent_int(0)), KOKKOS_LAMBDA(int s) {
        double circulations[max_edges];
        cells.circulations(sites(s).cell, h, circulations);
        values(s) = circulations[sites(s).edge];
      });
  return to_host(values);
}

std::vector<double> sample(const Cells& cells, const Array<CornerSite>& sites, const Vector& rise) {
  const Vector values("cells::corner_values", sites.extent(0));
  Kokkos::parallel_for(
      "cells::sample_corners", Range(0, sites.extent_int(0)),
      KOKKOS_LAMBDA(int s) { values(s) = cells.nodal_rise(sites(s).cell, rise).at[sites(s).corner]; });
  return to_host(values);
}

}  // namespace volute
