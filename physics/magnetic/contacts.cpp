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

}  // namespace

Contacts::Contacts(const Subdomain& subdomain, const Cells& cells, const MagnetLaws& laws) {
  std::vector<SideResistances> on_sides(cells.conductor_count);
  std::vector<double> in_bulk = to_host(cells.turn_density);
  std::vector<Varying> with_curves;
  for (int c = 0; c < cells.conductor_count; ++c) {
    const CellRecord& cell = subdomain.cells[c];
    const ReferenceCell& reference = reference_cell(cell.type);
    const double between_turns = resistance_between_turns(cell, subdomain.conductors[c], laws);
    Varying own{c};
    std::fill_n(own.curve, max_sides + 1, CurveTable::none);
    own.nominal[max_sides] = in_bulk[c] *= cell.region == Region::bundled ? between_turns : 0;
    if (cell.region == Region::bundled) own.curve[max_sides] = laws.parts[cell.part].turn_contact.temperature_factor;
    for (int side = 0; side < reference.sides; ++side) {
      const SideRole& role = subdomain.conductors[c].sides[side];
      if (!role.is(SideKind::any_contact)) continue;
      const ContactLaw& law = laws.contact(cell.part, role);
      const double resistance = MagnetLaws::is_between_turns(role) ? between_turns : law.resistance;
      own.nominal[side] = on_sides[c].at[side] = resistance / (2 * reference.side_area(side, cell));
      own.curve[side] = law.temperature_factor;
    }
    if (*std::max_element(own.curve, own.curve + max_sides + 1) != CurveTable::none) with_curves.push_back(own);
  }
  sides = to_device("contacts::sides", on_sides);
  bundled = to_device("contacts::bundled", in_bulk);
  varying = to_device("contacts::varying", with_curves);
}

void Contacts::update(const Cells& cells, const SharedLaws& laws, const Vector& rise) const {
  const Contacts self = *this;
  const CurveTable curves = laws.curves;
  const double initial = laws.initial_temperature;
  Kokkos::parallel_for(
      "contacts::update", Range(0, varying.extent_int(0)), KOKKOS_LAMBDA(int v) {
        const Varying& own = self.varying(v);
        const ReferenceCell& reference = cells.reference(own.cell);
        const AtNodes nodal = cells.nodal_rise(own.cell, rise);
        for (int side = 0; side <= max_sides; ++side) {
          if (own.curve[side] == CurveTable::none) continue;
          const bool bulk = side == max_sides;
          const int nodes = bulk ? reference.nodes : reference.side_size[side];
          double temperature = initial;
          for (int k = 0; k < nodes; ++k) temperature += nodal.at[bulk ? k : reference.side_nodes[side][k]] / nodes;
          (bulk ? self.bundled(own.cell) : self.sides(own.cell).at[side]) =
              own.nominal[side] * curves(own.curve[side], temperature).value;
        }
      });
}

}  // namespace volute
