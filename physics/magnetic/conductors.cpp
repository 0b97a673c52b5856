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

/// What J gains in a step for each unit that E falls, by that inductance alone [S/m].
KOKKOS_INLINE_FUNCTION double admittance_of(const Cells& cells, int c, double rate) {
  return 1 / (rate * loop_inductance(cells.records(c).region, at<double>(cells.jacobians(c), 0)));
}

/// Of a field in the tape's frame. It turns from the normal towards +z; a part along the tape counts as in its plane.
KOKKOS_INLINE_FUNCTION double angle_from_normal(const Vec3& h) {
  return ::atan2(::copysign(::hypot(h.y, h.z), h.z), h.x);
}

int load_axes_of(const Subdomain& subdomain) {
  const auto is_bulk = [](const CellRecord& cell) { return cell.region == Region::bulk; };
  return std::any_of(subdomain.cells.begin(), subdomain.cells.end(), is_bulk) ? 3 : 2;
}

}  // namespace

Conductors::Conductors(const Subdomain& subdomain, const Cells& mesh_cells, const MagnetLaws& magnet_laws,
                       const std::vector<Defect>& defects)
    : cells(mesh_cells),
      laws(magnet_laws),
      currents(subdomain, cells),
      contacts(subdomain, cells, magnet_laws),
      coils(subdomain, magnet_laws),
      load_axes(load_axes_of(subdomain)),
      material("conductors::material", cells.conductor_count),
      field("conductors::field", cells.conductor_count),
      joule_heat("conductors::joule_heat", cells.conductor_count),
      losses("conductors::losses", cells.conductor_count),
      motions("conductors::motions", magnet_laws.tape_moves ? cells.conductor_count : 0) {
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

void Conductors::update_material(const MagneticField& h, const Vector& rise, double background) const {
  const Conductors self = *this;
  Kokkos::parallel_for(
      "conductors::update_material", UnevenRange(0, cells.conductor_count), KOKKOS_LAMBDA(int c) {
        const CellRecord& cell = self.cells.records(c);
        const PackedBases& bases = self.cells.bases(c);
        const KernelLaws& law = self.laws;
        CellMaterial& result = self.material(c);
        if (cell.region == Region::lead) {
          for (double& value : result.rho_along.at) value = cell.fitting == Fitting::crossover ? 0 : lead_resistivity;
          return;
        }
        double circulations[max_edges];
        self.cells.circulations(c, h, circulations);
        // The background is the gradient of B z.
        double potential[max_nodes]{};
        for (int a = 0; a < self.cells.reference(c).nodes; ++a)
          potential[a] = background / mu0 * (cell.corners[a].z - cell.corners[0].z);
        const AtNodes nodal = self.cells.nodal_rise(c, rise);
        const PartLaws& part = law.parts(cell.part);
        const TapeMotion motion = self.motion(c);
        const double jc = motion.jc_factor * part.critical * (is_winding(cell.region) ? self.cells.turn_density(c) : 1);
        const CriticalCurrent& shape = law.shapes[part.shape];
        bool conducts_across = cell.region == Region::bulk;  // Without resistance
        for (const SideRole& side : self.cells.conductors(c).sides) conducts_across = conducts_across || side.soldered;
        double exponents = 0;
        for (int q = 0; q < bases.points; q += pack_width) {
          Vec3Of<Pack> total = self.coils.at_point(c, q, h);
          for (int a = 0; a < max_nodes && background != 0; ++a) total += potential[a] * at(bases.gradient[a], q);
          for (int e = 0; e < max_edges; ++e) total += circulations[e] * at(bases.edge_function[e], q);
          total = inverse_transpose(at(self.cells.jacobians(c), q)) * total;
          const Pack b = mu0 * norm(total);
          const Pack temperature = law.initial_temperature + bases.value_of(q, nodal.at);
          store(self.field(c), q, b);
          const SolidTable::Places<Pack> places(temperature, b);
          for (int k = 0; k < pack_width; ++k) {
            const SolidProperties solid = law.solids.properties(part.solid, places, k);
            result.rho_along[q + k] = solid.rho_along;
            result.rho_across[q + k] = conducts_across ? 0 : solid.rho_across;
          }
          if (!superconducts(cell.region)) continue;
          if (shape.law == CriticalCurrent::Law::succi) {
            store(result.jc, q, jc * (shape.scale * jc_fits::succi(temperature, b)));
            continue;
          }
          for (int k = 0; k < pack_width; ++k) {
            const double angle =
                shape.depends_on_angle()
                    ? angle_from_normal({lane(total.x, k), lane(total.y, k), lane(total.z, k)}) + motion.tilt
                    : 0;
            const MeasuredTape::Value tape = shape.at(lane(temperature, k), lane(b, k), angle);
            result.jc[q + k] = jc * tape.critical;
            if (q + k < bases.points) exponents += tape.exponent;
          }
        }
        result.exponent = part.exponent > 0 ? part.exponent : exponents / bases.points;
      });
  contacts.update(cells, laws, rise, field);
}

void Conductors::share_current(const MagneticField& h) const {
  const Conductors self = *this;
  Kokkos::parallel_for(
      "conductors::share_current", UnevenRange(0, cells.conductor_count), KOKKOS_LAMBDA(int c) {
        if (self.segment_start(c) == self.segment_start(c + 1)) return;
        const PackedBases& bases = self.cells.bases(c);
        const Modes modes = self.currents.of_cell(c, h);
        for (int q = 0; q < bases.points; q += pack_width) {
          const Vec3Of<Pack> j =
              self.in_superconductor(c, current_density(bases, q, at(self.cells.jacobians(c), q), modes));
          for (int s = self.segment_start(c); s < self.segment_start(c + 1); ++s)
            self.store_load(s, q, self.tape_law(c, q, s).load(j));
        }
      });
}

void Conductors::predict_loads(const MagneticField& h, const LoadTrend& trend, double rate) const {
  const Conductors self = *this;
  Kokkos::parallel_for(
      "conductors::predict_loads", UnevenRange(0, cells.conductor_count), KOKKOS_LAMBDA(int c) {
        if (self.segment_start(c) == self.segment_start(c + 1)) return;
        const PackedBases& bases = self.cells.bases(c);
        const Modes modes = self.currents.of_cell(c, h);
        const double admittance = admittance_of(self.cells, c, rate);
        for (int q = 0; q < bases.points; q += pack_width) {
          const Vec3Of<Pack> j =
              self.in_superconductor(c, current_density(bases, q, at(self.cells.jacobians(c), q), modes));
          for (int s = self.segment_start(c); s < self.segment_start(c + 1); ++s) {
            const TapeLawOf<Pack> law = self.tape_law(c, q, s);
            const Vec3Of<Pack> last = law.field(self.load(trend.last, s, q));
            const Vec3Of<Pack> e = last + trend.reach * (last - law.field(self.load(trend.before, s, q)));
            self.store_load(s, q, law.load_on_line(j, e, admittance));
          }
        }
      });
}

// Losses are sums of squares, so they cannot cancel to below zero.
Conductors::Projection Conductors::project_loads(const MagneticField& h, double rate) const {
  enum { winding, contact, terminal, tangent_error, count };
  const Conductors self = *this;
  Sums<count> total;
  Kokkos::parallel_reduce(
      "conductors::project_loads", Range(0, cells.conductor_count),
      KOKKOS_LAMBDA(int c, Sums<count>& sum) {
        const CellRecord& cell = self.cells.records(c);
        const ReferenceCell& reference = self.cells.reference(c);
        const PackedBases& bases = self.cells.bases(c);
        const CellMaterial& matter = self.material(c);
        const Modes modes = self.currents.of_cell(c, h);
        const bool normal = !superconducts(cell.region);
        const double admittance = rate > 0 && !normal ? admittance_of(self.cells, c, rate) : 0;
        Pack own_loss{}, contact_loss{}, error{}, at_nodes[max_nodes]{};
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
            self.store_load(s, q, load);
            const TangentOf<Pack> touching = law.tangent(load);
            const double fraction = self.segments(s).fraction;
            own += fraction * touching.secant * touching.current * touching.current;
            const Vec3Of<Pack> off = touching.field_at_touch() - expected;
            error += fraction * volume * square_root(dot(off, off) * dot(j, j));
          }
          const Pack in_contacts = self.contacts.bundled(c) * density.x * density.x;
          own_loss += volume * own;
          contact_loss += volume * in_contacts;
          for (int a = 0; a < max_nodes; ++a) at_nodes[a] += volume * (own + in_contacts) * at(bases.shape[a], q);
        }
        AtNodes nodal;
        for (int a = 0; a < max_nodes; ++a) nodal.at[a] = sum_of_lanes(at_nodes[a]);
        Losses lost{0, sum_of_lanes(contact_loss)};
        (normal ? lost.terminal : lost.winding) = sum_of_lanes(own_loss);
        sum[tangent_error] += sum_of_lanes(error);
        for (int side = 0; side < reference.sides; ++side) {
          const double resistance = self.contacts.sides(c).at[side];
          if (resistance == 0) continue;
          const double current = side_current(reference, modes, side), loss = resistance * current * current;
          (self.cells.conductors(c).sides[side].is(SideKind::terminal_contact) ? lost.terminal : lost.contact) += loss;
          const int nodes = reference.side_size[side];
          for (int k = 0; k < nodes; ++k) nodal.at[reference.side_nodes[side][k]] += loss / nodes;
        }
        self.joule_heat(c) = nodal;
        self.losses(c) = lost;
        sum[winding] += lost.winding;
        sum[contact] += lost.contact;
        sum[terminal] += lost.terminal;
      },
      total);
  return {{total[winding], total[contact], total[terminal]}, total[tangent_error]};
}

double Conductors::work_beyond_tangents(const MagneticField& h, const MagneticField& direction, double length) const {
  const Conductors self = *this;
  double total = 0;
  Kokkos::parallel_reduce(
      "conductors::work_beyond_tangents", Range(0, cells.conductor_count),
      KOKKOS_LAMBDA(int c, double& sum) {
        if (self.segment_start(c) == self.segment_start(c + 1)) return;
        const PackedBases& bases = self.cells.bases(c);
        const Modes start = self.currents.of_cell(c, h), step = self.currents.of_cell(c, direction);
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

}  // namespace volute
