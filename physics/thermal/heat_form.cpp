#include "physics/thermal/heat_form.hpp"

namespace volute {
namespace {

ElementGraph thermal_graph(const Subdomain& subdomain) {
  Groups<int> unknowns;
  for (const ConductorRecord& cell : subdomain.conductors) {
    unknowns.items.insert(unknowns.items.end(), cell.temperature, cell.temperature + max_nodes);
    unknowns.close();
  }
  for (const ContactLink& link : subdomain.links) {
    unknowns.items.insert(unknowns.items.end(), link.unknowns, link.unknowns + 2);
    unknowns.close();
  }
  return {"heat::graph", subdomain.thermal.indices.size(), unknowns, unknowns.size()};
}

/// Half a contact conducts twice as well.
std::vector<HeatForm::Link> links_of(const Subdomain& subdomain, const MagnetLaws& laws) {
  std::vector<HeatForm::Link> links;
  links.reserve(subdomain.links.size());
  for (const ContactLink& each : subdomain.links) {
    const double per_area =
        laws.contact(each.part, each.role).conductance * (each.role.is(SideKind::half_contact) ? 2 : 1);
    links.push_back({{each.unknowns[0], each.unknowns[1]}, each.area * per_area, each.regular});
  }
  return links;
}

void note_initial_enthalpies(const KernelLaws& laws, const Array<Filling>& fillings) {
  Kokkos::parallel_for(
      "heat::initial_enthalpies", Range(0, fillings.extent_int(0)), KOKKOS_LAMBDA(int k) {
        fillings(k).initial_enthalpy = laws.solids.enthalpy(fillings(k).solid, laws.initial_temperature).value;
      });
}

/// The enthalpy gained since the start [J], and the heat capacity [J/K].
KOKKOS_INLINE_FUNCTION Enthalpy lumped_enthalpy(const HeatForm& heat, const Lump& lump, double rise) {
  const KernelLaws& laws = heat.laws;
  Enthalpy sum{0, 0};
  for (int k = lump.first; k < lump.last; ++k) {
    const Filling& part = heat.fillings(k);
    const Enthalpy now = laws.solids.enthalpy(part.solid, laws.initial_temperature + rise);
    sum.value += part.volume * (now.value - part.initial_enthalpy);
    sum.slope += part.volume * now.slope;
  }
  return sum;
}

/// [W], and its slope where that is positive [W/K].
KOKKOS_INLINE_FUNCTION CoolingLaw::Flux lumped_cooling(const KernelLaws& laws, const Lump& lump, double rise) {
  if (lump.bore_area == 0 && lump.face_area == 0 && lump.rim_area == 0 && lump.cooler_share == 0) return {0, 0};
  const CurveTable::Point cooler = lump.cooler_share > 0
                                       ? laws.curves(laws.cooler.load_map, laws.initial_temperature + rise)
                                       : CurveTable::Point{0, 0};
  const CoolingLaw::Flux bore = laws.bores.flux(rise), face = laws.faces.flux(rise),
                         rim = laws.parts(lump.rim_part).rim.flux(rise);
  return {lump.bore_area * bore.q + lump.face_area * face.q + lump.rim_area * rim.q + lump.cooler_share * cooler.value,
          lump.bore_area * greater(bore.slope, 0.0) + lump.face_area * greater(face.slope, 0.0) +
              lump.rim_area * greater(rim.slope, 0.0) + lump.cooler_share * greater(cooler.slope, 0.0)};
}

/// Of a node's storage and cooling [W/K].
KOKKOS_INLINE_FUNCTION double lumped_slope(const HeatForm& heat, const Lump& lump, double rise, double rate) {
  return rate * lumped_enthalpy(heat, lump, rise).slope + lumped_cooling(heat.laws, lump, rise).slope;
}

}  // namespace

HeatForm::HeatForm(const Subdomain& subdomain, const Cells& mesh_cells, const MagnetLaws& magnet_laws)
    : cells(mesh_cells),
      laws(magnet_laws),
      graph(thermal_graph(subdomain)),
      links(to_device("heat::links", links_of(subdomain, magnet_laws))),
      conductances("heat::conductances", cells.conductor_count),
      outflows("heat::outflows", cells.conductor_count),
      heating("heat::heating", graph.pattern.rows()),
      slopes("heat::slopes", graph.pattern.rows()) {
  if (!subdomain.sectors.empty()) laws.two_point_conduction = true;  // Also where a deck gives such a mesh its roles
  if (!subdomain.sectors.empty()) seam_turns = subdomain.sectors.back();
  std::vector<Filling> all;
  lumps = to_device("heat::lumps", lump_at_nodes(subdomain, magnet_laws, false, all));
  regular_lumps = to_device("heat::regular_lumps", lump_at_nodes(subdomain, magnet_laws, true, all));
  fillings = to_device("heat::fillings", all);
  note_initial_enthalpies(laws, fillings);
}

void HeatForm::enthalpy(const Vector& rise, const Vector& result) const {
  const HeatForm self = *this;
  Kokkos::parallel_for(
      "heat::enthalpy", Range(0, graph.pattern.rows()),
      KOKKOS_LAMBDA(int row) { result(row) = lumped_enthalpy(self, self.lumps(row), rise(row)).value; });
}

void HeatForm::update_conductivity(const Vector& rise, const Array<AtPoints>& field) const {
  const HeatForm self = *this;
  Kokkos::parallel_for(
      "heat::update_conductivity", UnevenRange(0, cells.conductor_count), KOKKOS_LAMBDA(int c) {
        const Region region = self.cells.records(c).region;
        if (!is_thermal(region)) return;
        const PackedBases& bases = self.cells.bases(c);
        const PartLaws& part = self.laws.parts(self.cells.records(c).part);
        const AtNodes nodal = self.cells.nodal_rise(c, rise);
        ConductionPoints points;
        for (int q = 0; q < bases.points; q += pack_width) {
          const Pack temperature = self.laws.initial_temperature + bases.value_of(q, nodal.at);
          Vec3Of<AtPoints> sampled;
          const SolidTable::Places<Pack> places(temperature, at(field(c), q));
          for (int k = 0; k < pack_width; ++k) {
            const SolidProperties solid = self.laws.solids.properties(part.solid, places, k);
            store(sampled, k, {solid.k_across, solid.k_along, solid.k_axial});
          }
          Vec3Of<Pack> k = at(sampled, 0);
          if (region == Region::bundled)
            k.x = bundle_conductivity(k.x, part.turn_conductance() / self.cells.turn_density(c));
          const Mat3Of<Pack> jacobian = at(self.cells.jacobians(c), q);
          points.map[q / pack_width] = inverse_transpose(jacobian);
          points.weighted[q / pack_width] = (at(bases.weight, q) * determinant(jacobian)) * k;
        }
        const int nodes = self.cells.reference(c).nodes;
        self.conductances(c) = self.laws.two_point_conduction && nodes >= 6
                                   ? two_point_conductances(bases, nodes, points, self.seam_turns)
                                   : galerkin_conductances(bases, points);
      });
}

void HeatForm::residual(const Vector& rise, double rate, const Vector& history, const Array<AtNodes>& joule_heat,
                        const Vector& result) const {
  const HeatForm self = *this;
  Kokkos::parallel_for(
      "heat::outflows", Range(0, cells.conductor_count), KOKKOS_LAMBDA(int c) {
        if (!is_thermal(self.cells.records(c).region)) return;
        const AtNodes nodal = self.cells.nodal_rise(c, rise);
        AtNodes outflow;
        for (int b = 1; b < max_nodes; ++b) {
          for (int a = 0; a < max_nodes; ++a)
            outflow.at[a] += self.conductances(c).row[b].at[a] * (nodal.at[b] - nodal.at[0]);
        }
        for (int a = 0; a < max_nodes; ++a) self.outflows(c).at[a] = outflow.at[a] - joule_heat(c).at[a];
      });
  Kokkos::parallel_for(
      "heat::residual", Range(0, graph.pattern.rows()), KOKKOS_LAMBDA(int row) {
        const Lump& node = self.lumps(row);
        double sum = rate * lumped_enthalpy(self, node, rise(row)).value + history(row) +
                     lumped_cooling(self.laws, node, rise(row)).q - self.heating(row);
        for (int u = self.graph.use_start(row); u < self.graph.use_start(row + 1); ++u) {
          const int element = self.graph.uses(u).element, index = self.graph.uses(u).index;
          if (element < self.cells.conductor_count) {
            sum += self.outflows(element).at[index];
          } else {
            const Link& link = self.links(element - self.cells.conductor_count);
            const int other = link.unknowns[1 - index];
            sum += link.conductance * (rise(row) - (other == prescribed ? 0 : rise(other)));
          }
        }
        result(row) = sum;
      });
}

Sums<2> HeatForm::cooler_state(const Vector& rise) const {
  const HeatForm self = *this;
  Sums<2> total;
  Kokkos::parallel_reduce(
      "heat::cooler_state", Range(0, graph.pattern.rows()),
      KOKKOS_LAMBDA(int row, Sums<2>& sum) {
        const double share = self.lumps(row).cooler_share;
        if (share == 0) return;
        sum[0] += share * rise(row);
        sum[1] += share * self.laws.curves(self.laws.cooler.load_map, self.laws.initial_temperature + rise(row)).value;
      },
      total);
  return total;
}

double HeatForm::adiabatic_change(const Vector& residual, const Vector& whole_slopes, int rows) {
  double largest = 0;
  Kokkos::parallel_reduce(
      "heat::adiabatic_change", Range(0, rows),
      KOKKOS_LAMBDA(int row, double& most) {
        const double change = ::fabs(residual(row)) / whole_slopes(row);
        most = greater(most, change >= 0 ? change : HUGE_VAL);
      },
      Kokkos::Max<double>(largest));
  return largest;
}

void HeatForm::jacobian(const Vector& rise, double rate, bool regular_only, const Vector& values) const {
  const HeatForm self = *this;
  Kokkos::parallel_for(
      "heat::jacobian", UnevenRange(0, graph.pattern.rows()), KOKKOS_LAMBDA(int row) {
        const ElementGraph& by = self.graph;
        const std::size_t first = by.pattern.row_start(row), last = by.pattern.row_start(row + 1);
        for (std::size_t entry = first; entry < last; ++entry) values(entry) = 0;
        const double slope =
            lumped_slope(self, regular_only ? self.regular_lumps(row) : self.lumps(row), rise(row), rate);
        values(by.pattern.find(row, row)) = slope;
        if (!regular_only) self.slopes(row) = slope;
        for (int u = by.use_start(row); u < by.use_start(row + 1); ++u) {
          const ElementGraph::Use& use = by.uses(u);
          const auto add = [&](int index, double value) {
            const std::uint16_t offset = by.offsets(use.first_offset + index);
            if (offset != ElementGraph::no_column) values(first + offset) += value;
          };
          if (use.element < self.cells.conductor_count) {
            if (regular_only && !self.cells.records(use.element).regular) continue;
            for (int b = 0; b < max_nodes; ++b) add(b, self.conductances(use.element).row[use.index].at[b]);
          } else {
            const Link& link = self.links(use.element - self.cells.conductor_count);
            if (regular_only && !link.regular) continue;
            add(use.index, link.conductance);
            add(1 - use.index, -link.conductance);
          }
        }
      });
}

void HeatForm::renew_slopes(const Vector& rise, double rate, const Vector& values) const {
  const HeatForm self = *this;
  Kokkos::parallel_for(
      "heat::renew_slopes", Range(0, graph.pattern.rows()), KOKKOS_LAMBDA(int row) {
        const double slope = lumped_slope(self, self.lumps(row), rise(row), rate);
        values(self.graph.pattern.find(row, row)) += slope - self.slopes(row);
        self.slopes(row) = slope;
      });
}

}  // namespace volute
