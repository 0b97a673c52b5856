#include "physics/magnetic/conductors.hpp"

namespace volute {
namespace {

/// The far part of a lead is ideal along z. Across, it is poor enough to screen no flux and add no loss [Ohm m].
constexpr double lead_resistivity = 1e-4;

/// Of a loop of current the size of the cell's section across the tape, per unit length and section [H m].
KOKKOS_INLINE_FUNCTION double loop_inductance(const Mat3& jacobian) {
  const double thickness = norm(transposed_times(jacobian, {1, 0, 0}));
  const double height = norm(transposed_times(jacobian, {0, 0, 1}));
  return mu0 * thickness * height;
}

}  // namespace

Conductors::Conductors(const Subdomain& subdomain, const Cells& mesh_cells, const MagnetLaws& magnet_laws,
                       const std::vector<Defect>& defects)
    : cells(mesh_cells),
      laws(magnet_laws),
      currents(subdomain, cells, laws),
      material("conductors::material", cells.conductor_count),
      field("conductors::field", cells.conductor_count),
      resistances("conductors::resistances", cells.conductor_count),
      voltages("conductors::voltages", cells.conductor_count),
      heat("conductors::heat", cells.conductor_count) {
  const Groups<Segment> cut = cut_into_segments(subdomain.cells, subdomain.conductors, defects, 0);
  segment_start = to_device("conductors::segment_start", cut.start);
  segments = to_device("conductors::segments", cut.items);
  loads = Array<AtPoints<InPlane>>("conductors::loads", cut.items.size());
}

void Conductors::start_defects(const std::vector<Defect>& defects, double time) const {
  const Groups<Segment> cut = cut_into_segments(to_host(cells.records), to_host(cells.conductors), defects, time);
  Kokkos::deep_copy(segments, HostSpan<const Segment>(cut.items.data(), cut.items.size()));
}

void Conductors::update_material(const Vector& x, double source, const Vector& rise) const {
  const Conductors self = *this;
  Kokkos::parallel_for(
      "conductors::update_material", Range(0, cells.conductor_count), KOKKOS_LAMBDA(int c) {
        const CellRecord& cell = self.cells.records(c);
        const ReferenceCell& reference = self.cells.reference(c);
        const MagnetLaws& law = self.laws;
        if (cell.region == Region::lead) {
          for (PointMaterial& point : self.material(c).at) point = {0, lead_resistivity, 0};
          return;
        }
        double circulations[max_edges];
        self.cells.circulations(c, x, source, circulations);
        // The background is the gradient of B z.
        double potential[max_nodes]{};
        for (int a = 0; a < reference.nodes; ++a)
          potential[a] = law.background_field / mu0 * (cell.corners[a].z - cell.corners[0].z);
        const AtNodes nodal = self.cells.nodal_rise(c, rise);
        for (int q = 0; q < reference.points; ++q) {
          Vec3 h = reference.gradient_of(q, potential);
          for (int e = 0; e < max_edges; ++e) h += circulations[e] * reference.edge_function[q][e];
          const double b = mu0 * norm(inverse_transpose(self.cells.jacobians(c)[q]) * h);
          const double temperature = law.initial_temperature + reference.value_of(q, nodal.at);
          const SolidProperties solid = law.solids.properties(MagnetLaws::solid_of(cell.region), temperature, b);
          const double ic = is_winding(cell.region) ? law.critical_current(temperature, b) : 0;
          self.material(c)[q] = {ic * self.cells.turn_density(c) / law.tape_width, solid.rho_along, solid.rho_across};
          self.field(c)[q] = b;
        }
      });
}

// Losses are sums of squares, so they cannot cancel to below zero.
Conductors::Settled Conductors::settle(const Vector& x, double source, double rate) const {
  enum { winding, contact, terminal, mismatch, count };
  const Conductors self = *this;
  Sums<count> total;
  Kokkos::parallel_reduce(
      "conductors::settle", Range(0, cells.conductor_count),
      KOKKOS_LAMBDA(int c, Sums<count>& sum) {
        const CellRecord& cell = self.cells.records(c);
        const ReferenceCell& reference = self.cells.reference(c);
        const Modes modes = self.currents.of_cell(c, x, source);
        const bool wound = is_winding(cell.region);
        const double admittance = rate > 0 && wound ? 1 / (rate * loop_inductance(self.cells.jacobians(c)[0])) : 0;
        AtNodes nodal;
        for (int q = 0; q < reference.points; ++q) {
          const Mat3& jacobian = self.cells.jacobians(c)[q];
          const PointMaterial& point = self.material(c)[q];
          const Vec3 density = tape_current_density(reference, q, jacobian, self.currents.seam_means(c), modes);
          const InPlane j{density.y, density.z};
          const double volume = reference.weight[q] * determinant(jacobian);
          double own = point.rho_across * density.x * density.x + (wound ? 0 : point.rho_along * dot(j, j));
          for (int s = self.segment_start(c); s < self.segment_start(c + 1); ++s) {
            const TapeLaw law = self.tape_law(point, s);
            InPlane& load = self.loads(s)[q];
            const InPlane expected = law.tangent(load).field(j);
            load = law.load_on_line(j, expected, admittance);
            const Tangent settled = law.tangent(load);
            const double fraction = self.segments(s).fraction;
            own += fraction * settled.secant * settled.current * settled.current;
            const InPlane off = settled.field_at_touch() + -1 * expected;
            sum[mismatch] += volume * fraction * ::sqrt(dot(off, off) * dot(j, j));
          }
          const double in_contacts = self.bundled_contacts(c) * density.x * density.x;
          sum[wound ? winding : terminal] += volume * own;
          sum[contact] += volume * in_contacts;
          for (int a = 0; a < max_nodes; ++a) nodal.at[a] += volume * (own + in_contacts) * reference.shape[q][a];
        }
        for (int side = 0; side < reference.sides; ++side) {
          const double resistance = self.currents.contacts(c).at[side];
          if (resistance == 0) continue;
          const double current = side_current(reference, modes, side), loss = resistance * current * current;
          sum[(cell.tags[side] & side_tag::terminal_contact) != 0 ? terminal : contact] += loss;
          const int nodes = reference.side_size[side];
          for (int k = 0; k < nodes; ++k) nodal.at[reference.side_nodes[side][k]] += loss / nodes;
        }
        self.heat(c) = nodal;
      },
      total);
  return {{total[winding], total[contact], total[terminal]}, total[mismatch]};
}

double Conductors::bend(const Vector& x, double source, const Vector& direction, double length) const {
  const Conductors self = *this;
  double total = 0;
  Kokkos::parallel_reduce(
      "conductors::bend", Range(0, cells.conductor_count),
      KOKKOS_LAMBDA(int c, double& sum) {
        if (!is_winding(self.cells.records(c).region)) return;
        const ReferenceCell& reference = self.cells.reference(c);
        const Modes start = self.currents.of_cell(c, x, source), step = self.currents.of_cell(c, direction, 0);
        for (int q = 0; q < reference.points; ++q) {
          const Mat3& jacobian = self.cells.jacobians(c)[q];
          const Vec3 along = current_density(reference, q, jacobian, step);
          const Vec3 density = current_density(reference, q, jacobian, start) + length * along;
          const InPlane j{density.y, density.z};
          for (int s = self.segment_start(c); s < self.segment_start(c + 1); ++s) {
            const TapeLaw law = self.tape_law(self.material(c)[q], s);
            const InPlane off = law.tangent(law.load(j)).field_at_touch() + -1 * law.tangent(self.loads(s)[q]).field(j);
            sum +=
                reference.weight[q] * determinant(jacobian) * self.segments(s).fraction * dot(off, {along.y, along.z});
          }
        }
      },
      total);
  return total;
}

double Conductors::linearise(const Vector& x, double source) const {
  const Conductors self = *this;
  double port_voltage = 0;
  Kokkos::parallel_reduce(
      "conductors::linearise", Range(0, cells.conductor_count),
      KOKKOS_LAMBDA(int c, double& port) {
        const ReferenceCell& reference = self.cells.reference(c);
        const Modes modes = self.currents.of_cell(c, x, source);
        const bool wound = is_winding(self.cells.records(c).region);
        const SeamMean& seam = self.currents.seam_means(c);
        Resistances matrix;
        Modes voltage;
        for (int q = 0; q < reference.points; ++q) {
          const Mat3& jacobian = self.cells.jacobians(c)[q];
          const PointMaterial& point = self.material(c)[q];
          const double det = determinant(jacobian), volume = reference.weight[q] * det;
          const Mat3 piola = (1 / det) * jacobian;
          Vec3 basis[max_modes], density;
          for (int m = 0; m < max_modes; ++m) {
            basis[m] = piola * reference.current_mode[q][m];
            if (seam.used) basis[m].x = seam.across[m];
            density += modes[m] * basis[m];
          }
          // E, and dE/dJ by its entries across, along, over the width, and between the last two.
          const InPlane j{density.y, density.z};
          const double across = point.rho_across + self.bundled_contacts(c);
          double along = wound ? 0 : point.rho_along, axial = along, mixed = 0;
          InPlane e = along * j;
          for (int s = self.segment_start(c); s < self.segment_start(c + 1); ++s) {
            const Tangent tangent = self.tape_law(point, s).tangent(self.loads(s)[q]);
            const double fraction = self.segments(s).fraction;
            const InPlane& d = tangent.direction;
            e = e + fraction * tangent.field(j);
            along += fraction * (tangent.secant + tangent.excess * d.along * d.along);
            axial += fraction * (tangent.secant + tangent.excess * d.axial * d.axial);
            mixed += fraction * tangent.excess * d.along * d.axial;
          }
          for (int m = 0; m < max_modes; ++m) {
            const Vec3 b = volume * basis[m];
            const Vec3 response{across * b.x, along * b.y + mixed * b.z, mixed * b.y + axial * b.z};
            voltage[m] += dot(b, {across * density.x, e.along, e.axial});
            for (int k = 0; k <= m; ++k) matrix.row[m][k] += dot(response, basis[k]);
          }
        }
        for (int side = 0; side < reference.sides; ++side) {
          const double resistance = self.currents.contacts(c).at[side];
          if (resistance == 0) continue;
          const double current = side_current(reference, modes, side);
          for (int m = 0; m < max_modes; ++m) {
            const double share = resistance * mode_on_side(reference, m, side);
            voltage[m] += share * current;
            for (int k = 0; k <= m; ++k) matrix.row[m][k] += share * mode_on_side(reference, k, side);
          }
        }
        for (int m = 0; m < max_modes; ++m) {
          for (int k = 0; k < m; ++k) matrix.row[k][m] = matrix.row[m][k];
        }
        self.resistances(c) = matrix;
        self.voltages(c) = voltage;
        for (int t = self.cells.term_start(c); t < self.cells.term_start(c + 1); ++t) {
          if (self.cells.terms(t).unknown == prescribed) port += self.currents.of_term(t).dot(voltage);
        }
      },
      port_voltage);
  return port_voltage;
}

void Conductors::add_residual(const ElementGraph& graph, const Vector& residual) const {
  const Currents by = currents;
  const Array<Modes> voltage = voltages;
  Kokkos::parallel_for(
      "conductors::residual", Range(0, graph.pattern.rows()), KOKKOS_LAMBDA(int row) {
        double sum = 0;
        for (int u = graph.use_start(row); u < graph.use_start(row + 1); ++u) {
          const ElementGraph::Use& use = graph.uses(u);
          sum += by.of_term(by.term_start(use.element) + use.index).dot(voltage(use.element));
        }
        residual(row) += sum;
      });
}

void Conductors::assemble(const ElementGraph& graph, double rate, const Vector& inductance, bool regular_only,
                          const Vector& values) const {
  const Currents by = currents;
  const Array<Resistances> resistance = resistances;
  const Array<CellRecord> records = cells.records;
  Kokkos::parallel_for(
      "conductors::assemble", Range(0, graph.pattern.rows()), KOKKOS_LAMBDA(int row) {
        const std::size_t first = graph.pattern.row_start(row), last = graph.pattern.row_start(row + 1);
        for (std::size_t entry = first; entry < last; ++entry) values(entry) = rate * inductance(entry);
        for (int u = graph.use_start(row); u < graph.use_start(row + 1); ++u) {
          const ElementGraph::Use& use = graph.uses(u);
          if (regular_only && !records(use.element).regular) continue;
          const int terms = by.term_start(use.element), count = by.term_start(use.element + 1) - terms;
          Modes response;
          for (int m = 0; m < max_modes; ++m)
            response[m] = by.of_term(terms + use.index).dot(resistance(use.element).row[m]);
          for (int k = 0; k < count; ++k) {
            const std::uint16_t offset = graph.offsets(use.first_offset + k);
            if (offset != ElementGraph::no_column) values(first + offset) += by.of_term(terms + k).dot(response);
          }
        }
      });
}

}  // namespace volute
