#include "physics/magnetic/h_phi_form.hpp"

namespace volute {
namespace {

// ---- (mu0 H, H'), which never changes

struct EdgeMatrix {
  double at[max_edges][max_edges]{};
};

KOKKOS_INLINE_FUNCTION EdgeMatrix edge_inductance(const ReferenceCell& reference, const CellGeometry& cell) {
  EdgeMatrix result;
  for (int q = 0; q < reference.points; ++q) {
    const Mat3 jacobian = reference.jacobian(q, cell), map = inverse_transpose(jacobian);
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

// This runs once, so it scatters with atomics rather than keep what a gather would need for the air.
HPhiForm::Inductance assemble_inductance(const Cells& cells, const Pattern& pattern, int ports, bool regular_too) {
  HPhiForm::Inductance result{Vector("h_phi::inductance", pattern.entries()),
                              Vector("h_phi::regular_inductance", regular_too ? pattern.entries() : 0),
                              HPhiForm::PortRows("h_phi::port_inductance", ports, pattern.rows()),
                              HPhiForm::PortRows("h_phi::between_ports", ports, ports)};
  Kokkos::parallel_for(
      "h_phi::inductance", UnevenRange(0, cells.count), KOKKOS_LAMBDA(int c) {
        const EdgeMatrix edges = edge_inductance(cells.reference(c), cells.records(c));
        for (int t = cells.term_start(c); t < cells.term_start(c + 1); ++t) {
          const EdgeTerm row = cells.terms(t);
          double flux[max_edges]{};
          for (int e = 0; e < max_edges; ++e) {
            const int sign = row.sign_on(e);
            for (int f = 0; sign != 0 && f < max_edges; ++f) flux[f] += sign * edges.at[e][f];
          }
          for (int s = cells.term_start(c); s < cells.term_start(c + 1); ++s) {
            const EdgeTerm column = cells.terms(s);
            double value = 0;
            for (int f = 0; f < max_edges; ++f) value += column.sign_on(f) * flux[f];
            value *= row.weight * column.weight * (is_port(row.unknown) ? cells.per_ampere : 1);
            if (is_port(row.unknown) && is_port(column.unknown)) {
              Kokkos::atomic_add(&result.of_ports(port_of(row.unknown), port_of(column.unknown)),
                                 cells.per_ampere * value);
            } else if (is_port(row.unknown)) {
              Kokkos::atomic_add(&result.of_unknowns(port_of(row.unknown), column.unknown), value);
            } else if (!is_port(column.unknown)) {
              const std::size_t entry = pattern.find(row.unknown, column.unknown);
              Kokkos::atomic_add(&result.matrix(entry), value);
              if (regular_too && cells.records(c).regular) Kokkos::atomic_add(&result.regular_matrix(entry), value);
            }
          }
        }
      });
  return result;
}

/// With H' the function of one unknown [Wb].
KOKKOS_FORCEINLINE_FUNCTION double flux_through(const HPhiForm::Inductance& inductance, const Pattern& pattern, int row,
                                                const MagneticField& h) {
  double sum = 0;
  const std::size_t first = pattern.row_start(row), last = pattern.row_start(row + 1);
#pragma omp simd reduction(+ : sum)
  for (std::size_t entry = first; entry < last; ++entry)
    sum += inductance.matrix(entry) * h.unknowns(pattern.columns(entry));
  for (int port = 0; port < h.port_currents.extent_int(0); ++port)
    sum += inductance.of_unknowns(port, row) * h.port_currents(port);
  return sum;
}

/// With H' the cut of one port [Wb].
double flux_through_port(const HPhiForm::Inductance& inductance, int port, const MagneticField& h) {
  return local_dot(Kokkos::subview(inductance.of_unknowns, port, Kokkos::ALL), h.unknowns, h.unknowns.extent_int(0)) +
         local_dot(Kokkos::subview(inductance.of_ports, port, Kokkos::ALL), h.port_currents,
                   h.port_currents.extent_int(0));
}

// ---- (A0, curl H'), for a background of 1 T

KOKKOS_INLINE_FUNCTION Vec3 potential(const Vec3& at) { return {-at.y / 2, at.x / 2, 0}; }

/// Its integral along a straight line.
KOKKOS_INLINE_FUNCTION double along_line(const Vec3& from, const Vec3& to) { return dot(potential(from), to); }

/// A current through the ports closes along straight lines, to the outlets' centre and on through the inlets'. So each
/// port is at one potential, and the origin does not matter.
MagneticField link_background(const Subdomain& subdomain, const Conductors& conductors) {
  MagneticField linkage(subdomain.magnetic.indices.size(), subdomain.ports + conductors.coils.count);
  const Vec3 inlet = subdomain.port_centres[0], outlet = subdomain.port_centres[1];
  Kokkos::parallel_for(
      "h_phi::background", Range(0, conductors.cells.conductor_count), KOKKOS_LAMBDA(int c) {
        const CellRecord& cell = conductors.cells.records(c);
        const ReferenceCell& reference = conductors.cells.reference(c);
        Modes flux;
        for (int q = 0; q < reference.points; ++q) {
          const Vec3 weighted = reference.weight[q] *
                                transposed_times(reference.jacobian(q, cell), potential(reference.position(q, cell)));
          for (int m = 0; m < max_modes; ++m) flux[m] += dot(weighted, reference.current_mode[q][m]);
        }
        for (int side = 0; side < reference.sides; ++side) {
          if (!conductors.cells.conductors(c).sides[side].is(SideKind::any_port)) continue;
          Vec3 centre;
          for (int k = 0; k < reference.side_size[side]; ++k)
            centre += (1.0 / reference.side_size[side]) * cell.corners[reference.side_nodes[side][k]];
          const double closing = conductors.cells.conductors(c).sides[side].is(SideKind::inlet)
                                     ? along_line(centre, inlet)
                                     : along_line(centre, outlet) + along_line(outlet, inlet);
          for (int m = 0; m < max_modes; ++m) flux[m] += mode_on_side(reference, m, side) * closing;
        }
        for (int k = conductors.currents.path_start(c); k < conductors.currents.path_start(c + 1); ++k) {
          const CurrentPath path = conductors.currents.paths(k);
          if (is_port(path.unknown)) {
            Kokkos::atomic_add(&linkage.port_currents(port_of(path.unknown)),
                               conductors.cells.per_ampere * path.drop(flux));
          } else {
            Kokkos::atomic_add(&linkage.unknowns(path.unknown), path.drop(flux));
          }
        }
      });
  return linkage;
}

// ---- The same for each lumped coil, which makes it one more row of the inductance

void link_coils(const Conductors& conductors, const HPhiForm::Inductance& inductance, const MagneticField& moments) {
  const CoilFields coils = conductors.coils;
  const Currents currents = conductors.currents;
  Kokkos::parallel_for(
      "h_phi::coils", Range(0, conductors.cells.conductor_count * coils.count), KOKKOS_LAMBDA(int pair) {
        const int c = pair / coils.count, coil = coils.first_port + pair % coils.count;
        for (int k = currents.path_start(c); k < currents.path_start(c + 1); ++k) {
          const CurrentPath path = currents.paths(k);
          const double flux = path.drop(coils.linkages(pair));
          if (is_port(path.unknown)) {
            Kokkos::atomic_add(&inductance.of_ports(coil, port_of(path.unknown)), currents.per_ampere * flux);
            Kokkos::atomic_add(&inductance.of_ports(port_of(path.unknown), coil), currents.per_ampere * flux);
          } else {
            Kokkos::atomic_add(&inductance.of_unknowns(coil, path.unknown), flux);
          }
        }
      });
  Kokkos::parallel_for(
      "h_phi::between_coils", Range(0, coils.count), KOKKOS_LAMBDA(int a) {
        moments.port_currents(coils.first_port + a) = coils.moments(a);
        for (int b = 0; b < coils.count; ++b)
          inductance.of_ports(coils.first_port + a, coils.first_port + b) = coils.inductances(a * coils.count + b);
      });
}

// ---- (E(J), curl H') + <R n.J, n.curl H'>, and their tangent, with curl H' each current mode of a cell

/// Adds the contacts on a cell's sides to the lower triangle of its tangent, and to its voltages.
KOKKOS_FORCEINLINE_FUNCTION void add_contacts(const ReferenceCell& reference, const SideResistances& contacts,
                                              const Modes& modes, HPhiForm::Tangent& matrix, Modes& voltage) {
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

void integrate_resistive_terms(const Conductors& conductors, const MagneticField& h, const Array<Modes>& voltages,
                               const Array<HPhiForm::Tangent>& tangents) {
  Kokkos::parallel_for(
      "h_phi::resistive_terms", UnevenRange(0, conductors.cells.conductor_count), KOKKOS_LAMBDA(int c) {
        const PackedBases& bases = conductors.cells.bases(c);
        const CellMaterial& matter = conductors.material(c);
        const Modes modes = conductors.currents.of_cell(c, h);
        const bool normal = !superconducts(conductors.cells.records(c).region);
        const SeamMean& seam = conductors.currents.seam_means(c);
        const double emf = conductors.motion(c).emf;
        Pack drops[max_modes]{}, slopes[max_modes][max_modes]{};
        for (int q = 0; q < bases.points; q += pack_width) {
          const Mat3Of<Pack> jacobian = at(conductors.cells.jacobians(c), q);
          const Pack det = determinant(jacobian), volume = at(bases.weight, q) * det;
          const Mat3Of<Pack> piola = (1 / det) * jacobian;
          Vec3Of<Pack> basis[max_modes], density;
          for (int m = 0; m < max_modes; ++m) {
            basis[m] = piola * at(bases.current_mode[m], q);
            if (seam.used) basis[m].x = uniform<Pack>((1 - seam.kept) * seam.across[m]) + seam.kept * basis[m].x;
            density += modes[m] * basis[m];
          }
          // E, and dE/dJ by its diagonal and by the entries that leave out x, y and z.
          const Vec3Of<Pack> j = conductors.in_superconductor(c, density);
          const Pack along = normal ? at(matter.rho_along, q) : Pack{};
          Vec3Of<Pack> diagonal{at(matter.rho_across, q) + conductors.contacts.bundled(c), along, along}, mixed;
          Vec3Of<Pack> e{diagonal.x * density.x, along * density.y + emf, along * density.z};
          for (int s = conductors.segment_start(c); s < conductors.segment_start(c + 1); ++s) {
            const TangentOf<Pack> tangent = conductors.tape_law(c, q, s).tangent(conductors.load(s, q));
            const double fraction = conductors.segments(s).fraction;
            const Vec3Of<Pack>&d = tangent.direction, steep = (fraction * tangent.excess) * d;
            const Pack secant = fraction * tangent.secant;
            e += fraction * tangent.field(j);
            diagonal += conductors.in_superconductor<Pack>(
                c, {secant + steep.x * d.x, secant + steep.y * d.y, secant + steep.z * d.z});
            mixed += {steep.y * d.z, steep.z * d.x, steep.x * d.y};
          }
#pragma GCC unroll 5
          for (int m = 0; m < max_modes; ++m) {
            const Vec3Of<Pack> b = volume * basis[m];
            const Vec3Of<Pack> response{diagonal.x * b.x + mixed.z * b.y + mixed.y * b.z,
                                        mixed.z * b.x + diagonal.y * b.y + mixed.x * b.z,
                                        mixed.y * b.x + mixed.x * b.y + diagonal.z * b.z};
            drops[m] += dot(b, e);
#pragma GCC unroll 5
            for (int k = 0; k <= m; ++k) slopes[m][k] += dot(response, basis[k]);
          }
        }
        HPhiForm::Tangent& matrix = tangents(c);
        Modes voltage;
#pragma GCC unroll 5
        for (int m = 0; m < max_modes; ++m) {
          voltage[m] = sum_of_lanes(drops[m]);
#pragma GCC unroll 5
          for (int k = 0; k <= m; ++k) matrix.row[m][k] = sum_of_lanes(slopes[m][k]);
        }
        add_contacts(conductors.cells.reference(c), conductors.contacts.sides(c), modes, matrix, voltage);
        for (int m = 0; m < max_modes; ++m) {
          for (int k = 0; k < m; ++k) matrix.row[k][m] = matrix.row[m][k];
        }
        voltages(c) = voltage;
      });
}

// ---- The sum of all four

/// With dH/dt = scale * rate.h, and the cells' voltages as they stand. One thread gathers a whole row.
std::vector<double> sum_terms(const HPhiForm& form, double scale, const FieldRate& rate, const Vector& residual) {
  const Currents& currents = form.conductors.currents;
  const ElementGraph& graph = form.graph;
  const HPhiForm::Inductance& inductance = form.inductance;
  const Array<Modes>& voltages = form.voltages;
  const Vector& linkage = form.linkage.unknowns;
  Kokkos::parallel_for(
      "h_phi::residual", UnevenRange(0, graph.pattern.rows()), KOKKOS_LAMBDA(int row) {
        double sum = scale * flux_through(inductance, graph.pattern, row, rate.h) + rate.background * linkage(row);
        for (int u = graph.use_start(row); u < graph.use_start(row + 1); ++u) {
          const ElementGraph::Use& use = graph.uses(u);
          sum += currents.paths(currents.path_start(use.element) + use.index).drop(voltages(use.element));
        }
        residual(row) = sum;
      });

  const Array<HPhiForm::PortPath>& paths = form.port_paths;
  std::vector<double> reactions = to_host(form.linkage.port_currents);
  for (int port = 0; port < static_cast<int>(reactions.size()); ++port) {
    double drop = 0;
    Kokkos::parallel_reduce(
        "h_phi::reaction", Range(0, paths.extent_int(0)),
        KOKKOS_LAMBDA(int k, double& sum) {
          if (paths(k).path.unknown == term_of_port(port)) sum += paths(k).path.drop(voltages(paths(k).cell));
        },
        drop);
    reactions[port] = scale * flux_through_port(inductance, port, rate.h) + rate.background * reactions[port] +
                      currents.per_ampere * drop;
  }
  return reactions;
}

}  // namespace

HPhiForm::HPhiForm(const Subdomain& subdomain, const Conductors& laws, bool regular_too)
    : conductors(laws),
      linkage(link_background(subdomain, conductors)),
      tangents("h_phi::tangents", conductors.cells.conductor_count),
      voltages("h_phi::voltages", conductors.cells.conductor_count) {
  // The graph's elements are each conductor's paths, and then each cell's terms.
  const auto paths = host_mirror(conductors.currents.paths);
  Groups<int> unknowns{to_host(conductors.currents.path_start), {}};
  unknowns.items.reserve(paths.extent(0) + subdomain.terms.items.size());
  std::vector<PortPath> of_ports;
  for (int c = 0; c < conductors.cells.conductor_count; ++c) {
    for (int k = unknowns.start[c]; k < unknowns.start[c + 1]; ++k) {
      unknowns.items.push_back(paths(k).unknown);
      if (is_port(paths(k).unknown)) of_ports.push_back({c, paths(k)});
    }
  }
  for (int c = 0; c < subdomain.terms.size(); ++c) {
    for (const EdgeTerm& term : subdomain.terms[c]) unknowns.items.push_back(term.unknown);
    unknowns.close();
  }
  port_paths = to_device("h_phi::port_paths", of_ports);
  graph = {"h_phi::graph", subdomain.magnetic.indices.size(), unknowns, conductors.cells.conductor_count};
  inductance =
      assemble_inductance(conductors.cells, graph.pattern, subdomain.ports + conductors.coils.count, regular_too);
  link_coils(conductors, inductance, linkage);
}

std::vector<double> HPhiForm::residual(const MagneticField& h, const FieldRate& rate, const Vector& result) const {
  integrate_resistive_terms(conductors, h, voltages, tangents);
  return sum_terms(*this, 1, rate, result);
}

void HPhiForm::residual_of_fit(const MagneticField& h, const Vector& targets, double stiffness,
                               const Vector& result) const {
  const Currents currents = conductors.currents;
  const Cells cells = conductors.cells;
  const Array<Tangent> tangent = tangents;
  const Array<Modes> voltage = voltages;
  Kokkos::parallel_for(
      "h_phi::springs", Range(0, cells.conductor_count), KOKKOS_LAMBDA(int c) {
        const Modes modes = currents.of_cell(c, h);
        tangent(c) = {};
        voltage(c) = {};
        for (int m = 0; m + 1 < cells.reference(c).sides; ++m) {
          tangent(c).row[m][m] = stiffness;
          voltage(c)[m] = stiffness * (modes[m] - targets(c * max_modes + m));
        }
      });
  sum_terms(*this, 1, {without_coils(h)}, result);
}

std::vector<double> HPhiForm::jacobian_times(const MagneticField& change, double rate, const Vector& result) const {
  const Currents currents = conductors.currents;
  const Array<Tangent> tangent = tangents;
  const Array<Modes> voltage = voltages;
  Kokkos::parallel_for(
      "h_phi::tangent_voltages", Range(0, conductors.cells.conductor_count), KOKKOS_LAMBDA(int c) {
        const Modes modes = currents.of_cell(c, change);
        Modes gain;
        for (int m = 0; m < max_modes; ++m) {
          for (int k = 0; k < max_modes; ++k) gain[m] += tangent(c).row[m][k] * modes[k];
        }
        voltage(c) = gain;
      });
  return sum_terms(*this, rate, {change}, result);
}

void HPhiForm::jacobian(double rate, bool regular_only, const Vector& values) const {
  const Currents currents = conductors.currents;
  const ElementGraph by = graph;
  const Array<Tangent> tangent = tangents;
  const Array<CellRecord> records = conductors.cells.records;
  const Vector induction = regular_only ? inductance.regular_matrix : inductance.matrix;
  Kokkos::parallel_for(
      "h_phi::jacobian", UnevenRange(0, by.pattern.rows()), KOKKOS_LAMBDA(int row) {
        const std::size_t first = by.pattern.row_start(row), last = by.pattern.row_start(row + 1);
        double* const entries = &values(first);
#pragma omp simd
        for (std::size_t entry = first; entry < last; ++entry) values(entry) = rate * induction(entry);
        for (int u = by.use_start(row); u < by.use_start(row + 1); ++u) {
          const ElementGraph::Use use = by.uses(u);
          if (regular_only && !records(use.element).regular) continue;
          const CurrentPath* const paths = &currents.paths(currents.path_start(use.element));
          const std::uint16_t* const offsets = &by.offsets(use.first_offset);
          const Modes* const rows = tangent(use.element).row;
          const CurrentPath own = paths[use.index];
          Modes response;
          for (int m = 0; m < max_sides; ++m) response[m] = own.weight * (rows[own.out][m] - rows[own.in][m]);
          const int count = currents.path_start(use.element + 1) - currents.path_start(use.element);
          for (int k = 0; k < count; ++k) {
            if (offsets[k] != ElementGraph::no_column) entries[offsets[k]] += paths[k].drop(response);
          }
        }
      });
}

double HPhiForm::energy_of_coils(const MagneticField& h) const {
  const std::vector<double> currents = to_host(h.port_currents);
  double total = 0;
  for (int port = conductors.coils.first_port; port < static_cast<int>(currents.size()); ++port)
    total += currents[port] *
             (flux_through_port(inductance, port, h) + flux_through_port(inductance, port, without_coils(h)));
  return total / 2;
}

double HPhiForm::energy(const MagneticField& field) const {
  const MagneticField h = without_coils(field);
  const Inductance matrices = inductance;
  const Pattern pattern = graph.pattern;
  double total = 0;
  Kokkos::parallel_reduce(
      "h_phi::energy", Range(0, pattern.rows()),
      KOKKOS_LAMBDA(int row, double& sum) { sum += h.unknowns(row) * flux_through(matrices, pattern, row, h); }, total);
  int port = 0;
  for (const double current : to_host(h.port_currents)) total += current * flux_through_port(inductance, port++, h);
  return total / 2;
}

double HPhiForm::moment(const MagneticField& h) const {
  return local_dot(linkage.unknowns, h.unknowns, h.unknowns.extent_int(0)) +
         local_dot(linkage.port_currents, h.port_currents, h.port_currents.extent_int(0));
}

}  // namespace volute
