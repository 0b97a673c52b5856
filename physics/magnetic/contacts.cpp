#include "physics/magnetic/contacts.hpp"

#include <algorithm>

#include "physics/winding/tape_pieces.hpp"

namespace volute {
namespace {

/// Neighbouring turns link the same flux and so have the same voltage, which puts a bundle's contacts in parallel
/// [Ohm m^2].
double resistance_between_turns(const CellRecord& cell, const CellLayers& layers, const MagnetLaws& laws) {
  const auto profile = laws.profiles.find(cell.pancake);
  if (profile == laws.profiles.end() || profile->second.contact_resistance.empty())
    return laws.parts[cell.part].turn_contact.resistance;
  SeriesMean mean(1);
  for (const TapePiece& piece : pieces_of(cell, layers))
    mean.add(profile->second.contact_resistance, piece.from, piece.to, piece.share);
  return mean.value();
}

/// The side's part of a joint that has one resistance as a whole [Ohm].
double resistance_of_end(const CellRecord& cell, const CellLayers& layers, int side, const PartLaws& part) {
  double layer = 0, low = HUGE_VAL, high = -HUGE_VAL;
  for (const int a : cell_shape(cell.type).sides[side])
    layer += layers.layer[a], low = std::min(low, cell.corners[a].z), high = std::max(high, cell.corners[a].z);
  return part.end_resistances[layer < 0 ? 0 : 1] * layers.strands / (high - low);
}

bool varies(const ContactLaw& law) {
  return law.resistance > 0 && (law.temperature_factor != CurveTable::none || law.field_factor != CurveTable::none);
}

}  // namespace

Contacts::Contacts(const Subdomain& subdomain, const Cells& cells, const MagnetLaws& laws) {
  std::vector<SideResistances> on_sides(cells.conductor_count);
  std::vector<double> in_bulk = to_host(cells.turn_density);
  std::vector<Varying> with_curves;
  for (int c = 0; c < cells.conductor_count; ++c) {
    const CellRecord& cell = subdomain.cells[c];
    const ReferenceCell& reference = reference_cell(cell.type);
    const double between_turns = resistance_between_turns(cell, subdomain.conductors[c], laws);
    const PartLaws& part = laws.parts[cell.part];
    Varying own{c};
    if (cell.region == Region::bundled) {
      (own.nominal[max_sides] = part.turn_contact).resistance = in_bulk[c] * between_turns;
      (own.nominal[max_sides + 1] = part.tape_contact).resistance *= in_bulk[c] * (part.tapes - 1);
    }
    in_bulk[c] = own.nominal[max_sides].resistance + own.nominal[max_sides + 1].resistance;
    for (int side = 0; side < reference.sides; ++side) {
      const SideRole& role = subdomain.conductors[c].sides[side];
      if (!role.is(SideKind::any_contact)) continue;
      ContactLaw& law = own.nominal[side] = laws.contact(cell.part, role);
      law.resistance =
          (MagnetLaws::is_between_turns(role) ? between_turns : law.resistance) / (2 * reference.side_area(side, cell));
      if (role.surface == Surface::tape_end) law = {resistance_of_end(cell, subdomain.conductors[c], side, part)};
      on_sides[c].at[side] = law.resistance;
    }
    if (std::any_of(std::begin(own.nominal), std::end(own.nominal), varies)) with_curves.push_back(own);
  }
  sides = to_device("contacts::sides", on_sides);
  bundled = to_device("contacts::bundled", in_bulk);
  varying = to_device("contacts::varying", with_curves);
}

void Contacts::update(const Cells& cells, const SharedLaws& laws, const Vector& rise,
                      const Array<AtPoints>& field) const {
  const Contacts self = *this;
  const CurveTable curves = laws.curves;
  const double initial = laws.initial_temperature;
  Kokkos::parallel_for(
      "contacts::update", Range(0, varying.extent_int(0)), KOKKOS_LAMBDA(int v) {
        const Varying& own = self.varying(v);
        const ReferenceCell& reference = cells.reference(own.cell);
        const AtNodes nodal = cells.nodal_rise(own.cell, rise);
        double b = 0;
        for (int q = 0; q < reference.points; ++q) b += field(own.cell)[q] / reference.points;
        const auto factor = [&](int curve, double at) {
          return curve == CurveTable::none ? 1 : curves(curve, at).value;
        };
        self.bundled(own.cell) = 0;
        for (int side = 0; side < max_sides + 2; ++side) {
          const ContactLaw& law = own.nominal[side];
          if (law.resistance == 0) continue;
          const bool bulk = side >= max_sides;
          const int nodes = bulk ? reference.nodes : reference.side_size[side];
          double temperature = initial;
          for (int k = 0; k < nodes; ++k) temperature += nodal.at[bulk ? k : reference.side_nodes[side][k]] / nodes;
          const double resistance =
              law.resistance * factor(law.temperature_factor, temperature) * factor(law.field_factor, b);
          if (bulk) self.bundled(own.cell) += resistance;
          if (!bulk) self.sides(own.cell).at[side] = resistance;
        }
      });
}

}  // namespace volute
