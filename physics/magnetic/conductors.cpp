#include "physics/magnetic/conductors.hpp"

#include <algorithm>

namespace volute {
namespace {

/// The far part of a lead is ideal along z. Across, it is poor enough to screen no flux and add no loss [Ohm m].
constexpr double lead_resistivity = 1e-4;

/// Of a loop of current the size of the cell's section, per unit length and section [H m]. A winding's section is that
/// across the tape, and a bulk's the smallest.
KOKKOS_INLINE_FUNCTION double loop_inductance(Region region, const Mat3& jacobian) {
  if (is_winding(region))
    return mu0 * norm(transposed_times(jacobian, {1, 0, 0})) * norm(transposed_times(jacobian, {0, 0, 1}));
  return mu0 * determinant(jacobian) / ::fmax(norm(jacobian.a), ::fmax(norm(jacobian.b), norm(jacobian.c)));
}

/// Of a field in the tape's frame. It turns from the normal towards +z; a part along the tape counts as in its plane.
KOKKOS_INLINE_FUNCTION double angle_from_normal(const Vec3& h) {
  return ::atan2(::copysign(::hypot(h.y, h.z), h.z), h.x);
}

int load_axes_of(const Subdomain& subdomain) {
  const auto is_bulk = [](const CellRecord& cell) { return cell.region == Region::bulk; };
  return std::any_of(subdomain.cells.begin(), subdomain.cells.end(), is_bulk) ? 3 : 2;
}

/// Adds the contacts on a cell's sides to the lower triangle of its resistances, and to its voltages.
KOKKOS_FORCEINLINE_FUNCTION void add_contacts(const ReferenceCell& reference, const SideResistances& contacts,
                                              const Modes& modes, Conductors::Resistances& matrix, Modes& voltage) {
  for (int side = 0; side < reference.sides; ++side) {
    if (contacts.at[side] == 0) continue;
    const double current = side_current(reference, modes, side);
    for (int m = 0; m < max_modes; ++m) {
      const double share = contacts.at[side] * mode_on_side(reference, m, side);
      if (share == 0) continue;
      voltage[m] += share * current;
      for (int k = 0; k <= m; ++k) matrix.row[m][k] += share * mode_on_side(reference, k, side);
    }
  }
}

}  // namespace

Conductors::Conductors(const Subdomain& subdomain, const Cells& mesh_cells, const MagnetLaws& magnet_laws,
                       const std::vector<Defect>& defects)
    : cells(mesh_cells),
      laws(magnet_laws),
      currents(subdomain, cells),
      contacts(subdomain, cells, magnet_laws),
      load_axes(load_axes_of(subdomain)),
      material("conductors::material", cells.conductor_count),
      field("conductors::field", cells.conductor_count),
      resistances("conductors::resistances", cells.conductor_count),
      voltages("conductors::voltages", cells.conductor_count),
      heat("conductors::heat", cells.conductor_count),
      losses("conductors::losses", cells.conductor_count) {
  const Groups<Segment> cut = cut_into_segments(subdomain.cells, subdomain.conductors, defects, 0, &magnet_laws);
  segment_start = to_device("conductors::segment_start", cut.start);
  segments = to_device("conductors::segments", cut.items);
  loads = Array<AtPoints>("conductors::loads", load_axes * cut.items.size());
}

void Conductors::start_defects(const std::vector<Defect>& defects, double started, double time) const {
  const Conductors self = *this;
  const Array<Defect> all = to_device("conductors::defects", defects);
  Kokkos::parallel_for(
      "conductors::start_defects", Range(0, cells.conductor_count), KOKKOS_LAMBDA(int c) {
        for (int s = self.segment_start(c); s < self.segment_start(c + 1); ++s) {
          Segment& segment = self.segments(s);
          if (segment.middle < 0) continue;
          segment.jc_factor =
              jc_factor_at(self.cells.records(c).pancake, segment.middle, all.data(), all.extent_int(0), started, time);
        }
      });
}

void Conductors::update_material(const Vector& x, double source, const Vector& rise, double background) const {
  const Conductors self = *this;
  contacts.update(cells, laws, rise);
  Kokkos::parallel_for(
      "conductors::update_material", UnevenRange(0, cells.conductor_count), KOKKOS_LAMBDA(int c) {
        const CellRecord& cell = self.cells.records(c);
        const PackedBases& bases = self.cells.bases(c);
        const KernelLaws& law = self.laws;
        CellMaterial& result = self.material(c);
        if (cell.region == Region::lead) {
          for (double& value : result.rho_along.at) value = lead_resistivity;
          return;
        }
        double circulations[max_edges];
        self.cells.circulations(c, x, source, circulations);
        // The background is the gradient of B z.
        double potential[max_nodes]{};
        for (int a = 0; a < self.cells.reference(c).nodes; ++a)
          potential[a] = background / mu0 * (cell.corners[a].z - cell.corners[0].z);
        const AtNodes nodal = self.cells.nodal_rise(c, rise);
        const PartLaws& part = law.parts(cell.part);
        const double jc = part.critical * (is_winding(cell.region) ? self.cells.turn_density(c) : 1);
        const CriticalCurrent& shape = law.shapes[part.shape];
        double exponents = 0;
        for (int q = 0; q < bases.points; q += pack_width) {
          Vec3Of<Pack> h;
          for (int a = 0; a < max_nodes; ++a) h += potential[a] * at(bases.gradient[a], q);
          for (int e = 0; e < max_edges; ++e) h += circulations[e] * at(bases.edge_function[e], q);
          h = inverse_transpose(at(self.cells.jacobians(c), q)) * h;
          const Pack b = mu0 * norm(h);
          const Pack temperature = law.initial_temperature + bases.value_of(q, nodal.at);
          store(self.field(c), q, b);
          for (int k = 0; k < pack_width; ++k) {
            const SolidProperties solid = law.solids.properties(part.solid, lane(temperature, k), lane(b, k));
            result.rho_along[q + k] = solid.rho_along;
            result.rho_across[q + k] = cell.region == Region::bulk ? 0 : solid.rho_across;
          }
          for (int k = 0; k < pack_width && superconducts(cell.region); ++k) {
            const double angle =
                shape.depends_on_angle() ? angle_from_normal({lane(h.x, k), lane(h.y, k), lane(h.z, k)}) : 0;
            const MeasuredTape::Value tape = shape.at(lane(temperature, k), lane(b, k), angle);
            result.jc[q + k] = jc * tape.critical;
            if (q + k < bases.points) exponents += tape.exponent;
          }
        }
        result.exponent = part.exponent > 0 ? part.exponent : exponents / bases.points;
      });
}

void Conductors::share_current(const Vector& x, double source) const {
  const Conductors self = *this;
  Kokkos::parallel_for(
      "conductors::share_current", UnevenRange(0, cells.conductor_count), KOKKOS_LAMBDA(int c) {
        if (self.segment_start(c) == self.segment_start(c + 1)) return;
        const PackedBases& bases = self.cells.bases(c);
        const Modes modes = self.currents.of_cell(c, x, source);
        for (int q = 0; q < bases.points; q += pack_width) {
          const Vec3Of<Pack> j =
              self.in_superconductor(c, current_density(bases, q, at(self.cells.jacobians(c), q), modes));
          for (int s = self.segment_start(c); s < self.segment_start(c + 1); ++s)
            self.keep_load(s, q, self.tape_law(c, q, s).load(j));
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
        const PackedBases& bases = self.cells.bases(c);
        const CellMaterial& matter = self.material(c);
        const Modes modes = self.currents.of_cell(c, x, source);
        const bool normal = !superconducts(cell.region);
        const double admittance =
            rate > 0 && !normal ? 1 / (rate * loop_inductance(cell.region, at<double>(self.cells.jacobians(c), 0))) : 0;
        AtNodes nodal;
        Losses lost;
        for (int q = 0; q < bases.points; q += pack_width) {
          const Mat3Of<Pack> jacobian = at(self.cells.jacobians(c), q);
          const Vec3Of<Pack> density =
              self.currents.seam_means(c).seen(current_density(bases, q, jacobian, modes), modes);
          const Vec3Of<Pack> j = self.in_superconductor(c, density);
          const Pack volume = at(bases.weight, q) * determinant(jacobian);
          Pack own = at(matter.rho_across, q) * density.x * density.x;
          if (normal) own += at(matter.rho_along, q) * dot(j, j);
          for (int s = self.segment_start(c); s < self.segment_start(c + 1); ++s) {
            const TapeLawOf<Pack> law = self.tape_law(c, q, s);
            const Vec3Of<Pack> expected = law.tangent(self.load(s, q)).field(j);
            const Vec3Of<Pack> load = law.load_on_line(j, expected, admittance);
            self.keep_load(s, q, load);
            const TangentOf<Pack> settled = law.tangent(load);
            const double fraction = self.segments(s).fraction;
            own += fraction * settled.secant * settled.current * settled.current;
            const Vec3Of<Pack> off = settled.field_at_touch() - expected;
            sum[mismatch] += fraction * sum_of_lanes(volume * square_root(dot(off, off) * dot(j, j)));
          }
          const Pack in_contacts = self.contacts.bundled(c) * density.x * density.x;
          (normal ? lost.terminal : lost.winding) += sum_of_lanes(volume * own);
          lost.contact += sum_of_lanes(volume * in_contacts);
          for (int a = 0; a < max_nodes; ++a)
            nodal.at[a] += sum_of_lanes(volume * (own + in_contacts) * at(bases.shape[a], q));
        }
        for (int side = 0; side < reference.sides; ++side) {
          const double resistance = self.contacts.sides(c).at[side];
          if (resistance == 0) continue;
          const double current = side_current(reference, modes, side), loss = resistance * current * current;
          ((cell.tags[side] & side_tag::terminal_contact) != 0 ? lost.terminal : lost.contact) += loss;
          const int nodes = reference.side_size[side];
          for (int k = 0; k < nodes; ++k) nodal.at[reference.side_nodes[side][k]] += loss / nodes;
        }
        self.heat(c) = nodal;
        self.losses(c) = lost;
        sum[winding] += lost.winding;
        sum[contact] += lost.contact;
        sum[terminal] += lost.terminal;
      },
      total);
  return {{total[winding], total[contact], total[terminal]}, total[mismatch]};
}

double Conductors::bend(const Vector& x, double source, const Vector& direction, double length,
                        double source_direction) const {
  const Conductors self = *this;
  double total = 0;
  Kokkos::parallel_reduce(
      "conductors::bend", Range(0, cells.conductor_count),
      KOKKOS_LAMBDA(int c, double& sum) {
        if (self.segment_start(c) == self.segment_start(c + 1)) return;
        const PackedBases& bases = self.cells.bases(c);
        const Modes start = self.currents.of_cell(c, x, source),
                    step = self.currents.of_cell(c, direction, source_direction);
        for (int q = 0; q < bases.points; q += pack_width) {
          const Mat3Of<Pack> jacobian = at(self.cells.jacobians(c), q);
          const Vec3Of<Pack> along = self.in_superconductor(c, current_density(bases, q, jacobian, step));
          const Vec3Of<Pack> j = self.in_superconductor(c, current_density(bases, q, jacobian, start)) + length * along;
          const Pack volume = at(bases.weight, q) * determinant(jacobian);
          for (int s = self.segment_start(c); s < self.segment_start(c + 1); ++s) {
            const TapeLawOf<Pack> law = self.tape_law(c, q, s);
            const Vec3Of<Pack> off = law.tangent(law.load(j)).field_at_touch() - law.tangent(self.load(s, q)).field(j);
            sum += self.segments(s).fraction * sum_of_lanes(volume * dot(off, along));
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
        const PackedBases& bases = self.cells.bases(c);
        const CellMaterial& matter = self.material(c);
        const Modes modes = self.currents.of_cell(c, x, source);
        const bool normal = !superconducts(self.cells.records(c).region);
        const SeamMean& seam = self.currents.seam_means(c);
        Resistances& matrix = self.resistances(c) = {};
        Modes voltage;
        for (int q = 0; q < bases.points; q += pack_width) {
          const Mat3Of<Pack> jacobian = at(self.cells.jacobians(c), q);
          const Pack det = determinant(jacobian), volume = at(bases.weight, q) * det;
          const Mat3Of<Pack> piola = (1 / det) * jacobian;
          Vec3Of<Pack> basis[max_modes], density;
          for (int m = 0; m < max_modes; ++m) {
            basis[m] = piola * at(bases.current_mode[m], q);
            if (seam.used) basis[m].x = uniform<Pack>(seam.across[m]);
            density += modes[m] * basis[m];
          }
          // E, and dE/dJ by its diagonal and by the entries that leave out x, y and z.
          const Vec3Of<Pack> j = self.in_superconductor(c, density);
          const Pack along = normal ? at(matter.rho_along, q) : Pack{};
          Vec3Of<Pack> diagonal{at(matter.rho_across, q) + self.contacts.bundled(c), along, along}, mixed;
          Vec3Of<Pack> e{diagonal.x * density.x, along * density.y, along * density.z};
          for (int s = self.segment_start(c); s < self.segment_start(c + 1); ++s) {
            const TangentOf<Pack> tangent = self.tape_law(c, q, s).tangent(self.load(s, q));
            const double fraction = self.segments(s).fraction;
            const Vec3Of<Pack>&d = tangent.direction, steep = (fraction * tangent.excess) * d;
            const Pack secant = fraction * tangent.secant;
            e += fraction * tangent.field(j);
            diagonal += self.in_superconductor<Pack>(
                c, {secant + steep.x * d.x, secant + steep.y * d.y, secant + steep.z * d.z});
            mixed += {steep.y * d.z, steep.z * d.x, steep.x * d.y};
          }
#pragma GCC unroll 5
          for (int m = 0; m < max_modes; ++m) {
            const Vec3Of<Pack> b = volume * basis[m];
            const Vec3Of<Pack> response{diagonal.x * b.x + mixed.z * b.y + mixed.y * b.z,
                                        mixed.z * b.x + diagonal.y * b.y + mixed.x * b.z,
                                        mixed.y * b.x + mixed.x * b.y + diagonal.z * b.z};
            voltage[m] += sum_of_lanes(dot(b, e));
            for (int k = 0; k <= m; ++k) matrix.row[m][k] += sum_of_lanes(dot(response, basis[k]));
          }
        }
        add_contacts(self.cells.reference(c), self.contacts.sides(c), modes, matrix, voltage);
        for (int m = 0; m < max_modes; ++m) {
          for (int k = 0; k < m; ++k) matrix.row[k][m] = matrix.row[m][k];
        }
        self.voltages(c) = voltage;
        port += self.currents.source_drop(c, voltage);
      },
      port_voltage);
  return cells.per_ampere * port_voltage;
}

double Conductors::respond(const Vector& change, double source_change) const {
  const Currents by = currents;
  const Array<Resistances> resistance = resistances;
  const Array<Modes> voltage = voltages;
  double port_voltage = 0;
  Kokkos::parallel_reduce(
      "conductors::respond", Range(0, cells.conductor_count),
      KOKKOS_LAMBDA(int c, double& port) {
        const Modes modes = by.of_cell(c, change, source_change);
        Modes gain;
        for (int m = 0; m < max_modes; ++m) {
          for (int k = 0; k < max_modes; ++k) gain[m] += resistance(c).row[m][k] * modes[k];
        }
        voltage(c) = gain;
        port += by.source_drop(c, gain);
      },
      port_voltage);
  return cells.per_ampere * port_voltage;
}

void Conductors::add_residual(const ElementGraph& graph, const Vector& residual) const {
  const Currents by = currents;
  const Array<Modes> voltage = voltages;
  Kokkos::parallel_for(
      "conductors::residual", UnevenRange(0, graph.pattern.rows()), KOKKOS_LAMBDA(int row) {
        double sum = 0;
        for (int u = graph.use_start(row); u < graph.use_start(row + 1); ++u) {
          const ElementGraph::Use& use = graph.uses(u);
          sum += by.paths(by.path_start(use.element) + use.index).drop(voltage(use.element));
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
      "conductors::assemble", UnevenRange(0, graph.pattern.rows()), KOKKOS_LAMBDA(int row) {
        const std::size_t first = graph.pattern.row_start(row), last = graph.pattern.row_start(row + 1);
        double* const entries = &values(first);
#pragma omp simd
        for (std::size_t entry = first; entry < last; ++entry) values(entry) = rate * inductance(entry);
        for (int u = graph.use_start(row); u < graph.use_start(row + 1); ++u) {
          const ElementGraph::Use use = graph.uses(u);
          if (regular_only && !records(use.element).regular) continue;
          const CurrentPath* const paths = &by.paths(by.path_start(use.element));
          const std::uint16_t* const offsets = &graph.offsets(use.first_offset);
          const Modes* const rows = resistance(use.element).row;
          const CurrentPath own = paths[use.index];
          Modes response;
          for (int m = 0; m < max_sides; ++m) response[m] = own.weight * (rows[own.out][m] - rows[own.in][m]);
          const int count = by.path_start(use.element + 1) - by.path_start(use.element);
          for (int k = 0; k < count; ++k) {
            if (offsets[k] != ElementGraph::no_column) entries[offsets[k]] += paths[k].drop(response);
          }
        }
      });
}

}  // namespace volute
